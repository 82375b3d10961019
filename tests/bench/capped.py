"""Running the command on generated files, under a cap on memory and time."""

import resource
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import NamedTuple

from tests.bench.processes import TURING

MEMORY_BYTES = 4 << 30
CPU_SECONDS = 60
_PEAK_UNIT = 1 if sys.platform == "darwin" else 1024
# A child's peak starts at the size of its parent, so a small process stands between.
_LAUNCHER = """
import os, sys
_, status, usage = os.wait4(os.spawnv(os.P_NOWAIT, sys.argv[1], sys.argv[1:]), 0)
with open("cost", "w") as cost:
    print(os.waitstatus_to_exitcode(status), usage.ru_utime + usage.ru_stime, usage.ru_maxrss, file=cost)
"""


class Cost(NamedTuple):
    status: int
    message: str
    seconds: float  # of CPU
    mebibytes: float


def _cap() -> None:
    resource.setrlimit(resource.RLIMIT_AS, (MEMORY_BYTES, MEMORY_BYTES))
    resource.setrlimit(resource.RLIMIT_CPU, (CPU_SECONDS, CPU_SECONDS))
    resource.setrlimit(resource.RLIMIT_CORE, (0, 0))


def cost_of(arguments: str, files: dict[str, str | bytes | int]) -> Cost:
    """A file that is given as a number has that many zero bytes."""
    with tempfile.TemporaryDirectory() as folder:
        for name, content in files.items():
            with Path(folder, name).open("wb") as file:
                if isinstance(content, int):
                    file.truncate(content)
                else:
                    file.write(content.encode() if isinstance(content, str) else content)
        with Path(folder, "messages").open("w+", encoding="utf-8") as messages:
            subprocess.run(
                [sys.executable, "-S", "-c", _LAUNCHER, TURING, *arguments.split()],
                cwd=folder,
                stdin=subprocess.DEVNULL,
                stdout=messages if arguments.startswith("test") else subprocess.DEVNULL,
                stderr=messages,
                preexec_fn=_cap,
                check=True,
            )
            messages.seek(0)
            status, seconds, peak = Path(folder, "cost").read_text().split()
            return Cost(int(status), messages.read(1 << 16), float(seconds), int(peak) * _PEAK_UNIT / (1 << 20))

"""Timing whole processes."""

import subprocess
import sys
import sysconfig
from pathlib import Path
from time import perf_counter

PYTHON = sys.executable
TURING = Path(sysconfig.get_path("scripts")) / "turing"


def output_of(*command: object) -> str:
    done = subprocess.run(list(map(str, command)), stdin=subprocess.DEVNULL, capture_output=True, check=True)
    return done.stdout.decode()


def race(*commands: list[object], tries: int = 5) -> list[tuple[float, str]]:
    """The least time of each command, and its output. They take turns, so that a busy spell slows all alike."""
    best = [(float("inf"), "")] * len(commands)
    for _ in range(tries):
        for index, command in enumerate(commands):
            started = perf_counter()
            output = output_of(*command)
            best[index] = min(best[index], (perf_counter() - started, output))
    return best

"""Writing what a command made."""

import os
from collections.abc import Iterable, Sequence
from pathlib import Path

from turingstack.cli.console import show
from turingstack.formats import tur
from turingstack.machine.executable import Executable
from turingstack.machine.shrinking import stripped
from turingstack.source.errors import TuringError, about_file
from turingstack.source.writing import write_file


def output_path(output: Path | None, sources: Sequence[str], extension: str) -> Path:
    """`output`, or else a file beside the first source; never a source itself."""
    path = output or Path(os.path.splitext(sources[0])[0] + extension)
    if os.path.isfile(path) and any(os.path.exists(source) and os.path.samefile(path, source) for source in sources):
        raise TuringError(about_file(path, "the output would replace its own source; name another file"))
    return path


def save(path: Path, content: bytes | str | Iterable[bytes | str]) -> None:
    """`-` is standard output."""
    if str(path) == "-":
        show(content)
    else:
        write_file(path, content)


def save_machine_code(path: Path, executable: Executable, strip: bool) -> None:
    save(path, tur.encode(stripped(executable) if strip else executable))

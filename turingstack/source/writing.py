"""The one writer of files: a file is replaced whole or left as it was."""

import os
import stat
from collections.abc import Iterable
from contextlib import suppress
from pathlib import Path

from turingstack.source.errors import FileError, about_file


def write_file(path: Path | str, content: bytes | str | Iterable[bytes | str]) -> None:
    """Text is written as UTF-8 with `\\n` line ends. Large content may come in pieces."""
    pieces = [content] if isinstance(content, bytes | str) else content
    chunks = (piece.encode("utf-8", "surrogateescape") if isinstance(piece, str) else piece for piece in pieces)
    try:
        mode = os.stat(path).st_mode if os.path.exists(path) else None
        if mode is None or stat.S_ISREG(mode):
            _replace(Path(os.path.realpath(path)), chunks, mode)
        else:  # a device or a pipe cannot be replaced
            with open(path, "wb") as file:
                file.writelines(chunks)
    except OSError as error:
        raise FileError(about_file(path, f"cannot write: {error.strerror or error}")) from error


def _replace(target: Path, chunks: Iterable[bytes], mode: int | None) -> None:
    if mode is not None and not os.access(target, os.W_OK):
        raise PermissionError("the file is read-only")
    draft = target.parent / f".turing-{os.urandom(6).hex()}.tmp"
    try:
        with open(draft, "xb") as file:
            file.writelines(chunks)
        if mode is not None:
            draft.chmod(stat.S_IMODE(mode))
        draft.replace(target)
    except BaseException:
        with suppress(OSError):
            draft.unlink()
        raise

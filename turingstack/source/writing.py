"""The one writer of files: a file is replaced whole or left as it was."""

import errno
import os
import stat
from collections.abc import Iterable, Iterator
from contextlib import suppress
from pathlib import Path

from turingstack.source.errors import FileError, about_file, error_at
from turingstack.source.terminal import quoted


def write_file(path: Path | str, content: bytes | str | Iterable[bytes | str]) -> None:
    """Large content may come in pieces."""
    chunks = encoded(content)
    try:
        mode = os.stat(path).st_mode if os.path.exists(path) else None
        if mode is None or stat.S_ISREG(mode):
            _replace(Path(os.path.realpath(path)), chunks, mode)
        else:  # a device or a pipe cannot be replaced
            with open(path, "wb") as file:
                file.writelines(chunks)
    except OSError as error:
        raise cannot_write(path, error) from error


def encoded(content: bytes | str | Iterable[bytes | str]) -> Iterator[bytes]:
    """Text is written as UTF-8 with `\\n` line ends."""
    pieces = [content] if isinstance(content, bytes | str) else content
    return (_utf8(piece) if isinstance(piece, str) else piece for piece in pieces)


def _utf8(text: str) -> bytes:
    try:
        return text.encode("utf-8", "surrogateescape")
    except UnicodeEncodeError as error:  # JSON and YAML can spell such a thing
        raise error_at(None, f"cannot write {quoted(text[error.start])}, which is half a Unicode character") from None


def check_writable(path: Path) -> None:
    """Fail now where `write_file` surely would, so that no long run is made in vain."""
    folder = os.path.dirname(os.path.realpath(path))
    if os.path.isdir(path):
        number = errno.EISDIR
    elif not os.path.exists(path) and not os.path.isdir(folder):
        number = errno.ENOTDIR if os.path.exists(folder) else errno.ENOENT
    elif not os.access(path if os.path.exists(path) else folder, os.W_OK):
        number = errno.EACCES
    else:
        return
    raise cannot_write(path, OSError(number, os.strerror(number)))


def cannot_write(path: Path | str, error: OSError) -> FileError:
    return FileError(about_file(path, f"cannot write: {error.strerror or error}"))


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

"""A cache on disk. Its entries are named by their inputs, so they never go stale; losing one only costs time."""

import os
import zlib
from contextlib import suppress
from pathlib import Path

from turingstack.source.errors import FileError
from turingstack.source.writing import write_file


def _directory() -> Path:
    if chosen := os.environ.get("TURING_CACHE_DIR"):
        return Path(chosen)
    from platformdirs import user_cache_path

    return user_cache_path("turingstack")


def _checksum(content: bytes) -> bytes:
    return zlib.crc32(content).to_bytes(4, "little")


def load(name: str) -> bytes | None:
    """The entry, unless it is missing or damaged."""
    try:
        stored = (_directory() / name).read_bytes()
    except OSError:
        return None
    return stored[4:] if stored[4:] and stored[:4] == _checksum(stored[4:]) else None


def store(name: str, content: bytes) -> None:
    """Others see the whole entry or none of it."""
    path = _directory() / name
    with suppress(OSError, FileError):
        path.parent.mkdir(parents=True, exist_ok=True)
        write_file(path, [_checksum(content), content])

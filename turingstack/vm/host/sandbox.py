"""Decides which file a program's path means, and whether the program may have it.

A path is tried from the working directory and then from each granted directory. It counts only if, with every `..`
and symbolic link resolved, it lies in a granted directory. A program cannot make links, so it cannot change that
between the check and the use.
"""

import errno
import os
from collections.abc import Sequence
from pathlib import Path

from turingstack.source.errors import FileError, about_file


def refusal(number: int) -> OSError:
    return OSError(number, os.strerror(number))


def _granted(directory: Path) -> Path:
    if not os.path.isdir(directory):
        raise FileError(about_file(directory, "not a directory"))
    return Path(os.path.realpath(directory))


def _lies_in(path: Path, roots: list[Path]) -> bool:
    return any(path.is_relative_to(root) for root in roots)


def _resolve(path: str) -> Path | None:
    # `realpath` gives up at a loop of links and leaves the rest unresolved; only a settled path is safe to compare.
    resolved = os.path.realpath(path)
    settled = not any(os.path.islink(step) for step in (Path(resolved), *Path(resolved).parents))
    return Path(resolved) if settled else None


class Sandbox:
    def __init__(self, read_dirs: Sequence[Path], write_dirs: Sequence[Path]) -> None:
        self._writable = [_granted(directory) for directory in write_dirs]
        self._readable = self._writable + [_granted(directory) for directory in read_dirs]

    def is_writable(self, path: Path) -> bool:
        return _lies_in(path, self._writable)

    def for_reading(self, name: bytes) -> Path:
        return self._choose(name, self._readable, follow=True)

    def for_writing(self, name: bytes) -> Path:
        return self._choose(name, self._writable, follow=True)

    def entry(self, name: bytes) -> Path:
        """For removing or renaming: a link is meant itself, and a granted directory is not to be had."""
        return self._choose(name, self._writable, follow=False)

    def _choose(self, name: bytes, roots: list[Path], *, follow: bool) -> Path:
        if not roots:
            raise refusal(errno.EACCES)
        if not name:
            raise refusal(errno.ENOENT)
        try:
            text = os.fsdecode(name)
            bases = [os.curdir, *map(str, roots)]
            candidates = [self._locate(os.path.join(base, text), roots, follow) for base in bases]
        except ValueError:  # a zero byte, or bytes that this system cannot have in a name
            raise refusal(errno.EINVAL) from None
        allowed = [path for path in candidates if path is not None]
        if not allowed:
            raise refusal(errno.EACCES)
        # What the program wrote comes first, so that it reads back the same file.
        existing = [path for path in allowed if os.path.lexists(path)]
        return next(iter([path for path in existing if self.is_writable(path)] + existing + allowed))

    @staticmethod
    def _locate(path: str, roots: list[Path], follow: bool) -> Path | None:
        last = "" if follow else Path(path).name
        resolved = _resolve(path if follow else str(Path(path).parent))
        if resolved is None or last == os.pardir or not _lies_in(resolved, roots):
            return None
        return resolved / last

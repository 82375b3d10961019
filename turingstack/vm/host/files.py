"""The files that a program has open. Every method fails with an `OSError`."""

import errno
import os
import stat
from itertools import count

from turingstack.vm.host.protocol import MAX_BLOCK, Kind, OpenFlag
from turingstack.vm.host.sandbox import Sandbox, refusal

MAX_OPEN_FILES = 200
_FIRST_HANDLE = 3  # the numbers below are the standard channels'
_MAX_OFFSET = 2**31 - 1
_SYSTEM_FLAGS = {
    OpenFlag.WRITE_ONLY: os.O_WRONLY,
    OpenFlag.READ_WRITE: os.O_RDWR,
    OpenFlag.CREATE: os.O_CREAT,
    OpenFlag.EXCLUSIVE: os.O_EXCL,
    OpenFlag.TRUNCATE: os.O_TRUNC,
    OpenFlag.APPEND: os.O_APPEND,
}
_ALWAYS = getattr(os, "O_BINARY", 0) | getattr(os, "O_NOFOLLOW", 0)


class Files:
    def __init__(self, sandbox: Sandbox) -> None:
        self._sandbox = sandbox
        self._descriptors: dict[int, int] = {}

    def open(self, name: bytes, flags: int) -> int:
        if flags & ~sum(_SYSTEM_FLAGS):
            raise refusal(errno.EINVAL)
        if len(self._descriptors) >= MAX_OPEN_FILES:
            raise refusal(errno.EMFILE)
        path = self._sandbox.for_writing(name) if flags else self._sandbox.for_reading(name)
        if os.path.exists(path) and not os.path.isfile(path):  # a pipe or a device could block for ever
            raise refusal(errno.EISDIR if os.path.isdir(path) else errno.EACCES)
        system_flags = sum(system for flag, system in _SYSTEM_FLAGS.items() if flags & flag)
        handle = next(handle for handle in count(_FIRST_HANDLE) if handle not in self._descriptors)
        self._descriptors[handle] = os.open(path, system_flags | _ALWAYS, 0o666)
        return handle

    def close(self, handle: int) -> None:
        descriptor = self._descriptor(handle)
        del self._descriptors[handle]
        os.close(descriptor)

    def close_all(self) -> None:
        for handle in list(self._descriptors):
            self.close(handle)

    def read(self, handle: int, size: int) -> bytes:
        if size < 0:
            raise refusal(errno.EINVAL)
        return os.read(self._descriptor(handle), min(size, MAX_BLOCK))

    def write(self, handle: int, data: bytes) -> int:
        return os.write(self._descriptor(handle), data)

    def seek(self, handle: int, offset: int, whence: int) -> int:
        descriptor = self._descriptor(handle)
        before = os.lseek(descriptor, 0, os.SEEK_CUR)
        position = os.lseek(descriptor, offset, whence)
        if position > _MAX_OFFSET:
            os.lseek(descriptor, before, os.SEEK_SET)
            raise refusal(errno.EOVERFLOW)
        return position

    def status(self, name: bytes, handle: int) -> tuple[Kind, int, int]:
        """The kind, size and time of last change of an open file or, with handle 0, of a named one."""
        if handle:
            facts, kind = os.fstat(self._descriptor(handle)), Kind(0)
        else:
            path = self._sandbox.for_reading(name)
            facts, kind = os.stat(path), Kind.WRITABLE if self._sandbox.is_writable(path) else Kind(0)
        if facts.st_size > _MAX_OFFSET:
            raise refusal(errno.EOVERFLOW)
        return kind | (Kind.DIRECTORY if stat.S_ISDIR(facts.st_mode) else Kind.FILE), facts.st_size, int(facts.st_mtime)

    def remove(self, name: bytes, kinds: int) -> None:
        path = self._sandbox.entry(name)
        if stat.S_ISDIR(os.lstat(path).st_mode):
            if not kinds & Kind.DIRECTORY:
                raise refusal(errno.EISDIR)
            os.rmdir(path)
        elif kinds & Kind.FILE:
            os.unlink(path)
        else:
            raise refusal(errno.ENOTDIR)

    def rename(self, old: bytes, new: bytes) -> None:
        os.replace(self._sandbox.entry(old), self._sandbox.entry(new))

    def make_directory(self, name: bytes) -> None:
        os.mkdir(self._sandbox.for_writing(name))

    def _descriptor(self, handle: int) -> int:
        if handle not in self._descriptors:
            raise refusal(errno.EBADF)
        return self._descriptors[handle]

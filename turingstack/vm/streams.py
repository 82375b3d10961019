"""Where a machine's standard input comes from and its output goes."""

from typing import Protocol

from turingstack.machine.executable import Channel
from turingstack.source.limits import MAX_KEPT_OUTPUT_BYTES


class OutputLimitError(Exception):
    """Raised by `Streams.write` to end the run with a limit. The argument is the cause."""


class Streams(Protocol):
    def read(self, deadline: float | None) -> bytes | None:
        """Some input; empty at its end; None if there is none yet, by the deadline in `time.monotonic`."""

    def write(self, channel: Channel, data: bytes) -> None: ...


class Buffers:
    """Streams in memory."""

    def __init__(self, stdin: bytes = b"", most_bytes: int = MAX_KEPT_OUTPUT_BYTES) -> None:
        self.output = bytearray()
        self.errors = bytearray()
        self._unread = stdin
        self._most_bytes = most_bytes

    def read(self, deadline: float | None) -> bytes | None:
        data, self._unread = self._unread, b""
        return data

    def write(self, channel: Channel, data: bytes) -> None:
        kept = self.output if channel == Channel.OUTPUT else self.errors
        kept += data
        if len(kept) > self._most_bytes:
            del kept[self._most_bytes :]
            raise OutputLimitError(f"the limit of {self._most_bytes:,} bytes of output was reached")

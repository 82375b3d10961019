"""Where a run on several tapes stands. Both loops, the Python one and the native one, work on these."""

from array import array
from collections.abc import Sequence

from attrs import define

_LEAST_GROWTH = 64
_CELLS_A_SEARCH = 1 << 14


def _blanks(count: int) -> "array[int]":
    return array("I", [0]) * count


@define
class Strip:
    """One tape. Cell `n` is `buffer[origin + n]`, and those from `first` to `last` have been visited."""

    buffer: "array[int]"
    origin: int
    head: int
    first: int
    last: int

    @staticmethod
    def holding(cells: Sequence[int], head: int) -> "Strip":
        last = max(len(cells) - 1, head)
        buffer = _blanks(_LEAST_GROWTH) + array("I", cells) + _blanks(last + 1 - len(cells) + _LEAST_GROWTH)
        return Strip(buffer, _LEAST_GROWTH, head, 0, last)

    def make_room(self) -> None:
        """Leave a cell to spare on each side of the visited ones."""
        growth = len(self.buffer) // 2
        if self.origin + self.first == 0:
            self.buffer = _blanks(growth) + self.buffer
            self.origin += growth
        if self.origin + self.last == len(self.buffer) - 1:
            self.buffer += _blanks(growth)

    def written(self) -> tuple[int, int]:
        size = self.buffer.itemsize
        starts = range(0, len(self.buffer), _CELLS_A_SEARCH)
        for start in starts:
            if rest := (piece := self._piece(start)).lstrip(b"\0"):
                first = start + (len(piece) - len(rest)) // size
                break
        else:
            return self.head, self.head
        start, rest = next((start, rest) for start in reversed(starts) if (rest := self._piece(start).rstrip(b"\0")))
        return first - self.origin, start + (len(rest) - 1) // size + 1 - self.origin

    def cells(self, start: int, stop: int, stride: int = 1) -> Sequence[int]:
        indexes = range(start + self.origin, stop + self.origin, stride)
        before = len(range(indexes.start, min(indexes.stop, 0), stride))
        inside = indexes[before:]
        held = self.buffer[inside.start : inside.stop : stride] if inside else array("I")
        return _blanks(before) + held + _blanks(len(inside) - len(held))

    def _piece(self, start: int) -> bytes:
        return self.buffer[start : start + _CELLS_A_SEARCH].tobytes()


@define
class Configuration:
    strips: list[Strip]
    max_cells: int  # on all tapes together
    state: int = 0
    steps: int = 0
    last_watched: int = -1
    drift: tuple[int, ...] = ()  # each head's move, once the run is known to be endless

    @property
    def visited_cells(self) -> int:
        return sum(strip.last - strip.first + 1 for strip in self.strips)


WATCHED, BREAKPOINT = 1, 2


@define
class Watches:
    """Each is indexed by state. The last entry of `steps` has those taken before any watched state."""

    roles: bytearray
    steps: "array[int]"
    entries: "array[int]"

    @staticmethod
    def none(state_count: int) -> "Watches":
        return Watches(bytearray(state_count), array("Q", [0]) * (state_count + 1), array("Q", [0]) * state_count)

"""A deterministic one-tape machine as columns of integers, so that ten million rules are five arrays."""

from array import array
from collections.abc import Sequence

from attrs import Factory, define

BLANK = ""
LEFT, STAY, RIGHT = -1, 0, 1


def _column() -> "array[int]":
    return array("I")


@define
class RuleTable:
    """Rule `i` is row `i` of the columns. State 0 starts, symbol 0 is the blank, and of two like rules the later holds.

    The simulator runs stay moves, but a `.tur` file cannot hold them.
    """

    symbols: list[str] = Factory(lambda: [BLANK])
    state_count: int = 1
    states: "array[int]" = Factory(_column)
    reads: "array[int]" = Factory(_column)
    writes: "array[int]" = Factory(_column)
    moves: "array[int]" = Factory(lambda: array("b"))
    nexts: "array[int]" = Factory(_column)
    names: Sequence[str] | None = None

    def __len__(self) -> int:
        return len(self.states)

    def name(self, state: int) -> str:
        return (self.names[state] if self.names else "") or str(state)

"""A deterministic one-tape machine as columns of integers, so that ten million rules are five arrays."""

from array import array
from collections.abc import Iterable, Iterator, Sequence

from attrs import Factory, define

BLANK = ""
LEFT, STAY, RIGHT = -1, 0, 1

Row = tuple[str, str, str, int, str]  # state, read, write, move, next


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

    def rows(self) -> Iterator[tuple[int, int, int, int, int]]:
        return zip(self.states, self.reads, self.writes, self.moves, self.nexts, strict=True)

    def used_states(self) -> set[int]:
        return {0}.union(self.states, self.nexts)

    def distinct_names(self) -> dict[int, str]:
        """A name for each used state that no other has, for notations that know states by name alone."""
        given = list(self.names or ())
        names: dict[int, str] = {}
        taken: set[str] = set()
        for state in sorted(self.used_states()):
            name = (given[state] if given else "") or str(state)
            while name in taken:
                name += f"_{state}"
            taken.add(name)
            names[state] = name
        return names


class Numbering(dict[str, int]):
    """Numbers names in the order in which they are first looked up."""

    def __missing__(self, name: str) -> int:
        self[name] = number = len(self)
        return number


def table_of(start: str, rows: Iterable[Row], symbols: Iterable[str] = ()) -> RuleTable:
    """Number named rules: `start` is state 0, and the others follow by first mention."""
    state_numbers = Numbering({start: 0})
    symbol_numbers = Numbering({symbol: number for number, symbol in enumerate(dict.fromkeys([BLANK, *symbols]))})
    table = RuleTable()
    for state, read, write, move, next_state in rows:
        table.states.append(state_numbers[state])
        table.reads.append(symbol_numbers[read])
        table.writes.append(symbol_numbers[write])
        table.moves.append(move)
        table.nexts.append(state_numbers[next_state])
    table.symbols, table.names, table.state_count = list(symbol_numbers), list(state_numbers), len(state_numbers)
    return table

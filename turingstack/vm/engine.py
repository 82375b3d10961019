"""What the Python stepper and the native kernel have in common."""

from collections.abc import Iterable, Sequence
from enum import IntEnum
from typing import TYPE_CHECKING, Protocol

if TYPE_CHECKING:
    from turingstack.machine.executable import Port
    from turingstack.machine.table import RuleTable


class Stop(IntEnum):
    """Why `run` came back."""

    HALTED = 0  # no rule fits; this wins over a step budget that is used up at the same moment
    STEPS = 1  # the step budget is used up
    SLICE = 2  # a few milliseconds have passed, or an output buffer is full
    CELLS = 3  # the last step took the head onto one cell more than `max_cells`
    INPUT = 4  # a port waits for `feed` on channel `waiting`
    ENDLESS = 5  # the head scans away over blanks for ever; only `coast` goes on from here
    WATCH = 6  # a rule has just entered a breakpoint state from another state


class Engine(Protocol):
    """One machine and its tape. Symbols are indexes into the table's; cell 0 is the first input cell.

    Made as `Engine(table, ports, left_wall=False)`. With a left wall, a move left from cell 0 stays there.
    """

    @property
    def state(self) -> int: ...

    @property
    def head(self) -> int: ...

    @property
    def steps(self) -> int: ...

    @property
    def waiting(self) -> int: ...

    def reset(self, cells: Sequence[int], head: int, max_cells: int) -> None:
        """Start afresh in state 0. A symbol beyond the table's is allowed and fits no rule."""

    def run(self, budget: int | None = None) -> Stop:
        """Apply at most `budget` rules, for one slice of time at most."""

    def coast(self, steps: int) -> None:
        """After ENDLESS: take this many more steps of the scan."""

    def visited(self) -> tuple[int, int]:
        """The half-open range of cells that the input or the head has been on."""

    def written(self) -> tuple[int, int]:
        """The half-open range from the first cell that is not blank to the last; (head, head) if there is none."""

    def cells(self, start: int, stop: int, stride: int = 1) -> Sequence[int]: ...

    def feed(self, channel: int, data: bytes) -> None:
        """Queue input for the ports. Empty data queues one end of input, after the bytes that wait."""

    def drain(self, channel: int) -> bytes:
        """Take what the ports have sent. A send on another channel than the last ends the slice, which keeps order."""

    def watch(self, states: Iterable[int], breakpoints: Iterable[int] = ()) -> None:
        """Charge each step to the watched state that was entered last, and stop on entering a breakpoint."""

    @property
    def last_watched(self) -> int | None: ...

    def charges(self) -> dict[int | None, tuple[int, int]]:
        """Steps and entries by watched state; None has the steps before the first."""

    def snapshot(self) -> object:
        """The whole configuration, with the ports' queues and `last_watched`, for `restore`."""

    def restore(self, snapshot: object) -> None: ...


def port_symbols(table: "RuleTable", port: "Port") -> tuple[list[int], int]:
    """The numbers of a port's digits and of its end mark. Those that no rule names are added to the table's symbols."""
    numbers = {symbol: number for number, symbol in enumerate(table.symbols)}
    for symbol in (*port.digits, port.end):
        if symbol not in numbers:
            numbers[symbol] = len(table.symbols)
            table.symbols.append(symbol)
    return [numbers[digit] for digit in port.digits], numbers[port.end]

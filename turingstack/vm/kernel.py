"""The native kernel as an `Engine`. What outgrows 64 bits, a step count or a coasting head, is kept here."""

from array import array
from collections.abc import Iterable, Sequence
from typing import TYPE_CHECKING

from turingstack.vm._kernel import FOREIGN_SYMBOL, NativeMachine
from turingstack.vm.engine import Stop, port_symbols

if TYPE_CHECKING:
    from turingstack.machine.executable import Port
    from turingstack.machine.table import RuleTable

_LARGEST = 1 << 62


class Kernel:
    """`skip=False` takes every step singly. `portable` keeps to the loop that needs no vector instructions."""

    def __init__(
        self,
        table: "RuleTable",
        ports: "Sequence[Port]" = (),
        left_wall: bool = False,
        skip: bool = True,
        portable: bool = False,
    ) -> None:
        by_state = {port.state: (port.state, port.channel, port.sends, *port_symbols(table, port)) for port in ports}
        self._native = NativeMachine(table, sorted(by_state.values()), left_wall, skip, portable)
        self._symbol_count = len(table.symbols)
        self._watching = False
        self.reset((), 0, 1 << 30)

    @property
    def table_bytes(self) -> int:
        return self._native.table_bytes

    @property
    def state(self) -> int:
        return self._native.state

    @property
    def head(self) -> int:
        return self._native.head + self._coasted

    @property
    def steps(self) -> int:
        return self._steps

    @property
    def waiting(self) -> int:
        return self._native.waiting

    @property
    def last_watched(self) -> int | None:
        return self._native.last_watched

    def reset(self, cells: Sequence[int], head: int, max_cells: int) -> None:
        first = min(0, head)
        symbols = array("I", [0]) * -first + array("I", cells) + array("I", [0]) * (max(head, 0) + 1 - len(cells))
        self._native.reset(symbols, first, head, min(max_cells, _LARGEST))
        self._input = symbols, first
        self._has_foreign_symbols = max(symbols) >= self._symbol_count
        self._steps = self._coasted = 0
        self._coasting_charges: dict[int | None, int] = {}

    def run(self, budget: int | None = None) -> Stop:
        if self._coasted:
            return Stop.STEPS if budget == 0 else Stop.ENDLESS
        stop, steps = self._native.run(_LARGEST if budget is None else min(budget, _LARGEST))
        self._steps += steps
        return Stop.SLICE if stop == Stop.STEPS and steps != budget else Stop(stop)

    def coast(self, steps: int) -> None:
        self._steps += steps
        self._coasted += steps * self._native.blank_move
        if self._watching and steps:
            self._coasting_charges[self.last_watched] = self._coasting_charges.get(self.last_watched, 0) + steps

    def visited(self) -> tuple[int, int]:
        start, stop = self._native.visited()
        return min(start, self.head), max(stop, self.head + 1)

    def written(self) -> tuple[int, int]:
        start, stop = self._native.written()
        return (start, stop) if start < stop else (self.head, self.head)

    def cells(self, start: int, stop: int, stride: int = 1) -> Sequence[int]:
        positions = range(start, stop, stride)
        first, end = self._native.visited()
        inside = range(max(start, first + (start - first) % stride), min(stop, end), stride)
        if not inside:
            return array("I", [0]) * len(positions)
        symbols = self._native.symbols(inside.start, len(inside), min(stride, _LARGEST))
        if self._has_foreign_symbols:  # no rule fits them, so they are still where the input had them
            given, origin = self._input
            for index, position in enumerate(inside):
                if symbols[index] == FOREIGN_SYMBOL:
                    symbols[index] = given[position - origin]
        before = positions.index(inside.start)
        return array("I", [0]) * before + symbols + array("I", [0]) * (len(positions) - before - len(inside))

    def feed(self, channel: int, data: bytes) -> None:
        self._native.feed(channel, data)

    def drain(self, channel: int) -> bytes:
        return self._native.drain(channel)

    def watch(self, states: Iterable[int], breakpoints: Iterable[int] = ()) -> None:
        states, breakpoints = list(states), list(breakpoints)
        self._watching = bool(states or breakpoints)
        self._native.watch(states, breakpoints)

    def charges(self) -> dict[int | None, tuple[int, int]]:
        charges = self._native.charges()
        for state, coasted in self._coasting_charges.items():
            steps, entries = charges.get(state, (0, 0))
            charges[state] = (steps + coasted, entries)
        return charges

    def snapshot(self) -> object:
        return self._native.snapshot(), self._steps, self._coasted, self._input, self._has_foreign_symbols

    def restore(self, snapshot: object) -> None:
        assert isinstance(snapshot, tuple)
        native, self._steps, self._coasted, self._input, self._has_foreign_symbols = snapshot
        self._native.restore(*native)

"""The plain simulator: one rule a step and no shortcuts. It is the oracle for the native kernel."""

from collections import deque
from collections.abc import Iterable, Sequence
from copy import deepcopy

from attrs import Factory, define

from turingstack.machine.executable import Channel, Port
from turingstack.machine.table import LEFT, RuleTable
from turingstack.vm.engine import Stop, port_symbols

_SLICE_STEPS = 50_000


@define
class _Configuration:
    tape: dict[int, int]  # every visited cell
    head: int
    first: int
    last: int
    max_cells: int
    state: int = 0
    steps: int = 0
    port_due: bool = False
    break_due: bool = False
    sending: int | None = None
    last_watched: int | None = None
    incoming: list[deque[int | None]] = Factory(lambda: [deque() for _ in Channel])
    outgoing: list[bytearray] = Factory(lambda: [bytearray() for _ in Channel])


class Stepper:
    """An `Engine`."""

    def __init__(self, table: RuleTable, ports: Sequence[Port] = (), left_wall: bool = False) -> None:
        conditions = zip(table.states, table.reads, strict=True)
        self._rules = dict(zip(conditions, zip(table.writes, table.moves, table.nexts, strict=True), strict=True))
        self._ports = {port.state: (port, *port_symbols(table, port)) for port in ports}
        self._left_wall = left_wall
        self.watch(())
        self.reset((), 0, 1 << 30)

    @property
    def state(self) -> int:
        return self._now.state

    @property
    def head(self) -> int:
        return self._now.head

    @property
    def steps(self) -> int:
        return self._now.steps

    @property
    def waiting(self) -> int:
        return self._ports[self.state][0].channel

    @property
    def last_watched(self) -> int | None:
        return self._now.last_watched

    def reset(self, cells: Sequence[int], head: int, max_cells: int) -> None:
        first, last = min(0, head), max(len(cells) - 1, head, 0)
        tape = dict.fromkeys(range(first, last + 1), 0) | dict(enumerate(cells))
        self._now = _Configuration(tape, head, first, last, max_cells)
        self._charges: dict[int | None, list[int]] = {}

    def run(self, budget: int | None = None) -> Stop:
        now = self._now
        for taken in range(_SLICE_STEPS):
            if now.port_due and (stop := self._serve_port()) is not None:
                return stop
            if now.break_due:
                now.break_due = False
                return Stop.WATCH
            rule = self._rules.get((now.state, now.tape.get(now.head, 0)))
            if rule is None:
                return Stop.HALTED
            if taken == budget:
                return Stop.STEPS
            now.tape[now.head], move, state = rule
            if not (self._left_wall and now.head == 0 and move == LEFT):
                now.head += move
            now.steps += 1
            if self._watched:
                self._charge(state)
            now.state = state
            now.port_due = state in self._ports
            if now.head not in now.tape:
                self._visit(now.head)
                if now.last - now.first >= now.max_cells:
                    return Stop.CELLS
                if self._rules.get((state, 0)) == (0, move, state) and not (now.port_due or now.break_due):
                    return Stop.ENDLESS
        return Stop.SLICE

    def coast(self, steps: int) -> None:
        now = self._now
        now.head += steps * self._rules[now.state, 0][1]
        now.steps += steps
        now.first, now.last = min(now.first, now.head), max(now.last, now.head)
        if self._watched and steps:
            self._charges.setdefault(now.last_watched, [0, 0])[0] += steps

    def visited(self) -> tuple[int, int]:
        return self._now.first, self._now.last + 1

    def written(self) -> tuple[int, int]:
        positions = [position for position, symbol in self._now.tape.items() if symbol]
        return (min(positions), max(positions) + 1) if positions else (self.head, self.head)

    def cells(self, start: int, stop: int, stride: int = 1) -> Sequence[int]:
        return [self._now.tape.get(position, 0) for position in range(start, stop, stride)]

    def feed(self, channel: int, data: bytes) -> None:
        self._now.incoming[channel].extend(data or [None])

    def drain(self, channel: int) -> bytes:
        data = bytes(self._now.outgoing[channel])
        self._now.outgoing[channel].clear()
        return data

    def watch(self, states: Iterable[int], breakpoints: Iterable[int] = ()) -> None:
        self._breakpoints = set(breakpoints)
        self._watched = set(states) | self._breakpoints

    def charges(self) -> dict[int | None, tuple[int, int]]:
        return {state: (steps, entries) for state, (steps, entries) in self._charges.items()}

    def snapshot(self) -> object:
        return deepcopy(self._now)

    def restore(self, snapshot: object) -> None:
        assert isinstance(snapshot, _Configuration)
        self._now = deepcopy(snapshot)

    def _charge(self, entered: int) -> None:
        now = self._now
        self._charges.setdefault(now.last_watched, [0, 0])[0] += 1
        if entered != now.state and entered in self._watched:
            now.last_watched = entered
            now.break_due = entered in self._breakpoints
            self._charges.setdefault(entered, [0, 0])[1] += 1

    def _visit(self, position: int) -> None:
        now = self._now
        now.tape.setdefault(position, 0)
        now.first, now.last = min(now.first, position), max(now.last, position)

    def _serve_port(self) -> Stop | None:
        now = self._now
        port, digits, end = self._ports[now.state]
        base = len(digits)
        places = [now.head] if base == 256 or (self._left_wall and now.head == 0) else [now.head, now.head - 1]
        if port.sends:
            previous, now.sending = now.sending, port.channel
            if previous not in (None, port.channel):
                return Stop.SLICE
            symbols = [now.tape.get(position, 0) for position in places]
            values = [digits.index(symbol) if symbol in digits else 0 for symbol in symbols]
            now.outgoing[port.channel].append(sum(value * base**place for place, value in enumerate(values)))
        elif not now.incoming[port.channel]:
            return Stop.INPUT
        elif (byte := now.incoming[port.channel].popleft()) is None:
            now.tape[now.head] = end
        else:
            for place, position in enumerate(places):
                self._visit(position)
                now.tape[position] = digits[byte // base**place % base]
        now.port_due = False
        return None

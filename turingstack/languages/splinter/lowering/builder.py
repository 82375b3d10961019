"""Writes the blocks of one function."""

from collections.abc import Iterator
from contextlib import contextmanager

from turingstack.ir import nodes as ir
from turingstack.source.text import Place


class Builder:
    """What is added goes to the open block, at `place`. After a terminator it goes nowhere until `begin`."""

    def __init__(self, name: str, place: Place | None) -> None:
        self.function = ir.Function(name, [], {}, place)
        self.place = place
        self._labels = 0
        self._open: str | None = "start"
        self._instructions: list[ir.Instruction] = []
        self._reached: set[str] = set()
        self._failures: dict[tuple[str, Place | None], str] = {}

    def finish(self) -> ir.Function:
        for (cause, place), label in self._failures.items():
            if label in self._reached:
                self.function.blocks[label] = ir.Block([], ir.Fail(cause, place=place))
        return self.function

    def label(self, hint: str) -> str:
        self._labels += 1
        return f"{hint}{self._labels}"

    def failure(self, cause: str) -> str:
        """The label of a block that fails at this place."""
        if (cause, self.place) not in self._failures:
            self._failures[cause, self.place] = self.label("failure")
        return self._failures[cause, self.place]

    def begin(self, label: str) -> None:
        """The open block runs into this one. Only a loop may name a label for the first time after it has begun."""
        self.jump(label)
        self._open = label if label in self._reached else None

    def add(self, instruction: ir.Instruction) -> None:
        if self._open is not None:
            self._instructions.append(instruction)

    def end(self, terminator: ir.Terminator, *successors: str) -> None:
        if self._open is not None:
            self.function.blocks[self._open] = ir.Block(self._instructions, terminator)
            self._reached.update(successors)
        self._open, self._instructions = None, []

    def jump(self, label: str) -> None:
        self.end(ir.Jump(label, place=self.place), label)

    def branch(self, condition: ir.Condition, left: ir.Value, right: ir.Value, yes: str, no: str) -> None:
        self.end(ir.Branch(condition, left, right, yes, no, place=self.place), yes, no)

    def leave_if(self, condition: ir.Condition, left: ir.Value, right: ir.Value, label: str) -> None:
        rest = self.label("next")
        self.branch(condition, left, right, label, rest)
        self.begin(rest)

    def fail_if(self, condition: ir.Condition, left: ir.Value, right: ir.Value, cause: str) -> None:
        self.leave_if(condition, left, right, self.failure(cause))

    @contextmanager
    def only_if(self, condition: ir.Condition, left: ir.Value, right: ir.Value) -> Iterator[None]:
        then, rest = self.label("then"), self.label("next")
        self.branch(condition, left, right, then, rest)
        self.begin(then)
        yield
        self.begin(rest)

    def move(self, target: ir.Register, value: ir.Value) -> ir.Register:
        self.add(ir.Move(target, value, place=self.place))
        return target

    def binary(self, operator: ir.Operator, left: ir.Value, right: ir.Value) -> ir.Register:
        self.add(ir.Binary(target := ir.Register(), operator, left, right, place=self.place))
        return target

    def offset(self, address: ir.Value, distance: int) -> ir.Value:
        return self.binary(ir.Operator.ADD, address, distance & ir.WORD_MASK) if distance else address

    def load(self, address: ir.Value) -> ir.Register:
        self.add(ir.Load(target := ir.Register(), 4, address, place=self.place))
        return target

    def store(self, address: ir.Value, value: ir.Value) -> None:
        self.add(ir.Store(4, address, value, place=self.place))

    def call(self, name: str, *arguments: ir.Value) -> ir.Register:
        self.add(ir.Call((target := ir.Register(),), ir.Address(name), arguments, place=self.place))
        return target

    def run(self, name: str, *arguments: ir.Value) -> None:
        """Call a function that has no result."""
        self.add(ir.Call((), ir.Address(name), arguments, place=self.place))

    def request(self, service: ir.Service, *arguments: ir.Value) -> None:
        self.add(ir.Request(None, service, arguments, place=self.place))

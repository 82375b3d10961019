"""From a TMLanguage program to its machine.

A statement is compiled from the current state and gives the next one, or None after a verdict. States are named for
the kind of statement that makes them. Names and the order of the rules are part of the language: see docs/tml.md.
"""

from collections import Counter

from turingstack.languages.structured.rows import Edge, Rows
from turingstack.languages.structured.tree import (
    Block,
    Call,
    Definition,
    Halt,
    If,
    Move,
    Statement,
    While,
    Write,
    deeper,
)
from turingstack.languages.tml.functions import checked_functions
from turingstack.languages.tml.parser import BLANK_NAME, parse
from turingstack.machine.model import Conventions, Machine
from turingstack.machine.notation import Notation
from turingstack.machine.table import BLANK
from turingstack.source.errors import Warn, error_at
from turingstack.source.limits import MAX_INLINED_CALLS
from turingstack.source.text import Source

_CONVENTIONS = Conventions(halting=frozenset({"accept", "reject"}), accepting=frozenset({"accept"}))


def read(source: Source, warn: Warn) -> Machine:
    program = parse(source, warn)
    alphabet = tuple(dict.fromkeys([*program.alphabet, BLANK]))
    compiler = _Compiler(alphabet, checked_functions(program, warn))
    compiler.compile(program.body, "start", depth=0)
    return Machine(
        start="start",
        rules=tuple(compiler.rows.rules()),
        conventions=_CONVENTIONS,
        notation=Notation(blank=BLANK_NAME, alphabet=alphabet, splits_words=True),
        declared_states=("accept", "reject"),
    )


class _Compiler:
    def __init__(self, alphabet: tuple[str, ...], functions: dict[str, Definition]) -> None:
        self.alphabet, self.functions, self.rows = alphabet, functions, Rows()
        self._counts: Counter[str] = Counter()

    def compile(self, statement: Statement, state: str, depth: int) -> str | None:
        match statement:
            case Move(direction):
                return self._row(statement, Edge(state, f"move{self._number('move')}", move=direction))
            case Write(symbol):
                return self._row(statement, Edge(state, f"write{self._number('write')}", write=symbol))
            case Halt(verdict):
                self._row(statement, Edge(state, verdict or "reject"))
                return None
            case Block(statements):
                for each in statements:
                    if (following := self.compile(each, state, depth)) is None:
                        return None
                    state = following
                return state
            case If() | While():
                return self._conditional(statement, state, deeper(depth, statement))
            case Call():
                return self._inline(statement, state, deeper(depth, statement))
            case Definition():
                return state

    def _conditional(self, statement: If | While, state: str, depth: int) -> str:
        family = "if" if isinstance(statement, If) else "while"
        number = self._number(family)
        entry, end = f"{family}{number}", f"{family}End{number}"
        last = self.compile(statement.body, entry, depth)
        listed = dict.fromkeys(statement.condition.symbols)
        others = [symbol for symbol in self.alphabet if symbol not in listed]
        for symbols, first, again in ((list(listed), entry, end if family == "if" else entry), (others, end, end)):
            from_body = [] if last is None else [Edge(last, again)]
            self.rows.add(symbols, Edge(state, first), *from_body, span=statement.span)
        return end

    def _inline(self, call: Call, state: str, depth: int) -> str:
        if (number := self._number("function")) > MAX_INLINED_CALLS:
            raise error_at(call.span, f"the program grows over the limit of {MAX_INLINED_CALLS:,} inlined calls here")
        entry = self._row(call, Edge(state, f"function_{call.name}_{number}"))
        if (last := self.compile(self.functions[call.name].body, entry, depth)) is not None:
            self._row(call, Edge(last, f"{entry}_end"))
        return f"{entry}_end"

    def _number(self, family: str) -> int:
        self._counts[family] += 1
        return self._counts[family]

    def _row(self, of: Statement, edge: Edge) -> str:
        self.rows.add(self.alphabet, edge, span=of.span)
        return edge.next

"""A structured program compiles to rows: the same few edges, repeated for each symbol of a list."""

from collections.abc import Container, Iterator, Sequence
from typing import NamedTuple

from turingstack.machine.model import KEEP, Rule
from turingstack.machine.table import STAY
from turingstack.source.errors import error_at
from turingstack.source.limits import MAX_COMPILED_CHARACTERS, MAX_COMPILED_RULES
from turingstack.source.text import Span


class Edge(NamedTuple):
    """From `state` to `next`, or to `branch` on the symbols in `listed`."""

    state: str
    next: str
    write: str | None = KEEP
    move: int = STAY
    listed: Container[str] = ()
    branch: str = ""


class Rows:
    """Rules are made last, so that a program that is too large is refused before it fills the memory."""

    def __init__(self) -> None:
        self._rows: list[tuple[Sequence[str], tuple[Edge, ...], Span | None]] = []
        self._rule_count = self._character_count = 0

    def add(self, symbols: Sequence[str], *edges: Edge, span: Span | None) -> None:
        self._rule_count += len(symbols) * len(edges)
        if self._rule_count > MAX_COMPILED_RULES:
            raise error_at(span, f"the program grows over the limit of {MAX_COMPILED_RULES:,} rules here")
        reads = sum(map(len, symbols))
        for edge in edges:
            self._character_count += reads + len(symbols) * (len(edge.state) + len(edge.next) + len(edge.write or ""))
        if self._character_count > MAX_COMPILED_CHARACTERS:
            limit = f"{MAX_COMPILED_CHARACTERS:,} characters of names and symbols"
            raise error_at(span, f"the program's rules grow over the limit of {limit} here")
        self._rows.append((symbols, edges, span))

    def rules(self) -> Iterator[Rule]:
        for symbols, edges, span in self._rows:
            shared = [(edge, (edge.write,), (edge.move,)) for edge in edges]
            for symbol in symbols:
                for edge, writes, moves in shared:
                    next_state = edge.branch if symbol in edge.listed else edge.next
                    yield Rule(edge.state, (symbol,), writes, moves, next_state, span)

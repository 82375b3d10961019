"""The syntax tree of a structured program. Symbols are spelled as on the tape, so the blank is BLANK.

A node's span is that of its first word. A tree that was not read from a text has none.
"""

from attrs import field, frozen

from turingstack.source.errors import error_at
from turingstack.source.limits import MAX_STATEMENT_NESTING
from turingstack.source.text import Span


@frozen
class Node:
    span: Span | None = field(default=None, kw_only=True, eq=False, repr=False)


@frozen
class Move(Node):
    direction: int


@frozen
class Write(Node):
    symbol: str | None  # KEEP leaves the cell as it is


@frozen
class Halt(Node):
    verdict: str | None = None


@frozen
class Block(Node):
    statements: tuple["Statement", ...]


@frozen
class Condition:
    """Holds when the cell under the head is one of `symbols`, or, if `negated`, when it is none of them."""

    symbols: tuple[str, ...]
    negated: bool = False


@frozen
class If(Node):
    condition: Condition
    body: "Statement"
    otherwise: "Statement | None" = None


@frozen
class While(Node):
    condition: Condition
    body: "Statement"


@frozen
class Definition(Node):
    name: str
    body: Block


@frozen
class Call(Node):
    name: str


Statement = Move | Write | Halt | Block | If | While | Definition | Call


@frozen
class Program:
    alphabet: tuple[str, ...]  # as declared, with any repeats
    body: Block


def deeper(depth: int, statement: Statement) -> int:
    """The depth of what `statement` holds."""
    if depth >= MAX_STATEMENT_NESTING:
        raise error_at(statement.span, f"the nesting here is over the limit of {MAX_STATEMENT_NESTING:,} levels")
    return depth + 1

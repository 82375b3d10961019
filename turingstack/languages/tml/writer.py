"""Any machine as a TMLanguage program."""

from collections.abc import Iterable, Iterator

from turingstack.formats.conversion.fitting import fit
from turingstack.formats.conversion.target import Target
from turingstack.languages.structured.imitation import imitation_of
from turingstack.languages.structured.tree import Block, Halt, If, Move, Statement, While, Write
from turingstack.languages.tml.parser import BLANK_NAME
from turingstack.machine.model import Machine
from turingstack.machine.table import LEFT
from turingstack.source.errors import Warn

_TARGET = Target(
    name="tml",
    verdict="stop",
    holds_symbol=lambda symbol: symbol.isprintable() and symbol != BLANK_NAME and not {'"', " "} & set(symbol),
    word_symbols=True,
    open_alphabet=False,
)


def write(machine: Machine, warn: Warn) -> Iterator[str]:
    program = imitation_of(fit(machine, _TARGET, warn).machine, _TARGET.name, rows_an_if=2)
    yield _listed(program.alphabet) + "\n"
    yield from (line + "\n" for line in _lines(program.body))
    yield "REJECT\n"


def _listed(symbols: Iterable[str | None]) -> str:
    return "[" + ", ".join(f'"{symbol or BLANK_NAME}"' for symbol in symbols) + "]"


def _lines(statement: Statement) -> Iterator[str]:
    match statement:
        case Block(statements):
            for each in statements:
                yield from _lines(each)
        case Move(direction):
            yield "MOVELEFT" if direction == LEFT else "MOVERIGHT"
        case Write(symbol):
            yield f"WRITE {_listed([symbol])}"
        case Halt():
            yield "ACCEPT"
        case If(condition, body) | While(condition, body):
            head = f"{'IF' if isinstance(statement, If) else 'WHILE'} {_listed(condition.symbols)}"
            inner = list(_lines(body))
            if any(line.endswith("END") for line in inner):
                yield from (head, *(f"    {line}" for line in inner), "END")
            else:
                yield " ".join([head, *inner, "END"])

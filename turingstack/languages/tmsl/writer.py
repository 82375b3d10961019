"""Any machine as a TMSL program."""

import re
from collections.abc import Iterator

from turingstack.formats.conversion.fitting import fit
from turingstack.formats.conversion.target import Target
from turingstack.languages.structured.imitation import imitation_of
from turingstack.languages.structured.tree import Block, If, Move, Statement, While, Write
from turingstack.languages.tmsl.parser import KEYWORDS
from turingstack.machine.model import Machine
from turingstack.machine.table import LEFT
from turingstack.source.errors import Warn

_TARGET = Target(
    name="tmsl",
    verdict="none",
    holds_symbol=lambda symbol: re.fullmatch(r"[A-Za-z0-9]+", symbol) is not None and symbol not in KEYWORDS,
    word_symbols=True,
    open_alphabet=False,
)


def write(machine: Machine, warn: Warn) -> Iterator[str]:
    fitted = fit(machine, _TARGET, warn)
    program = imitation_of(fitted.machine, _TARGET.name, rows_an_if=1)
    for line in ["A symbol such as rule1 marks the head's cell with the rule that fires next.", *fitted.legend]:
        yield f"/* {line.replace('*/', '* /')} */\n"
    yield _listed(program.alphabet) + "\n"
    yield from (line + "\n" for line in _lines(program.body))


def _listed(symbols: tuple[str, ...]) -> str:
    return ", ".join(symbol or "_" for symbol in symbols)


def _lines(statement: Statement) -> Iterator[str]:
    match statement:
        case Block(statements):
            for each in statements:
                yield from _lines(each)
        case Move(direction):
            yield "left" if direction == LEFT else "right"
        case Write(symbol):
            yield f"write {symbol or '_'}"
        case If(condition, body) | While(condition, body):
            head = f"{'if' if isinstance(statement, If) else 'while'} ({_listed(condition.symbols)}) {{"
            inner = list(_lines(body))
            if any(line.endswith("}") for line in inner):
                yield from (head, *(f"    {line}" for line in inner), "}")
            else:
                yield " ".join([head, *inner, "}"])

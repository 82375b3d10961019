"""Cuts one line of TASM into fields: quoted strings and characters, and runs of anything else."""

from functools import cache
from threading import Lock
from typing import Any


class _Rules:
    tokens = ("FIELD",)
    t_ignore = " \t\r"
    t_ignore_COMMENT = r";.*"
    t_ignore_SPACE = r"\s"
    t_FIELD = r"""
        "[^"\\]*(?:\\.[^"\\]*)*" (?![^\s;])
      | '[^\\]' (?![^\s;])
      | [^\s;]+
    """


_in_use = Lock()  # the lexer holds its position, and a copy for each line would double the time


@cache
def _lexer() -> Any:
    from ply import lex

    return lex.lex(object=_Rules(), errorlog=lex.NullLogger())


def _tokens(line: str) -> list[Any]:
    lexer = _lexer()
    with _in_use:
        lexer.input(line)
        return list(iter(lexer.token, None))


def fields(line: str) -> list[str]:
    if '"' in line or "'" in line or ";" in line:
        return [token.value for token in _tokens(line)]
    return line.split()  # the same fields, for the lines that compilers write by the hundred thousand


def field_range(line: str, number: int) -> tuple[int, int]:
    """Where a field begins and ends. One that is missing lies at the end of the last."""
    ranges = [(token.lexpos, token.lexpos + len(token.value)) for token in _tokens(line)] or [(0, 0)]
    return ranges[number] if number < len(ranges) else (ranges[-1][1], ranges[-1][1])

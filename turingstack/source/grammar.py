"""Lexers and parsers on ply: built when first used, writing no files, and with located errors."""

import re
from collections.abc import Iterable, Iterator
from copy import copy
from functools import cached_property
from typing import Any, NoReturn

from turingstack.source.errors import SourceError, error_at
from turingstack.source.terminal import quoted
from turingstack.source.text import Source, Span

_MOST_EXPECTED = 8
_LOOK_ALIKES = {
    **dict.fromkeys("“”„", 'a curly quote; write a plain " instead'),
    **dict.fromkeys("‘’", "a curly quote; write a plain ' instead"),
    **dict.fromkeys("–—−", "a long dash; write a plain - instead"),
}


class Token:
    """For tokens that a language makes or changes by itself. Those from `Grammar.tokens` have the same fields."""

    def __init__(self, type: str, value: Any, span: Span) -> None:
        self.type, self.value, self.span = type, value, span


class Rules:
    """The base of a language's `tokens`, `t_` and `p_` members, written as ply wants them.

    A `t_` method finds the source in `token.lexer.source`. Any rule may raise a `SourceError`.
    """

    spellings: dict[str, str] = {}  # what errors call each type of token, such as {"LEFT_BRACE": "'{'"}

    def t_error(self, token: Any) -> NoReturn:
        raise unexpected_character(token.lexer.source, token.lexpos)

    def p_error(self, token: Any) -> None:
        """`Grammar.parse` puts its own in this one's place."""


class Grammar:
    """Make one at a module's top level: it costs nothing until it is used, and may be used from any thread."""

    def __init__(self, rules: type[Rules]) -> None:
        self._rules = rules()

    def tokens(self, source: Source) -> Iterator[Token]:
        lexer = self._lexer.clone()
        lexer.source, lexer.lexstatestack = source, []
        lexer.input(source.text)
        for token in iter(lexer.token, None):
            yield Token(token.type, token.value, Span(source, token.lexpos, lexer.lexpos))

    def parse(self, source: Source, tokens: Iterable[Token] | None = None) -> Any:
        """The start rule's value. `tokens` stand in for the lexer's, where their types depend on their context."""
        parser = copy(self._parser)

        def fail(token: Token | None) -> NoReturn:
            raise self._syntax_error(source, token, parser)

        parser.errorfunc = fail
        stream = iter(self.tokens(source) if tokens is None else tokens)
        return parser.parse(lexer=self, tokenfunc=lambda: next(stream, None))

    @cached_property
    def _lexer(self) -> Any:
        from ply import lex

        return lex.lex(object=self._rules, reflags=re.VERBOSE, errorlog=lex.NullLogger())

    @cached_property
    def _parser(self) -> Any:
        from ply import yacc

        return yacc.yacc(module=self._rules, debug=False, write_tables=False, errorlog=yacc.NullLogger())

    def _syntax_error(self, source: Source, token: Token | None, parser: Any) -> SourceError:
        spellings = {"$end": "the end of the file", **self._rules.spellings}
        expected = sorted({spellings.get(kind, kind.lower()) for kind in _acceptable(parser)})
        end = len(source.text.rstrip())
        span = token.span if token else Span(source, end, end)
        found = quoted(source.text[span.start : span.end]) if token else "the end of the file"
        if not 0 < len(expected) <= _MOST_EXPECTED:
            return error_at(span, f"syntax error: did not expect {found}")
        listed = " or ".join(filter(None, [", ".join(expected[:-1]), expected[-1]]))
        return error_at(span, f"syntax error: expected {listed}, found {found}")


def _acceptable(parser: Any) -> Iterator[str]:
    """The tokens that could come next. An LALR state lists more, which fail after its reductions."""
    for kind in parser.action[parser.statestack[-1]]:
        states = list(parser.statestack)
        while (action := parser.action[states[-1]].get(kind)) is not None and action < 0:
            production = parser.productions[-action]
            del states[len(states) - production.len :]
            states.append(parser.goto[states[-1]][production.name])
        if action is not None:
            yield kind


def span_of(production: Any, index: int) -> Span:
    """In a `p_` method, the span of the token `production[index]`."""
    span: Span = production.slice[index].span
    return span


def unexpected_character(source: Source, offset: int) -> SourceError:
    char = source.text[offset]
    return error_at(Span(source, offset, offset + 1), _LOOK_ALIKES.get(char, f"illegal character {quoted(char)}"))

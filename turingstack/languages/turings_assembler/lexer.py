"""Tokens by position. Any character can be a symbol and any word a state, so only what is due tells what comes next."""

import re
from collections.abc import Iterator

from turingstack.languages.turings_assembler.commands import COMMANDS, MISPRINTS
from turingstack.source.errors import Findings, SourceError, error_at
from turingstack.source.grammar import Token, unexpected_character
from turingstack.source.terminal import quoted
from turingstack.source.text import Source, Span

_ENTRY_NAMES = ("states", "start", "accept", "reject", "alpha", "tape-alpha")
ENTRIES = {name: name.upper().replace("-", "_") for name in _ENTRY_NAMES}  # with their types of token

_GAP = re.compile(r"(?:\s++|--[^\n]*+)*+")
_WORD = re.compile(r"\w+(?:-\w+)*")
_BRACE_AS_SYMBOL = re.compile(r"\}[^\S\n]*[,}]")


class Lexer:
    def __init__(self, source: Source, misprints: Findings) -> None:
        self._source, self._text, self._misprints = source, source.text, misprints
        self._offset = 0

    def tokens(self) -> Iterator[Token]:
        """It relies on the parser to stop at the first token that is out of place."""
        entries = 0
        while char := self._peek():
            if char == "{":
                entries += 1
                yield from self._entry()
            elif entries < len(ENTRIES) or not _WORD.match(char):
                yield self._next("WORD")
            else:
                yield from self._command()

    def _entry(self) -> Iterator[Token]:
        yield self._take("{", 1)
        if not self._peek():
            return
        name = self._next("WORD")
        yield Token(ENTRIES.get(name.value, name.type), name.value, name.span)
        if self._peek():
            yield self._next("WORD")
        if name.value.endswith("alpha"):
            yield from self._symbols()
        while self._peek():
            yield (token := self._next("STATE"))
            if token.type == "}":
                return

    def _symbols(self) -> Iterator[Token]:
        if self._peek() == "}" and not _BRACE_AS_SYMBOL.match(self._text, self._offset):
            return
        while self._peek():
            yield self._symbol(may_touch=",}")
            if self._peek() != ",":
                return
            yield self._take(",", 1)

    def _command(self) -> Iterator[Token]:
        command = self._next("COMMAND")
        if meant := MISPRINTS.get(command.value):
            self._misprints.add(command.span, f"'{command.value}' is read as '{meant}', which ends in a lower-case L")
            command.value = meant
        if command.value not in COMMANDS:
            message = f"unknown command {quoted(command.value)}; the commands are {', '.join(COMMANDS)}"
            raise error_at(command.span, message)
        yield command
        operands = COMMANDS[command.value].operands
        usage = f"{command.value} takes {len(operands)} operands ({' '.join(operands).lower()})"
        for kind in operands:
            end = self._offset
            char = self._peek()
            if not char or (char == ";" and (kind == "STATE" or self._offset == end)):
                raise self._error_at(end, f"too few operands: {usage}")
            if self._offset == end:
                raise self._error_at(end, f"expected whitespace before {quoted(char)}: {usage}")
            yield self._next(kind) if kind == "STATE" else self._symbol(may_touch=";")
        end = self._offset
        if self._peek() != ";":
            raise self._error_at(end, f"expected ';' here: {usage}")
        yield self._take(";", 1)

    def _symbol(self, may_touch: str) -> Token:
        symbol = self._take("SYMBOL", 1)
        if (char := self._peek()) and self._offset == symbol.span.end and char not in may_touch:
            word = _WORD.match(self._text, self._offset)
            found = quoted(symbol.value + (word[0] if word else char))
            raise error_at(symbol.span, f"a symbol is exactly one character, and {found} has several")
        self._offset = symbol.span.end
        return symbol

    def _next(self, kind: str) -> Token:
        """Punctuation, or else a word as a token of this kind."""
        char = self._text[self._offset]
        if char in "{}:,;":
            return self._take(char, 1)
        if not (word := _WORD.match(self._text, self._offset)):
            raise unexpected_character(self._source, self._offset)
        if kind == "STATE" and not (word[0].isascii() and word[0].isalnum()):
            raise self._error_at(self._offset, f"a state's name has only ASCII letters and digits: {quoted(word[0])}")
        return self._take(kind, len(word[0]))

    def _peek(self) -> str:
        """Pass whitespace and comments. Gives the next character, or nothing at the end."""
        if gap := _GAP.match(self._text, self._offset):
            self._offset = gap.end()
        return self._text[self._offset : self._offset + 1]

    def _take(self, kind: str, length: int) -> Token:
        start, self._offset = self._offset, self._offset + length
        return Token(kind, self._text[start : self._offset], Span(self._source, start, self._offset))

    def _error_at(self, offset: int, message: str) -> SourceError:
        return error_at(Span(self._source, offset, offset + 1), message)

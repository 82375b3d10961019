"""From TMLanguage text to a syntax tree. The lexer has one state for words and one for the inside of a list."""

from collections.abc import Iterator
from typing import Any, NamedTuple, NoReturn

from turingstack.languages.structured.tree import (
    Block,
    Call,
    Condition,
    Definition,
    Halt,
    If,
    Move,
    Program,
    While,
    Write,
)
from turingstack.machine.model import KEEP
from turingstack.machine.table import BLANK, LEFT, RIGHT
from turingstack.source.errors import Findings, SourceError, Warn, error_at
from turingstack.source.grammar import Grammar, Rules, Token, span_of, unexpected_character
from turingstack.source.terminal import quoted
from turingstack.source.text import Source, Span

BLANK_NAME = "BLANK"
_KEYWORDS = ("IF", "WHILE", "END", "WRITE", "MOVELEFT", "MOVERIGHT", "ACCEPT", "REJECT")


class _Entry(NamedTuple):
    text: str
    span: Span

    @property
    def symbol(self) -> str:
        return BLANK if self.text == BLANK_NAME else self.text


def _error(token: Any, message: str, skip: int = 0) -> SourceError:
    return error_at(Span(token.lexer.source, token.lexpos + skip, token.lexpos + skip + 1), message)


def _unknown_word(word: str) -> str:
    if word.upper() in _KEYWORDS:
        hint = f": keywords are upper case, so write {word.upper()}"
    elif (keyword := word.partition("[")[0]) in _KEYWORDS:
        hint = f": put a space between {keyword} and its list"
    elif word.upper() == "ELSE":
        hint = ": the language has no ELSE"
    elif word.startswith(("//", "#", "/*", "--", ";")):
        hint = ": the language has no comments"
    elif word.startswith(("*", "_")):
        hint = ": *Name* defines a function and _Name_ calls it"
    else:
        hint = ""
    return f"unknown word {quoted(word)}{hint}"


def _symbols(entries: list[_Entry]) -> tuple[str, ...]:
    for entry in entries:
        if not entry.text:
            raise error_at(entry.span, f'only WRITE takes an empty symbol; the blank is "{BLANK_NAME}"')
    return tuple(dict.fromkeys(entry.symbol for entry in entries))


class _Rules(Rules):
    tokens = ("OPEN", "CLOSE", "COMMA", "STRING", "DEFINITION", "CALL", *_KEYWORDS)
    spellings = {
        "OPEN": "a list",
        "CLOSE": "']'",
        "COMMA": "','",
        "STRING": "a symbol in double quotes",
        "END": "END",
        **dict.fromkeys(["DEFINITION", "CALL", *set(_KEYWORDS) - {"END"}], "a statement"),
    }
    states = (("list", "exclusive"),)
    start = "program"

    def t_ANY_space(self, token: Any) -> None:
        r"\s+"

    def t_OPEN(self, token: Any) -> Any:
        r"\["
        token.lexer.begin("list")
        return token

    def t_word(self, token: Any) -> Any:
        r"\S+"
        word = token.value
        if word in _KEYWORDS:
            token.type = word
        elif len(word) > 2 and word[0] == word[-1] and word[0] in "*_":
            token.type, token.value = "DEFINITION" if word[0] == "*" else "CALL", word[1:-1]
        else:
            raise _error(token, _unknown_word(word))
        return token

    t_list_COMMA = ","

    def t_list_STRING(self, token: Any) -> Any:
        r'"[^"\n]*"'
        token.value = token.value[1:-1]
        return token

    def t_list_CLOSE(self, token: Any) -> Any:
        r"\]\S?"
        if token.value != "]":
            raise _error(token, "whitespace must follow a list", skip=1)
        token.lexer.begin("INITIAL")
        return token

    def t_list_error(self, token: Any) -> NoReturn:
        char = token.value[0]
        if char == '"':
            raise _error(token, 'unclosed string: a symbol ends with " on the same line')
        if char in "“”„‘’":
            raise unexpected_character(token.lexer.source, token.lexpos)
        raise _error(token, f"malformed list: expected a symbol in double quotes, ',' or ']', found {quoted(char)}")

    def p_program(self, p: Any) -> None:
        "program : alphabet statements"
        p[0] = Program(p[1], Block(tuple(p[2])))

    def p_alphabet(self, p: Any) -> None:
        "alphabet : list"
        p[0] = _symbols(p[1])

    def p_list(self, p: Any) -> None:
        """list : OPEN entries CLOSE
        | OPEN CLOSE"""
        p[0] = p[2] if len(p) > 3 else []

    def p_entries(self, p: Any) -> None:
        """entries : STRING
        | entries COMMA STRING"""
        last = len(p) - 1
        p[0] = p[1] if last > 1 else []
        p[0].append(_Entry(p[last], span_of(p, last)))

    def p_no_statements(self, p: Any) -> None:
        "statements :"
        p[0] = []

    def p_statements(self, p: Any) -> None:
        "statements : statements statement"
        p[0] = p[1]
        p[0].append(p[2])

    def p_move(self, p: Any) -> None:
        """statement : MOVELEFT
        | MOVERIGHT"""
        p[0] = Move(LEFT if p[1] == "MOVELEFT" else RIGHT, span=span_of(p, 1))

    def p_verdict(self, p: Any) -> None:
        """statement : ACCEPT
        | REJECT"""
        p[0] = Halt(p[1].lower(), span=span_of(p, 1))

    def p_write(self, p: Any) -> None:
        "statement : WRITE list"
        if not p[2]:
            raise error_at(span_of(p, 1), "WRITE needs a symbol, and its list is empty")
        p[0] = Write(p[2][0].symbol if p[2][0].text else KEEP, span=span_of(p, 1))

    def p_conditional(self, p: Any) -> None:
        """statement : IF list statements END
        | WHILE list statements END"""
        p[0] = (If if p[1] == "IF" else While)(Condition(_symbols(p[2])), Block(tuple(p[3])), span=span_of(p, 1))

    def p_definition(self, p: Any) -> None:
        "statement : DEFINITION statements END"
        p[0] = Definition(p[1], Block(tuple(p[2])), span=span_of(p, 1))

    def p_call(self, p: Any) -> None:
        "statement : CALL"
        p[0] = Call(p[1], span=span_of(p, 1))


GRAMMAR = Grammar(_Rules)


def parse(source: Source, warn: Warn) -> Program:
    doubts = Findings("warning")
    program: Program = GRAMMAR.parse(source, _with_lists_checked(_with_ends_matched(GRAMMAR.tokens(source)), doubts))
    doubts.report(warn)
    return program


def _with_ends_matched(tokens: Iterator[Token]) -> Iterator[Token]:
    """The grammar would find a missing END too, but not the block that lacks it."""
    opened: list[Token] = []
    token = None
    for token in tokens:
        yield token
        if token.type in ("IF", "WHILE", "DEFINITION"):
            opened.append(token)
        elif token.type == "END":
            opened.pop()
    if opened and token is not None and token.type not in ("IF", "WHILE", "WRITE", "OPEN", "STRING", "COMMA"):
        name = f"function {quoted(opened[-1].value)}" if opened[-1].type == "DEFINITION" else opened[-1].type
        raise error_at(opened[-1].span, f"missing END for this {name}")


def _with_lists_checked(tokens: Iterator[Token], doubts: Findings) -> Iterator[Token]:
    known = {BLANK_NAME, ""}
    keyword, position = "", 0
    for token in tokens:
        if token.type in _KEYWORDS:
            keyword, position = token.type, 0
        elif token.type == "STRING":
            position += 1
            if keyword == "WRITE" and position == 2:
                doubts.add(token.span, "WRITE writes only the first symbol of its list")
            if keyword and token.value not in known:
                doubts.add(token.span, f"undeclared symbol {quoted(token.value)}: it is not in the alphabet")
            known.add(token.value)
        yield token

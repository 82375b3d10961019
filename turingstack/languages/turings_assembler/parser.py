"""From the text of Turing's Assembler to its header and commands. Every name keeps its token, for the checks."""

from typing import Any, NamedTuple

from turingstack.languages.turings_assembler.commands import COMMANDS
from turingstack.languages.turings_assembler.lexer import ENTRIES, Lexer
from turingstack.source.errors import Findings, Warn
from turingstack.source.grammar import Grammar, Rules, Token, span_of
from turingstack.source.text import Source, Span


class Command(NamedTuple):
    state: Token
    read: Token
    write: Token
    move: int
    next: Token
    span: Span


class Listing(NamedTuple):
    states: list[Token]
    start: Token
    accept: Token
    reject: Token
    alphabet: list[Token]
    tape_alphabet: list[Token]
    commands: list[Command]


class _Rules(Rules):
    tokens = ("STATE", "SYMBOL", "COMMAND", "WORD", *ENTRIES.values())
    literals = "{}:,;"
    spellings = (
        {"STATE": "a state", "SYMBOL": "a symbol", "COMMAND": "a command"}
        | {kind: f"the header entry '{name}'" for name, kind in ENTRIES.items()}
        | {char: f"'{char}'" for char in literals}
    )
    start = "listing"

    def p_listing(self, p: Any) -> None:
        "listing : states start accept reject alpha tape_alpha commands"
        p[0] = Listing(*p[1:])

    def p_entry(self, p: Any) -> None:
        """states : '{' STATES ':' names '}'
        start : '{' START ':' state '}'
        accept : '{' ACCEPT ':' state '}'
        reject : '{' REJECT ':' state '}'
        alpha : '{' ALPHA ':' alphabet '}'
        tape_alpha : '{' TAPE_ALPHA ':' alphabet '}'"""
        p[0] = p[4]

    def p_name(self, p: Any) -> None:
        """state : STATE
        symbol : SYMBOL"""
        p[0] = p.slice[1]

    def p_same(self, p: Any) -> None:
        """alphabet : symbols
        operand : state
        | symbol"""
        p[0] = p[1]

    def p_none(self, p: Any) -> None:
        """alphabet :
        operands :
        commands :"""
        p[0] = []

    def p_first(self, p: Any) -> None:
        """names : state
        symbols : symbol"""
        p[0] = [p[1]]

    def p_one_more(self, p: Any) -> None:
        """names : names ',' state
        symbols : symbols ',' symbol
        operands : operands operand
        commands : commands command"""
        p[0] = p[1]
        p[0].append(p[len(p) - 1])

    def p_command(self, p: Any) -> None:
        "command : COMMAND operands ';'"
        form, (state, read, *rest) = COMMANDS[p[1]], p[2]
        write, next_state = rest[0] if form.writes else read, rest[-1] if form.changes_state else state
        p[0] = Command(state, read, write, form.move, next_state, span_of(p, 1))


GRAMMAR = Grammar(_Rules)


def parse(source: Source, warn: Warn) -> Listing:
    misprints = Findings("warning")
    listing: Listing = GRAMMAR.parse(source, Lexer(source, misprints).tokens())
    misprints.report(warn)
    return listing

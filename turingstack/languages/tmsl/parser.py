"""From TMSL text to a syntax tree.

The alphabet comes first and decides what each later word is: a declared spelling is a symbol, any other spelling of a
keyword is that keyword, and what remains is the one declared symbol that differs from it in case alone.
"""

from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator
from typing import Any, NoReturn

from turingstack.languages.structured.tree import Block, Condition, Halt, If, Move, Program, While, Write
from turingstack.machine.table import BLANK, LEFT, RIGHT
from turingstack.source.errors import Findings, error_at
from turingstack.source.grammar import Grammar, Rules, Token, span_of
from turingstack.source.terminal import quoted
from turingstack.source.text import Source, Span

KEYWORDS = ("if", "else", "unless", "while", "until", "left", "right", "write", "exit")


class _Rules(Rules):
    tokens = ("SYMBOL", *map(str.upper, KEYWORDS))
    literals = "(){},"
    spellings = {"SYMBOL": "a symbol"} | {word.upper(): f"'{word}'" for word in (*KEYWORDS, *literals)}
    phrases = {"a statement": ("{", *(word.upper() for word in KEYWORDS if word != "else"))}
    stray_characters = {
        ";": "statements need nothing between them",
        **dict.fromkeys("/#", "a comment is /* ... */, and a symbol has only letters and digits"),
        **dict.fromkeys("\"'", "a symbol is written without quotes"),
    }
    precedence = (("nonassoc", "IF"), ("nonassoc", "ELSE"))  # `else` joins the nearest `if`
    start = "program"

    t_ignore = " \t\n"
    t_SYMBOL = r"[A-Za-z0-9]+|_"

    def advice(self, before: Token | None, found: Token, expected: Collection[str]) -> str:
        if before is None:
            return "a program begins with its alphabet, such as 0, 1"
        if found.type == "ELSE" and "SYMBOL" not in expected:
            return "'else' follows the one statement or block of an 'if'"
        return ""

    def t_comment(self, token: Any) -> None:
        r"/\*[\s\S]*?\*/"

    def t_unclosed_comment(self, token: Any) -> NoReturn:
        r"/\*"
        raise error_at(Span(token.lexer.source, token.lexpos, token.lexpos + 2), "unclosed comment: '*/' is missing")

    def p_program(self, p: Any) -> None:
        "program : symbols statements"
        p[0] = Program(tuple(p[1]), Block(tuple(p[2])))

    def p_first_symbol(self, p: Any) -> None:
        "symbols : SYMBOL"
        p[0] = [p[1]]

    def p_no_statements(self, p: Any) -> None:
        "statements :"
        p[0] = []

    def p_one_more(self, p: Any) -> None:
        """symbols : symbols ',' SYMBOL
        statements : statements statement"""
        p[0] = p[1]
        p[0].append(p[len(p) - 1])

    def p_test(self, p: Any) -> None:
        "test : '(' symbols ')'"
        p[0] = tuple(p[2])

    def p_move(self, p: Any) -> None:
        """statement : LEFT
        | RIGHT"""
        p[0] = Move(LEFT if p[1] == "left" else RIGHT, span=span_of(p, 1))

    def p_exit(self, p: Any) -> None:
        "statement : EXIT"
        p[0] = Halt(span=span_of(p, 1))

    def p_write(self, p: Any) -> None:
        "statement : WRITE SYMBOL"
        p[0] = Write(p[2], span=span_of(p, 1))

    def p_block(self, p: Any) -> None:
        "statement : '{' statements '}'"
        p[0] = Block(tuple(p[2]), span=span_of(p, 1))

    def p_if(self, p: Any) -> None:
        """statement : IF test statement %prec IF
        | IF test statement ELSE statement
        | UNLESS test statement"""
        p[0] = If(Condition(p[2], p[1] == "unless"), p[3], p[5] if len(p) > 4 else None, span=span_of(p, 1))

    def p_loop(self, p: Any) -> None:
        """statement : WHILE test statement
        | UNTIL test statement"""
        p[0] = While(Condition(p[2], p[1] == "until"), p[3], span=span_of(p, 1))


GRAMMAR = Grammar(_Rules)


def parse(source: Source) -> Program:
    undeclared = Findings()
    program: Program = GRAMMAR.parse(source, _resolved(GRAMMAR.tokens(source), undeclared))
    undeclared.raise_any()
    return program


def _resolved(tokens: Iterable[Token], undeclared: Findings) -> Iterator[Token]:
    declared = {"_": BLANK}
    by_lower_case: defaultdict[str, list[str]] = defaultdict(list)
    in_alphabet = True
    for index, token in enumerate(tokens):
        word = token.value
        in_alphabet &= word == "," if index % 2 else token.type == "SYMBOL" and word not in KEYWORDS
        if token.type != "SYMBOL":
            pass
        elif word in declared:
            token.value = declared[word]
        elif in_alphabet:
            declared[word] = word
            by_lower_case[word.lower()].append(word)
        elif word.lower() in KEYWORDS:
            token.type, token.value = word.upper(), word.lower()
        elif len(alike := by_lower_case[word.lower()]) == 1:
            token.value = alike[0]
        else:
            doubt = f": it could mean {quoted(alike[0])} or {quoted(alike[1])}" if alike else ""
            undeclared.add(token.span, f"undeclared symbol {quoted(word)}{doubt}")
        yield token

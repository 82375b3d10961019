"""Turns preprocessed tokens into the grammar's terminals.

What the grammar need not see is taken out here and kept beside it: `__attribute__` lists ride on the next terminal,
and `#pragma pack` on each `struct` and `union`.
"""

import re
from collections.abc import Iterator, Sequence

from attrs import define, frozen

from turingstack.languages.c.tokens import Token, TokenKind
from turingstack.source.errors import MAX_ERRORS, Diagnostic, SourceError
from turingstack.source.text import Span

MAX_NESTING = 1000

PUNCTUATORS = {
    "...": "ELLIPSIS",
    "->": "ARROW",
    ".": "PERIOD",
    ",": "COMMA",
    ";": "SEMI",
    ":": "COLON",
    "?": "CONDOP",
    "(": "LPAREN",
    ")": "RPAREN",
    "[": "LBRACKET",
    "]": "RBRACKET",
    "{": "LBRACE",
    "}": "RBRACE",
    "+": "PLUS",
    "-": "MINUS",
    "*": "TIMES",
    "/": "DIVIDE",
    "%": "MOD",
    "++": "PLUSPLUS",
    "--": "MINUSMINUS",
    "&": "AND",
    "|": "OR",
    "^": "XOR",
    "~": "NOT",
    "<<": "LSHIFT",
    ">>": "RSHIFT",
    "&&": "LAND",
    "||": "LOR",
    "!": "LNOT",
    "<": "LT",
    ">": "GT",
    "<=": "LE",
    ">=": "GE",
    "==": "EQ",
    "!=": "NE",
    "=": "EQUALS",
    "+=": "PLUSEQUAL",
    "-=": "MINUSEQUAL",
    "*=": "TIMESEQUAL",
    "/=": "DIVEQUAL",
    "%=": "MODEQUAL",
    "&=": "ANDEQUAL",
    "|=": "OREQUAL",
    "^=": "XOREQUAL",
    "<<=": "LSHIFTEQUAL",
    ">>=": "RSHIFTEQUAL",
}
_KEYWORDS = (
    *("auto", "break", "case", "char", "const", "continue", "default", "do", "double", "else", "enum", "extern"),
    *("float", "for", "goto", "if", "inline", "int", "long", "register", "restrict", "return", "short", "signed"),
    *("sizeof", "static", "struct", "switch", "typedef", "typeof", "union", "unsigned", "void", "volatile", "while"),
    *("_Alignas", "_Alignof", "_Bool", "_Generic", "_Noreturn", "_Static_assert", "__builtin_va_arg"),
)
_GNU_SPELLED = ("const", "inline", "restrict", "signed", "typeof", "volatile")
# The terminal and the usual spelling of each reserved word and punctuator.
_FIXED = {
    **{text: (terminal, text) for text, terminal in PUNCTUATORS.items()},
    **{word: (word.upper(), word) for word in _KEYWORDS},
    **{f"__{word}{tail}": (word.upper(), word) for word in _GNU_SPELLED for tail in ("", "__")},
    **dict.fromkeys(("__alignof", "__alignof__"), ("_ALIGNOF", "__alignof__")),
    "__builtin_offsetof": ("OFFSETOF", "__builtin_offsetof"),
}
_TERMINALS = {
    TokenKind.NUMBER: "INT_CONST_DEC",
    TokenKind.CHARACTER: "CHAR_CONST",
    TokenKind.STRING: "STRING_LITERAL",
}
_ASSEMBLY = ("asm", "__asm", "__asm__")
# No instruction, and operands that are plain variables which keep their values: only a hint to an optimiser.
_BARRIER = re.compile(r'(?:_*volatile_*)?\(""(?:[:,]|"[^="]*"(?:\(\w+\))?)*\)')
_UNSUPPORTED = {
    "_Atomic": "atomics are",
    **dict.fromkeys(("_Thread_local", "__thread"), "threads are"),
    **dict.fromkeys(("_Complex", "_Imaginary", "__complex__", "__real__", "__imag__"), "complex numbers are"),
    **dict.fromkeys(_ASSEMBLY, "inline assembly is"),
    **dict.fromkeys(("__int128", "__int128_t", "__uint128_t"), "128-bit integers are"),
    "__label__": "local labels are",
}
_HONOURED_ATTRIBUTES = {"aligned", "packed", "weak"}
# To ignore one of these would change what the program does.
_REFUSED_ATTRIBUTES = {
    *("alias", "cleanup", "constructor", "destructor", "ifunc", "mode", "ms_struct"),
    *("scalar_storage_order", "transparent_union", "vector_size", "weakref"),
}
_SPECIAL_NAMES = {"__attribute__", "__attribute", "__extension__", *_UNSUPPORTED}
_NESTING = {"LPAREN": 1, "LBRACKET": 1, "LBRACE": 1, "RPAREN": -1, "RBRACKET": -1, "RBRACE": -1}
_PACK = re.compile(r"\s*pack\s*\((.*)\)\s*")


@define(eq=False)
class Lexeme:
    type: str
    value: str
    token: Token
    annotations: tuple["Annotation", ...] = ()
    pack: int = 0


@frozen
class Annotation:
    """An attribute whose argument, with its parentheses, is not yet parsed."""

    name: str
    token: Token
    argument: Sequence[Token]


def to_lexemes(tokens: Sequence[Token]) -> list[Lexeme]:
    """The terminals of some tokens, and a last one of type `END`."""
    lexemes: list[Lexeme] = []
    errors: list[Diagnostic] = []
    annotations: tuple[Annotation, ...] = ()
    packs = [0]
    depth = 0
    stream = iter(tokens)
    for token in stream:
        kind, text = token.kind, token.text
        if kind is TokenKind.PRAGMA:
            _follow_pragma(token, packs)
            continue
        if fixed := _FIXED.get(text):
            terminal, text = fixed
            if text == "[" and lexemes and lexemes[-1].value == "[":
                _skip_standard_attributes(lexemes.pop().token, stream)
                depth -= 1
                continue
            depth += _NESTING.get(terminal, 0)
            if depth > MAX_NESTING:
                raise SourceError(token.error(f"brackets are nested more than {MAX_NESTING} deep"))
        elif text in _SPECIAL_NAMES:
            if text in _ASSEMBLY and _BARRIER.fullmatch(_read_assembly(stream)):
                continue
            if text in _UNSUPPORTED:
                errors.append(token.error(f"{_UNSUPPORTED[text]} not supported ('{text}')"))
            elif text != "__extension__":
                annotations += tuple(_read_attributes(token, stream))
            continue
        elif kind is TokenKind.NAME:
            terminal = "ID"
        elif kind in _TERMINALS:
            terminal = _TERMINALS[kind]
        else:
            errors.append(token.error(_stray(text)))
            continue
        lexemes.append(Lexeme(terminal, text, token, annotations, packs[-1]))
        annotations = ()
    if errors:
        raise SourceError(*errors[:MAX_ERRORS])
    return [*lexemes, Lexeme("END", "", just_after(tokens[-1]))]


def just_after(token: Token) -> Token:
    span = Span(token.span.source, token.span.end, token.span.end)
    return Token(TokenKind.OTHER, "", span, token.origin)


def _stray(text: str) -> str:
    if text[0] in "'\"":
        return f"missing terminating {text[0]} character"
    if text[0] in "‘’“”":
        return f"stray curly quote {text[0]} in program; C needs straight quotes"
    return f"stray {text!r} in program"


def _follow_pragma(token: Token, packs: list[int]) -> None:
    if not (match := _PACK.fullmatch(token.text)):
        return
    for word in match[1].replace(" ", "").split(","):
        if word == "push":
            packs.append(packs[-1])
        elif word == "pop":
            packs[:] = packs[:-1] or [0]
        elif word in ("", "0", "1", "2", "4", "8", "16"):
            packs[-1] = int(word or 0)
        elif not word.isidentifier():
            raise SourceError(token.error("'#pragma pack' takes 1, 2, 4, 8 or 16"))


def _read_assembly(stream: Iterator[Token]) -> str:
    """The text up to the end of the next parentheses."""
    texts, depth = [], 0
    for token in stream:
        texts.append(token.text)
        depth += (token.text == "(") - (token.text == ")")
        if depth <= 0 and token.text in (")", ";"):
            break
    return "".join(texts)


def _skip_standard_attributes(opening: Token, stream: Iterator[Token]) -> None:
    """C23's `[[fallthrough]]` and its like change nothing. gcc's own in that form may, so they are refused."""
    for index, token in enumerate(stream):
        if index == 0 and token.kind is not TokenKind.NAME:
            raise SourceError(token.error(f"expected an attribute after '[[', not '{token.text}'"))
        if token.text.strip("_") in _HONOURED_ATTRIBUTES | _REFUSED_ATTRIBUTES:
            raise SourceError(token.error(f"the attribute '{token.text}' is not supported in '[[ ]]'"))
        if token.text == "]":
            break
    if next(stream, opening).text != "]":
        raise SourceError(opening.error("expected ']]' to close '[['"))


def _read_attributes(keyword: Token, stream: Iterator[Token]) -> Iterator[Annotation]:
    """attributes: '(' '(' (name ('(' ... ')')? ','?)* ')' ')'"""
    if [next(stream, keyword).text, next(stream, keyword).text] != ["(", "("]:
        raise SourceError(keyword.error(f"expected '((' after '{keyword.text}'"))
    item: list[Token] = []
    depth = 0
    for token in stream:
        if depth or token.text not in (",", ")"):
            depth += (token.text == "(") - (token.text == ")")
            item.append(token)
            continue
        name = item[0].text.strip("_") if item else ""
        if name in _REFUSED_ATTRIBUTES:
            raise SourceError(item[0].error(f"the attribute '{name}' is not supported"))
        if name in _HONOURED_ATTRIBUTES:
            yield Annotation(name, item[0], item[1:])
        item = []
        if token.text == ")":
            break
    if next(stream, keyword).text != ")":
        raise SourceError(keyword.error(f"expected '))' to close '{keyword.text}'"))

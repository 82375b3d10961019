"""Macro definitions. A body is read once, into the pieces that an expansion puts together."""

from enum import Enum, auto

from attrs import frozen

from turingstack.languages.c.preprocessor.report import Malformed
from turingstack.languages.c.tokens import Token, TokenKind


class Use(Enum):
    LITERAL = auto()
    EXPANDED = auto()  # an argument with its macros replaced
    VERBATIM = auto()  # an argument beside `##`
    OPTIONAL = auto()  # `__VA_OPT__(...)`


@frozen
class Piece:
    use: Use
    token: Token
    argument: int = 0
    pasted: bool = False  # `##` stands before it
    quoted: bool = False  # `#` stands before it, and is its token
    inner: tuple["Piece", ...] = ()


@frozen(eq=False)
class Macro:
    name: str
    parameters: tuple[str, ...] | None = None  # None for a macro without parentheses
    variadic: bool = False  # the last parameter takes all further arguments
    body: tuple[Token, ...] = ()
    pieces: tuple[Piece, ...] = ()
    computed: bool = False  # such as `__LINE__`: the preprocessor supplies the value

    def same_as(self, other: "Macro") -> bool:
        return self._signature() == other._signature()

    def _signature(self) -> object:
        spelling = [(token.text, token.spaced and index > 0) for index, token in enumerate(self.body)]
        return self.parameters, self.variadic, self.computed, spelling


def macro_name(directive: Token, operands: list[Token]) -> Token:
    if not operands or operands[0].kind is not TokenKind.NAME:
        raise Malformed(operands[0] if operands else directive, f"expected a macro name after #{directive.text}")
    return operands[0]


def parse_definition(directive: Token, operands: list[Token]) -> Macro:
    name = macro_name(directive, operands)
    if name.text == "defined":
        raise Malformed(name, "'defined' cannot be the name of a macro")
    parameters, variadic, body = None, False, operands[1:]
    if body and body[0].text == "(" and not body[0].spaced:
        parameters, variadic, body = _parse_parameters(body)
    return Macro(name.text, parameters, variadic, tuple(body), _parse_body(body, parameters, variadic))


def _parse_parameters(tokens: list[Token]) -> tuple[tuple[str, ...], bool, list[Token]]:
    """( )  |  ( name, ... name )  |  the same, ending in `...` or `name...`"""
    close = next((index for index, token in enumerate(tokens) if token.text == ")"), None)
    if close is None:
        raise Malformed(tokens[-1], "expected ')' to end the macro's parameters")
    names: dict[str, None] = {}
    variadic = False
    at = 1
    while close > 1:
        token = tokens[at]
        if token.kind is not TokenKind.NAME and token.text != "...":
            raise Malformed(token, f"expected a parameter name, found '{token.text}'")
        if token.text in names:
            raise Malformed(token, f"duplicate macro parameter '{token.text}'")
        names["__VA_ARGS__" if token.text == "..." else token.text] = None
        if token.text != "..." and tokens[at + 1].text == "...":
            at += 1
        variadic = tokens[at].text == "..."
        if at + 1 == close:
            break
        if variadic or tokens[at + 1].text != ",":
            expected = "')'" if variadic else "',' or ')'"
            raise Malformed(tokens[at + 1], f"expected {expected}, found '{tokens[at + 1].text}'")
        at += 2
    return tuple(names), variadic, tokens[close + 1 :]


def _parse_body(body: list[Token], parameters: tuple[str, ...] | None, variadic: bool) -> tuple[Piece, ...]:
    for edge in body[:1] + body[-1:]:
        if edge.text == "##":
            raise Malformed(edge, "'##' cannot stand at either end of a macro's body")
    positions = {name: index for index, name in enumerate(parameters or ())}
    pieces = []
    at = 0
    while at < len(body):
        first = body[at]
        pasted = at > 0 and body[at - 1].text == "##"
        quoted = first.text == "#" and parameters is not None
        at += 1 + quoted
        text = body[at - 1].text if at <= len(body) else ""
        if text in positions:
            verbatim = quoted or pasted or (at < len(body) and body[at].text == "##")
            pieces.append(Piece(Use.VERBATIM if verbatim else Use.EXPANDED, first, positions[text], pasted, quoted))
        elif text == "__VA_OPT__" and variadic:
            close = _end_of_optional(body, at)
            inner = _parse_body(body[at + 1 : close], parameters, variadic)
            pieces.append(Piece(Use.OPTIONAL, first, len(positions) - 1, pasted, quoted, inner))
            at = close + 1
        elif quoted:
            raise Malformed(first, "expected a macro parameter after '#'")
        elif text != "##":
            pieces.append(Piece(Use.LITERAL, first, pasted=pasted))
    return tuple(pieces)


def _end_of_optional(body: list[Token], start: int) -> int:
    depth = 0
    for index in range(start, len(body)):
        text = body[index].text
        if text == "__VA_OPT__":
            raise Malformed(body[index], "__VA_OPT__ cannot stand inside another")
        depth += (text == "(") - (text == ")")
        if depth <= 0:
            if index > start:
                return index
            break
    raise Malformed(body[start - 1], "expected '(' and a matching ')' after __VA_OPT__")

"""A file as runs of text and directives, with conditionals matched so that a false group is skipped in one move."""

from attrs import define, frozen

from turingstack.languages.c.preprocessor.lexer import lex_lines
from turingstack.languages.c.tokens import Token, TokenKind
from turingstack.source.text import Source

OPENERS = ("if", "ifdef", "ifndef")
ALTERNATIVES = ("elif", "elifdef", "elifndef", "else")


@define
class Directive:
    name: Token
    operands: list[Token]
    group_end: int = 0  # for a conditional, the index of its next alternative or its `#endif`


@frozen
class Text:
    tokens: list[Token]


@frozen(eq=False)
class Outline:
    source: Source
    parts: list[Directive | Text]
    problems: list[tuple[Token, str]]  # conditionals that do not nest


def outline(source: Source) -> Outline:
    parts: list[Directive | Text] = []
    problems: list[tuple[Token, str]] = []
    open_groups: list[Directive] = []
    for line in lex_lines(source):
        if line[0].text != "#" or line[0].kind is not TokenKind.PUNCTUATOR:
            if parts and isinstance(parts[-1], Text):
                parts[-1].tokens.extend(line)
            else:
                parts.append(Text(line))
            continue
        if len(line) == 1:
            continue
        directive = Directive(line[1], line[2:])
        name = directive.name.text
        if name in ALTERNATIVES or name == "endif":
            if not open_groups:
                problems.append((directive.name, f"#{name} without #if"))
                continue
            if name != "endif" and open_groups[-1].name.text == "else":
                problems.append((directive.name, f"#{name} after #else"))
            open_groups.pop().group_end = len(parts)
        if name in OPENERS or name in ALTERNATIVES:
            open_groups.append(directive)
        parts.append(directive)
    for directive in open_groups:
        problems.append((directive.name, f"unterminated #{directive.name.text}: expected #endif"))
        directive.group_end = len(parts)
    return Outline(source, parts, problems)

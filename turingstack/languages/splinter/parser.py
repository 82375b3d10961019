"""Splinter's tokens and grammar."""

from collections.abc import Collection
from typing import Any

from turingstack.languages.splinter import syntax
from turingstack.languages.splinter.types import Type
from turingstack.source.errors import error_at
from turingstack.source.grammar import Grammar, Rules, Token, span_of
from turingstack.source.text import Source, Span

_LARGEST_LITERAL = 2**31 - 1
_KEYWORDS = {
    **dict.fromkeys(("int", "bool", "void"), "BASE"),
    **dict.fromkeys(("true", "false"), "TRUTH"),
    **{word: word.upper() for word in ("list", "if", "else", "while", "for", "return", "output")},
}
_OPERATORS = ("OR", "AND", "EQUALITY", "ORDER", *"|^&+-*/")
_PUNCTUATION = "()[]{},;=!#"
_ADVICE = {  # by the types of the token before a syntax error and of the one at it
    ("ELSE", "IF"): "there is no 'else if': write else { if ... }",
    ("+", "+"): "there is no ++: write += 1",
    ("ORDER", "ORDER"): "there are no shifts",
    ("VARIABLE", "("): "a function's name begins with a capital",
    ("BASE", "["): "a list's type is written as in 'int list'",
}


def parse(source: Source) -> list[syntax.Item]:
    items: list[syntax.Item] = _GRAMMAR.parse(source)
    return items


def _span_of_token(token: Any) -> Span:
    return Span(token.lexer.source, token.lexpos, token.lexpos + len(token.value))


class _Rules(Rules):
    tokens = ("NUMBER", "VARIABLE", "FUNCTION", "OR", "AND", "EQUALITY", "ORDER", "UPDATE", *set(_KEYWORDS.values()))
    literals = _PUNCTUATION + "|^&+-*/"
    spellings = {
        **{kind: f"'{word}'" for word, kind in _KEYWORDS.items()},
        **{mark: f"'{mark}'" for mark in _PUNCTUATION},
        **dict.fromkeys((*_OPERATORS, "UPDATE"), "an operator"),
        **dict.fromkeys(("NUMBER", "TRUTH"), "a literal"),
        "BASE": "a type",
        "VARIABLE": "a variable's name (in lower case)",
        "FUNCTION": "a function's name (with a capital)",
    }
    phrases = {
        "an operator": (*_OPERATORS, "["),
        "an expression": ("NUMBER", "VARIABLE", "FUNCTION", *{*_KEYWORDS.values()} - {"LIST", "ELSE"}, *"([-!#"),
    }
    stray_characters = {
        "%": "the remainder of a by b is a - a / b * b",
        ".": "numbers are integers, and a list's length is #list",
        **dict.fromkeys("\"'", "there are no strings or characters"),
    }

    def advice(self, before: Token | None, found: Token, expected: Collection[str]) -> str:
        if before is None:
            return ""
        if before.type == "}" and ";" in expected and "[" in expected and found.type in self.phrases["an expression"]:
            return "an 'if' or a loop needs a ';' after its '}' when more follows"
        if found.type == ";" and {*expected} == {"="}:
            return "a variable is declared with its first value"
        return _ADVICE.get((before.type, found.type), "")

    t_ignore = " \t\r\n"
    t_ignore_LINE_COMMENT = r"//[^\n]*"
    t_FUNCTION = r"[A-Z][A-Za-z0-9_]*"
    t_OR = r"\|\|"
    t_AND = r"&&"
    t_EQUALITY = r"==|!=|<>"
    t_ORDER = r"[<>]=?"
    t_UPDATE = r"[-+*/]="

    def t_block_comment(self, token: Any) -> None:
        r"/\*"
        end = token.lexer.lexdata.find("*/", token.lexer.lexpos)
        if end < 0:
            raise error_at(_span_of_token(token), "this comment is never closed")
        token.lexer.lexpos = end + 2

    def t_end_of_program(self, token: Any) -> None:
        r"~"
        token.lexer.lexpos = len(token.lexer.lexdata)

    def t_NUMBER(self, token: Any) -> Any:
        r"[0-9]+"
        digits = token.value.lstrip("0") or "0"
        if len(digits) > len(str(_LARGEST_LITERAL)) or int(digits) > _LARGEST_LITERAL:
            raise error_at(_span_of_token(token), f"this literal is too large: the largest is {_LARGEST_LITERAL}")
        token.value = int(digits)
        return token

    def t_VARIABLE(self, token: Any) -> Any:
        r"[a-z][A-Za-z0-9_]*"
        token.type = _KEYWORDS.get(token.value, "VARIABLE")
        return token

    start = "items"
    precedence = (
        ("right", "RETURN", "OUTPUT", "=", "UPDATE"),
        ("left", "OR"),
        ("left", "AND"),
        ("left", "|"),
        ("left", "^"),
        ("left", "&"),
        ("left", "EQUALITY"),
        ("left", "ORDER"),
        ("left", "+", "-"),
        ("left", "*", "/"),
        ("right", "!", "#"),
        ("left", "["),
    )

    def p_first_of_several(self, p: Any) -> None:
        """items : item
        parameters : parameter
        arguments : expression
        sequence : expression"""
        p[0] = [p[1]]

    def p_next_of_several(self, p: Any) -> None:
        """items : items item
        parameters : parameters ',' parameter
        arguments : arguments ',' expression
        sequence : sequence ';' expression"""
        p[0] = p[1]
        p[0].append(p[len(p) - 1])

    def p_none(self, p: Any) -> None:
        """any_parameters :
        any_arguments :
        body :"""
        p[0] = ()

    def p_some(self, p: Any) -> None:
        """any_parameters : parameters
        any_arguments : arguments
        body : sequence
             | sequence ';'"""
        p[0] = tuple(p[1])

    def p_as_it_is(self, p: Any) -> None:
        """item : function
             | function ';'
             | declaration ';'
        expression : declaration
                   | target %prec RETURN"""
        p[0] = p[1]

    def p_enclosed(self, p: Any) -> None:
        """block : '{' body '}'
        expression : '(' expression ')'"""
        p[0] = p[2]

    def p_function(self, p: Any) -> None:
        """function : type FUNCTION '(' any_parameters ')' '{' body '}'"""
        p[0] = syntax.Function(span_of(p, 2), p[1], p[2], p[4], p[7], span_of(p, 8))

    def p_parameter(self, p: Any) -> None:
        """parameter : type VARIABLE"""
        p[0] = syntax.Parameter(span_of(p, 2), p[1], p[2])

    def p_type(self, p: Any) -> None:
        """type : BASE
        | type LIST"""
        p[0] = Type(p[1]) if len(p) == 2 else p[1].list

    def p_declaration(self, p: Any) -> None:
        """declaration : type VARIABLE '=' expression"""
        p[0] = syntax.Declaration(span_of(p, 2), p[1], p[2], p[4])

    def p_number(self, p: Any) -> None:
        """expression : NUMBER"""
        p[0] = syntax.Literal(span_of(p, 1), p[1])

    def p_truth(self, p: Any) -> None:
        """expression : TRUTH"""
        p[0] = syntax.Literal(span_of(p, 1), p[1] == "true")

    def p_name(self, p: Any) -> None:
        """target : VARIABLE"""
        p[0] = syntax.Name(span_of(p, 1), p[1])

    def p_index(self, p: Any) -> None:
        """target : expression '[' expression ']'"""
        p[0] = syntax.Index(span_of(p, 2), p[1], p[3])

    def p_list(self, p: Any) -> None:
        """expression : '[' any_arguments ']'"""
        p[0] = syntax.ListOf(span_of(p, 1), p[2])

    def p_call(self, p: Any) -> None:
        """expression : FUNCTION '(' any_arguments ')'"""
        p[0] = syntax.Call(span_of(p, 1), p[1], p[3])

    def p_unary(self, p: Any) -> None:
        """expression : '-' expression
        | '!' expression
        | '#' expression"""
        p[0] = syntax.Unary(span_of(p, 1), p[1], p[2])

    def p_binary(self, p: Any) -> None:
        """expression : expression OR expression
        | expression AND expression
        | expression '|' expression
        | expression '^' expression
        | expression '&' expression
        | expression EQUALITY expression
        | expression ORDER expression
        | expression '+' expression
        | expression '-' expression
        | expression '*' expression
        | expression '/' expression"""
        p[0] = syntax.Binary(span_of(p, 2), p[2], p[1], p[3])

    def p_assignment(self, p: Any) -> None:
        """expression : target '=' expression
        | target UPDATE expression"""
        p[0] = syntax.Assignment(span_of(p, 2), p[1], p[2].removesuffix("="), p[3])

    def p_if(self, p: Any) -> None:
        """expression : IF expression block
        | IF expression block ELSE block"""
        p[0] = syntax.If(span_of(p, 1), p[2], p[3], p[5] if len(p) > 4 else ())

    def p_while(self, p: Any) -> None:
        """expression : WHILE expression block"""
        p[0] = syntax.Loop(span_of(p, 1), None, p[2], p[3])

    def p_for(self, p: Any) -> None:
        """expression : FOR '(' expression ';' expression ';' expression ')' block"""
        p[0] = syntax.Loop(span_of(p, 1), p[3], p[5], (*p[9], p[7]))

    def p_return(self, p: Any) -> None:
        """expression : RETURN
        | RETURN expression"""
        p[0] = syntax.Return(span_of(p, 1), p[2] if len(p) > 2 else None)

    def p_output(self, p: Any) -> None:
        """expression : OUTPUT expression"""
        p[0] = syntax.Output(span_of(p, 1), p[2])


_GRAMMAR = Grammar(_Rules)

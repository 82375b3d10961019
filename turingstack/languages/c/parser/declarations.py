"""Declarations, with their attributes and initialisers."""

from collections.abc import Callable
from typing import Any

from pycparser import c_ast

from turingstack.languages.c.lexemes import just_after, to_lexemes
from turingstack.languages.c.parser.expressions import ExpressionParser
from turingstack.languages.c.parser.nodes import Node, innermost_declarator
from turingstack.languages.c.tokens import Token
from turingstack.source.errors import SourceError

_TYPE_KEYWORDS = (
    "VOID",
    "CHAR",
    "SHORT",
    "INT",
    "LONG",
    "FLOAT",
    "DOUBLE",
    "SIGNED",
    "UNSIGNED",
    "STRUCT",
    "UNION",
    "ENUM",
)


class DeclarationParser(ExpressionParser):
    # Attributes

    def _take_attributes(self, start: int) -> list[Node]:
        """Those from a terminal up to the next one that no inner rule has taken."""
        attributes = []
        for lexeme in self._lexemes[start : self._index + 1]:
            for annotation in lexeme.annotations:
                argument = None
                if annotation.argument:
                    inner = type(self)(to_lexemes(annotation.argument), self._dialect)
                    inner._scope_stack = self._scope_stack
                    argument = inner._parse_primary_expression()
                attributes.append(c_ast.Attribute(annotation.name, None, argument, annotation.token))
            lexeme.annotations = ()
        return attributes

    def _parse_attribute_specifier_sequence(self) -> list[Node]:
        return []

    def _parse_tagged(self, rule: Callable[[], Node]) -> Node:
        start = self._index
        node = rule()
        if self._lexemes[self._index - 1].type == "RBRACE":
            node.attributes = self._take_attributes(start + 1)
            node.attributes.append(c_ast.Attribute("pack", None, self._lexemes[self._index - 1].pack))
            if self._peek_type() in _TYPE_KEYWORDS:
                self._expected(f"';' after the {self._lexemes[start].value}", after_previous=True)
        return node

    def _parse_struct_or_union_specifier(self) -> Node:
        return self._parse_tagged(super()._parse_struct_or_union_specifier)

    def _parse_enum_specifier(self) -> Node:
        return self._parse_tagged(super()._parse_enum_specifier)

    # Declarations

    def _parse_specifiers(self, *, allow_storage_and_function: bool) -> tuple[Any, bool, Token]:
        """A declaration without a type specifier gets an empty one: old C's implicit `int`."""
        start, first = self._index, self._here
        spec, saw_type, _ = super()._parse_specifiers(allow_storage_and_function=allow_storage_and_function)
        if not saw_type:
            self._refuse_unknown_type()
            if spec is None and (not allow_storage_and_function or len(self._scope_stack) > 1):
                self._expected("a type")
            spec = self._add_declaration_specifier(spec, c_ast.IdentifierType([], first), "type")
        spec["attributes"] = self._take_attributes(start)
        return spec, True, first

    def _parse_external_declaration(self) -> list[Node]:
        if not self._starts_declaration() and self._peek_type() not in ("ID", "_STATIC_ASSERT"):
            self._expected("a declaration")
        return self._parse_declaration()

    def _parse_declaration(self) -> list[Node]:
        """declaration: specifiers (declarator ('=' initializer)? ','?)* ';' | function_definition | static_assert"""
        if self._peek_type() == "_STATIC_ASSERT":
            return [self._parse_static_assert()]
        spec, _, first = self._parse_specifiers(allow_storage_and_function=True)
        if self._accept("SEMI"):
            return [self._declare(spec, c_ast.TypeDecl(None, None, None, None, first), self._index)]
        declarations: list[Node] = []
        while not declarations or self._accept("COMMA"):
            start = self._index
            declarator = self._parse_declarator()
            if not declarations and self._starts_function_body(declarator):
                if len(self._scope_stack) > 1:
                    raise SourceError(declarator.coord.error("a function cannot be defined inside another"))
                innermost_declarator(declarator).attributes = spec["attributes"] + self._take_attributes(start)
                return [self._parse_function_definition(spec, declarator)]
            node = self._declare(spec, declarator, start)
            is_typedef = isinstance(node, c_ast.Typedef)
            self._scope_stack[-1][node.name] = is_typedef
            if equals := self._accept("EQUALS"):
                if is_typedef:
                    raise SourceError(equals.token.error("a typedef cannot be initialised"))
                node.init = self._parse_initializer()
            declarations.append(node)
        self._expect("SEMI")
        return declarations

    def _starts_function_body(self, declarator: Node) -> bool:
        if not isinstance(declarator, c_ast.FuncDecl):
            return False
        old_style = declarator.args is not None and isinstance(declarator.args.params[0], c_ast.ID)
        return self._peek_type() == "LBRACE" or (old_style and self._starts_declaration())

    def _declare(self, spec: Any, declarator: Node, start: int, width: Node = None) -> Node:
        inner = innermost_declarator(declarator)
        inner.attributes = spec["attributes"] + self._take_attributes(start)
        if "typedef" in spec["storage"]:
            if spec["alignment"] or spec["function"]:
                raise SourceError(inner.coord.error("a typedef cannot be '_Alignas', 'inline' or '_Noreturn'"))
            node = c_ast.Typedef(None, spec["qual"], spec["storage"], declarator, inner.coord)
        else:
            common = (spec["qual"], spec["alignment"], spec["storage"], spec["function"])
            node = c_ast.Decl(None, *common, declarator, None, width, inner.coord)
        return self._fix_decl_name_type(node, spec["type"])

    def _parse_struct_declaration(self) -> list[Node]:
        """struct_declaration: specifiers (declarator? (':' constant)? ','?)* ';' | static_assert"""
        if self._peek_type() == "_STATIC_ASSERT":
            return [self._parse_static_assert()]
        if semicolon := self._accept("SEMI"):
            self._dialect.tolerate(semicolon.token, "extra ';' among the members")
            return []
        spec, _, _ = self._parse_specifiers(allow_storage_and_function=False)
        members: list[Node] = []
        while not members or self._accept("COMMA"):
            start = self._index
            unnamed = self._peek_type() == "COLON" or (self._peek_type() == "SEMI" and not members)
            declarator = c_ast.TypeDecl(None, None, None, None, self._here) if unnamed else self._parse_declarator()
            width = self._parse_constant_expression() if self._accept("COLON") else None
            members.append(self._declare(spec, declarator, start, width))
        if self._peek_type() == "RBRACE":
            self._dialect.tolerate(just_after(self._lexemes[self._index - 1].token), "expected ';' before '}'")
        else:
            self._expect("SEMI")
        return members

    def _parse_identifier_list(self) -> Node:
        self._refuse_unknown_type()
        if self._peek_type() != "ID":
            self._expected("a parameter or ')'")
        return super()._parse_identifier_list()

    def _parse_parameter_declaration(self) -> Node:
        if not self._starts_declaration():
            self._refuse_unknown_type()
            self._expected("a parameter's type")
        first = self._here
        node = super()._parse_parameter_declaration()
        node.coord = node.coord or first
        return node

    def _build_parameter_declaration(self, spec: Any, decl: Node, spec_coord: Token) -> Node:
        declarator = decl or c_ast.TypeDecl(None, None, None, None)
        innermost_declarator(declarator).coord = spec_coord
        return self._declare(spec, declarator, self._index)

    def _parse_designator(self) -> Node:
        """designator: '[' constant ('...' constant)? ']' | '.' name"""
        if bracket := self._accept("LBRACKET"):
            bounds = self._parse_range()
            self._expect("RBRACKET")
            return c_ast.ArrayDesignator(bounds, bracket.token)
        return super()._parse_designator()

    def _parse_range(self) -> tuple[Node, Node]:
        low = self._parse_constant_expression()
        return low, self._parse_constant_expression() if self._accept("ELLIPSIS") else low

    def _parse_initializer(self) -> Node:
        first = self._here
        node = super()._parse_initializer()
        if isinstance(node, c_ast.InitList):
            node.coord = first
        return node

"""Statements and blocks."""

from pycparser import c_ast

from turingstack.languages.c.parser.declarations import DeclarationParser
from turingstack.languages.c.parser.nodes import Node


class StatementParser(DeclarationParser):
    def _parse_compound_statement(self, *, new_scope: bool = True) -> Node:
        """The block's last item is an empty statement at its closing brace."""
        node = super()._parse_compound_statement(new_scope=new_scope)
        node.block_items = [*(node.block_items or ()), c_ast.EmptyStatement(self._lexemes[self._index - 1].token)]
        return node

    def _parse_block_item(self) -> list[Node]:
        return self._recovering(self._parse_declaration_or_statement)

    def _parse_declaration_or_statement(self) -> list[Node]:
        if self._peek_type() == "_STATIC_ASSERT" or (self._starts_declaration() and not self._starts_label()):
            return self._parse_declaration()
        self._refuse_unknown_type(["ID"])
        return [self._parse_statement()]

    def _starts_label(self) -> bool:
        return self._peek_type() in ("ID", "TYPEID") and self._peek_type(2) == "COLON"

    def _parse_statement(self) -> Node:
        if self._starts_label():
            return self._parse_labeled_statement()
        if self._peek_type() == "GOTO" and self._peek_type(2) == "TIMES":
            keyword, _ = self._advance(), self._advance()
            address = self._parse_expression()
            self._expect("SEMI")
            return c_ast.Goto(address, keyword.token)
        return super()._parse_statement()

    def _parse_labeled_statement(self) -> Node:
        """labeled_statement: (name | 'case' constant ('...' constant)? | 'default') ':' statement"""
        label = self._advance()
        bounds = self._parse_range() if label.type == "CASE" else None
        self._expect("COLON")
        if self._peek_type() == "RBRACE" or (self._starts_declaration() and not self._starts_label()):
            if self._peek_type() in ("STRUCT", "UNION") and "LBRACE" in (self._peek_type(2), self._peek_type(3)):
                self._dialect.tolerate(self._here, "a label stands before the definition of a type")
            statement = c_ast.EmptyStatement(label.token)
        else:
            statement = self._parse_statement()
        if label.type == "CASE":
            return c_ast.Case(bounds, [statement], label.token)
        if label.type == "DEFAULT":
            return c_ast.Default([statement], label.token)
        return c_ast.Label(label.value, statement, label.token)

    def _parse_expression_statement(self) -> Node:
        if self._peek_type() != "SEMI" and not self._starts_expression():
            self._expected("a statement")
        return super()._parse_expression_statement()

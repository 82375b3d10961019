"""Parses tokens into pycparser's syntax tree.

The grammar is pycparser's. This subclass feeds it our tokens, so that every node's `coord` is a `Token`; says what
was expected; goes on after an error; and adds GNU's extensions. It accepts more than C does and leaves the rest to
the checker.
"""

from collections.abc import Callable, Sequence
from typing import Any, NoReturn

from attrs import frozen
from pycparser import c_ast, c_parser

from turingstack.languages.c.dialect import Dialect
from turingstack.languages.c.lexemes import PUNCTUATORS, Lexeme, just_after, missing_header, to_lexemes
from turingstack.languages.c.tokens import Token
from turingstack.source.errors import Diagnostic, SourceError

MAX_ERRORS = 20
INFERRED_TYPE = "__auto_type"

Node = Any  # pycparser's nodes have no annotations

_SPELLINGS = {terminal: f"'{text}'" for text, terminal in PUNCTUATORS.items()} | {"ID": "an identifier"}
# pycparser's complaints that concern the next token, and what should have stood there.
_EXPECTATIONS = {
    "Invalid expression": "an expression",
    "Invalid declarator": "an identifier or '('",
    "Invalid abstract declarator": "'(' or '['",
    "Invalid declaration": "a declaration",
    "Invalid specifier list": "a type",
    "Missing type in declaration": "a type",
    "Invalid function definition": "'{'",
    "Invalid struct/union declaration": "a tag or '{'",
}
_REWORDINGS = {
    "Invalid struct reference": "expected the name of a member",
    "Invalid multiple types specified": "two or more types in one declaration",
    "Invalid typedef": "a function definition cannot be a typedef",
}
_CONSTANTS = ("INT_CONST_DEC", "CHAR_CONST")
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
_CLOSERS = ("COMMA", "RBRACE", "RPAREN", "RBRACKET", "SEMI")


@frozen
class Skipped:
    """Stands in the tree for a statement or declaration with a syntax error, so that the rest can be checked."""

    coord: Token
    errors: Sequence[Diagnostic]
    names: frozenset[str] = frozenset()  # that it may have declared
    spoils_the_rest: bool = False  # it may have defined a struct, or the braces may be out of step


def parse(tokens: Sequence[Token], dialect: Dialect) -> tuple[list[Node], list[Diagnostic]]:
    """The external declarations of a translation unit, and its syntax errors."""
    return _Parser(to_lexemes(tokens), dialect).parse_unit() if tokens else ([], [])


def innermost_declarator(node: Node) -> Node:
    """The `TypeDecl` that has the declared name, its attributes and the specified type."""
    while not isinstance(node, c_ast.TypeDecl):
        node = node.type
    return node


class _Parser(c_parser.CParser):  # type: ignore[misc]
    def __init__(self, lexemes: list[Lexeme], dialect: Dialect) -> None:
        super().__init__()
        self._dialect = dialect
        self._scope_stack = [{"__builtin_va_list": True, INFERRED_TYPE: True}]
        self._lexemes = [*lexemes, lexemes[-1], lexemes[-1]]  # to look three ahead is always safe
        self._index = 0
        self._errors: list[Diagnostic] = []
        self._type_names: dict[int, tuple[Any, int]] = {}

    def parse_unit(self) -> tuple[list[Node], list[Diagnostic]]:
        declarations = []
        while self._peek_type() and len(self._errors) < MAX_ERRORS:
            if not self._accept("SEMI"):
                declarations += self._recovering(self._parse_external_declaration)
        return declarations, self._errors

    # Tokens

    def _peek(self, k: int = 1) -> Lexeme | None:
        lexeme = self._lexemes[self._index + k - 1]
        if lexeme.type in ("ID", "TYPEID"):
            lexeme.type = "TYPEID" if self._is_type_in_scope(lexeme.value) else "ID"
        return None if lexeme.type == "END" else lexeme

    def _peek_type(self, k: int = 1) -> str | None:
        lexeme = self._peek(k)
        return lexeme.type if lexeme else None

    def _advance(self) -> Lexeme:
        lexeme = self._peek() or self._expected("more")
        self._index += 1
        return lexeme

    def _accept(self, token_type: str) -> Lexeme | None:
        lexeme = self._lexemes[self._index]
        if lexeme.type != token_type:
            return None
        self._index += 1
        return lexeme

    def _expect(self, token_type: str) -> Lexeme:
        found = self._peek_type()
        if found != token_type and (found, token_type) != ("TYPEID", "ID"):
            spelling = _SPELLINGS.get(token_type, f"'{token_type.lower()}'")
            diagnostic = self._expectation(spelling, after_previous=token_type in _CLOSERS)
            if token_type != "SEMI" or not self._starts_line() or not self._may_follow_semicolon():
                raise SourceError(diagnostic)
            self._errors.append(diagnostic)  # and go on as if it were there
            return self._lexemes[self._index]
        return self._advance()

    def _may_follow_semicolon(self) -> bool:
        found = self._peek_type()
        return found != "LBRACE" and (
            found in ("RBRACE", "ELSE") or self._starts_statement() or self._starts_declaration()
        )

    def _mark(self) -> int:
        return self._index

    def _reset(self, mark: int) -> None:
        self._index = mark

    def _tok_coord(self, tok: Lexeme) -> Token:
        return tok.token

    @property
    def _here(self) -> Token:
        return self._lexemes[self._index].token

    # Errors

    def _expected(self, what: str, after_previous: bool = False) -> NoReturn:
        raise SourceError(self._expectation(what, after_previous))

    def _expectation(self, what: str, after_previous: bool) -> Diagnostic:
        token = self._here
        message = f"expected {what} " + (f"before '{token.text}'" if token.text else "at end of input")
        if after_previous and self._starts_line():
            token = just_after(self._lexemes[self._index - 1].token)
        return token.error(message)

    def _parse_error(self, msg: str, coord: object) -> NoReturn:
        if msg in _EXPECTATIONS:
            self._refuse_unknown_type()
            self._expected(_EXPECTATIONS[msg])
        token = coord if isinstance(coord, Token) else self._here
        raise SourceError(token.error(_REWORDINGS.get(msg, msg[0].lower() + msg[1:])))

    def _refuse_unknown_type(self, followers: Sequence[str] = ("ID", "TIMES")) -> None:
        if self._peek_type() == "ID" and self._peek_type(2) in followers:
            name = self._here.text
            raise SourceError(self._here.error(f"unknown type name '{name}'{missing_header(name)}"))

    def _recovering(self, rule: Callable[[], list[Node]]) -> list[Node]:
        """Apply a rule; after an error in it, skip to the end of its statement or declaration."""
        start, scopes, known_errors = self._index, len(self._scope_stack), len(self._errors)
        is_declaration = self._starts_declaration()
        try:
            nodes = rule()
            mended = self._errors[known_errors:]
            return [*nodes, Skipped(self._here, mended)] if mended else nodes
        except SourceError as error:
            if not self._errors or self._peek():
                self._errors += error.diagnostics
        del self._scope_stack[scopes:]
        self._skip_from(start)
        skipped = self._lexemes[start : self._index]
        kinds = {lexeme.type for lexeme in skipped}
        if "TYPEDEF" in kinds and [lexeme.type for lexeme in skipped[-2:]] == ["ID", "SEMI"]:
            self._scope_stack[-1][skipped[-2].value] = True
        spoils = ("LBRACE" in kinds and not kinds.isdisjoint(("STRUCT", "UNION"))) or (
            scopes == 1 and not is_declaration
        )
        names = frozenset(lexeme.value for lexeme in skipped if lexeme.type in ("ID", "TYPEID"))
        return [Skipped(self._lexemes[start].token, self._errors[known_errors:], names, spoils)]

    def _starts_line(self) -> bool:
        return self._index > 0 and self._lexemes[self._index - 1].token.place != self._here.place

    def _skip_from(self, start: int) -> None:
        failure, self._index = self._index, start
        depth = parentheses = 0
        while (found := self._peek_type()) and not (found == "RBRACE" and depth == 0 and self._index > start):
            self._index += 1
            depth += (found == "LBRACE") - (found == "RBRACE")
            parentheses += (found == "LPAREN") - (found == "RPAREN")
            in_loop_heading = parentheses > 0 and self._lexemes[start].type == "FOR"
            ended = found == "RBRACE" or (found == "SEMI" and not in_loop_heading)
            if ended and depth <= 0 and self._index > failure and self._peek_type() != "ELSE":
                break

    # Names. The checker reports clashes.

    def _add_typedef_name(self, name: str, coord: Token) -> None:
        self._scope_stack[-1][name] = True

    def _add_identifier(self, name: str, coord: Token) -> None:
        self._scope_stack[-1][name] = False

    # Attributes

    def _take_attributes(self, start: int) -> list[Node]:
        """Those from a terminal up to the next one that no inner rule has taken."""
        attributes = []
        for lexeme in self._lexemes[start : self._index + 1]:
            for annotation in lexeme.annotations:
                argument = None
                if annotation.argument:
                    inner = _Parser(to_lexemes(annotation.argument), self._dialect)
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

    # Statements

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

    # Expressions. An operation's coordinate is its operator.

    def _parse_assignment_expression(self) -> Node:
        if self._lexemes[self._index].type in _CONSTANTS and self._lexemes[self._index + 1].type in _CLOSERS:
            return self._parse_constant()  # large tables are made of these
        target = self._parse_conditional_expression()
        if not self._is_assignment_op():
            return target
        operator = self._advance()
        return c_ast.Assignment(operator.value, target, self._parse_assignment_expression(), operator.token)

    def _parse_conditional_expression(self) -> Node:
        """conditional: binary ('?' expression? ':' conditional)?"""
        condition = self._parse_binary_expression()
        if not (operator := self._accept("CONDOP")):
            return condition
        if_true = None if self._peek_type() == "COLON" else self._parse_expression()
        self._expect("COLON")
        return c_ast.TernaryOp(condition, if_true, self._parse_conditional_expression(), operator.token)

    def _parse_binary_expression(self, min_prec: int = 0) -> Node:
        left = self._parse_cast_expression()
        while (precedence := c_parser._BINARY_PRECEDENCE.get(self._lexemes[self._index].type, -1)) >= min_prec:
            operator = self._advance()
            left = c_ast.BinaryOp(operator.value, left, self._parse_binary_expression(precedence + 1), operator.token)
        return left

    def _parse_unary_expression(self) -> Node:
        lexeme = self._lexemes[self._index]
        if lexeme.type == "LAND" and self._peek_type(2) == "ID":
            self._advance()
            return c_ast.UnaryOp("&&", self._parse_identifier(), lexeme.token)
        if lexeme.type == "_ALIGNOF":
            lexeme.type = "SIZEOF"  # GNU C allows the same operands; the spelling tells them apart
        node = super()._parse_unary_expression()
        if isinstance(node, c_ast.UnaryOp) and node.op == lexeme.value:
            node.coord = lexeme.token
        return node

    def _try_parse_paren_type_name(self) -> Any:
        """Remembered, since the grammar backs up over these and attributes can be taken only once."""
        start = self._index
        if self._lexemes[start].type != "LPAREN":
            return None
        if start not in self._type_names:
            result = super()._try_parse_paren_type_name()
            self._type_names[start] = (result, self._index)
        result, self._index = self._type_names[start]
        return result

    def _parse_primary_expression(self) -> Node:
        if self._here.text != "__builtin_types_compatible_p":
            node = super()._parse_primary_expression()
            # Wrapped, a statement expression is not taken for a block where it stands as a statement.
            return c_ast.ExprList([node], node.coord) if isinstance(node, c_ast.Compound) else node
        name = self._parse_identifier()
        self._expect("LPAREN")
        left = self._parse_type_name()
        self._expect("COMMA")
        right = self._parse_type_name()
        self._expect("RPAREN")
        return c_ast.FuncCall(name, c_ast.ExprList([left, right]), name.coord)

    def _parse_constant(self) -> Node:
        lexeme = self._advance()
        return c_ast.Constant("char" if lexeme.type == "CHAR_CONST" else "number", lexeme.token, lexeme.token)

    def _parse_unified_string_literal(self) -> Node:
        tokens = []
        while lexeme := self._accept("STRING_LITERAL"):
            tokens.append(lexeme.token)
        return c_ast.Constant("string", tokens, tokens[0]) if tokens else self._expected("a string")

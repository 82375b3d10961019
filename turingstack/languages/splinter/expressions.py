"""Checks the expressions of one function or initialiser, and resolves their names."""

from collections.abc import Callable
from functools import reduce
from operator import or_

from turingstack.languages.splinter import syntax, tree
from turingstack.languages.splinter.tree import Effect
from turingstack.languages.splinter.types import ANY, BOOL, INT, VOID, Type, common_type
from turingstack.source.errors import error_at
from turingstack.source.limits import MAX_NESTED_UPDATES, MAX_STATEMENT_NESTING
from turingstack.source.terminal import counted, quoted

_OPERATORS = {  # the operands' type and the result's
    **dict.fromkeys("+-*/&|^", (INT, INT)),
    **dict.fromkeys(("<", "<=", ">", ">="), (INT, BOOL)),
    **dict.fromkeys(("&&", "||"), (BOOL, BOOL)),
}
_MIRRORED = {">": "<", ">=": "<="}


def check_not_void(declaration: syntax.Declaration | syntax.Parameter) -> None:
    if declaration.type == VOID:
        raise error_at(declaration.span, f"{quoted(declaration.name)} cannot be void")


def _effects(*parts: tree.Expression | None, own: Effect = Effect.NONE) -> Effect:
    return reduce(or_, (part.effects for part in parts if part is not None), own)


def _type_of(block: tree.Block) -> Type:
    return block[-1].type if block else VOID


class ExpressionChecker:
    def __init__(
        self, find_global: Callable[[str], tree.Function | tree.Variable | None], function: tree.Function | None
    ) -> None:
        self.callees: list[tree.Function] = []
        self.has_return = False
        self._find_global, self._function = find_global, function
        self._locals: list[tree.Variable] = []
        self._by_name: dict[str, list[tree.Variable]] = {}
        self._depth = self._nested_updates = 0
        for parameter in function.parameters if function else ():
            self._declare(parameter)

    def block(self, block: syntax.Block) -> tree.Block:
        outer = len(self._locals)
        checked = tuple([self._check(node) for node in block])
        while len(self._locals) > outer:
            self._by_name[self._locals.pop().name].pop()
        return checked

    def expect(self, node: syntax.Expression, wanted: Type, role: str) -> tree.Expression:
        checked = self._value(node, role)
        if common_type(checked.type, wanted) is None:
            hint = ""
            if isinstance(node, syntax.If) and checked.type == VOID:
                hint = "; an 'if' has a value only with an 'else', and with one type in both branches"
            raise error_at(node.span, f"{role} must be {wanted}, not {checked.type}{hint}")
        return checked

    def _value(self, node: syntax.Expression, role: str) -> tree.Expression:
        if isinstance(node, syntax.Return):
            raise error_at(node.span, f"'return' cannot be {role}")
        return self._check(node)

    def _declare(self, variable: tree.Variable) -> None:
        self._locals.append(variable)
        self._by_name.setdefault(variable.name, []).append(variable)

    def _variable(self, node: syntax.Name) -> tree.Variable:
        shadowing = self._by_name.get(node.name)
        variable = shadowing[-1] if shadowing else self._find_global(node.name)
        if not isinstance(variable, tree.Variable):
            raise error_at(node.span, f"unknown variable {quoted(node.name)}")
        return variable

    def _check(self, node: syntax.Expression) -> tree.Expression:
        if self._depth >= MAX_STATEMENT_NESTING:
            raise error_at(node.span, f"the nesting here is over the limit of {MAX_STATEMENT_NESTING:,} levels")
        self._depth += 1
        checked = self._check_by_kind(node)
        self._depth -= 1
        return checked

    def _check_by_kind(self, node: syntax.Expression) -> tree.Expression:
        span = node.span
        match node:
            case syntax.Literal():
                return tree.Constant(span, BOOL if isinstance(node.value, bool) else INT, int(node.value))
            case syntax.Name():
                variable = self._variable(node)
                # An initialiser may reach a global before its definition, which fails.
                effects = Effect.NONE if variable.position is None else Effect.CONTROL
                return tree.Read(span, variable.type, variable, effects=effects)
            case syntax.Index():
                sequence, index = self._cell(node)
                effects = _effects(sequence, index, own=Effect.CONTROL)
                return tree.ReadCell(span, sequence.type.element, sequence, index, effects=effects)
            case syntax.Binary():
                return self._binary(node)
            case syntax.Unary():
                return self._unary(node)
            case syntax.ListOf():
                return self._list(node)
            case syntax.Call():
                return self._call(node)
            case syntax.Declaration():
                check_not_void(node)
                value = self.expect(node.value, node.type, f"the value of {quoted(node.name)}")
                self._declare(variable := tree.Variable(node.name, node.type))
                return tree.Declare(span, node.type, variable, value, effects=value.effects | Effect.LOCALS)
            case syntax.Assignment():
                return self._assignment(node)
            case syntax.If():
                condition = self.expect(node.condition, BOOL, "a condition")
                then, otherwise = self.block(node.then), self.block(node.otherwise)
                type = common_type(_type_of(then), _type_of(otherwise)) or VOID
                return tree.If(span, type, condition, then, otherwise, effects=_effects(condition, *then, *otherwise))
            case syntax.Loop():
                return self._loop(node)
            case syntax.Return():
                return self._return(node)
            case syntax.Output():
                row = self.expect(node.row, INT.list, "an output row")
                return tree.Output(span, INT.list, row, effects=row.effects | Effect.CONTROL)
        raise AssertionError(node)

    def _cell(self, node: syntax.Index) -> tuple[tree.Expression, tree.Expression]:
        return self.expect(node.sequence, ANY.list, "what is indexed"), self.expect(node.index, INT, "an index")

    def _unary(self, node: syntax.Unary) -> tree.Expression:
        wanted = {"-": INT, "!": BOOL, "#": ANY.list}[node.operator]
        operand = self.expect(node.operand, wanted, f"the operand of '{node.operator}'")
        if node.operator == "#":
            return tree.Length(node.span, INT, operand, effects=operand.effects)
        if node.operator == "!":
            return tree.Not(node.span, BOOL, operand, effects=operand.effects)
        if isinstance(operand, tree.Constant):
            return tree.Constant(node.span, INT, -operand.value)
        return tree.Binary(node.span, INT, "-", tree.Constant(node.span, INT, 0), operand, effects=operand.effects)

    def _binary(self, node: syntax.Binary) -> tree.Expression:
        operator, role = node.operator, f"an operand of '{node.operator}'"
        if operator not in _OPERATORS:
            left, right, result = self._value(node.left, role), self._value(node.right, role), BOOL
            if common_type(left.type, right.type) not in (INT, BOOL, ANY):
                cause = f"'{operator}' compares two ints or two bools, not {left.type} and {right.type}"
                raise error_at(node.span, cause)
            operator = operator.replace("<>", "!=")
        else:
            wanted, result = _OPERATORS[operator]
            first, second = (node.right, node.left) if operator in _MIRRORED else (node.left, node.right)
            left, right = self.expect(first, wanted, role), self.expect(second, wanted, role)
            operator = _MIRRORED.get(operator, operator)
        effects = _effects(left, right, own=Effect.CONTROL if operator == "/" else Effect.NONE)
        return tree.Binary(node.span, result, operator, left, right, effects=effects)

    def _list(self, node: syntax.ListOf) -> tree.Expression:
        elements, shared = [], ANY
        for each in node.elements:
            elements.append(element := self._value(each, "an element"))
            if (common := common_type(shared, element.type)) is None:
                raise error_at(each.span, f"a list's elements share one type: this is {element.type}, not {shared}")
            shared = common
        return tree.ListOf(node.span, shared.list, tuple(elements), effects=_effects(*elements))

    def _call(self, node: syntax.Call) -> tree.Expression:
        function, name = self._find_global(node.name), quoted(node.name)
        if not isinstance(function, tree.Function):
            raise error_at(node.span, f"unknown function {name}")
        if len(node.arguments) != len(function.parameters):
            wanted = counted(len(function.parameters), "argument")
            raise error_at(node.span, f"{name} takes {wanted}, not {len(node.arguments)}")
        self.callees.append(function)
        arguments = [  # in the order of evaluation, as an argument may declare a variable
            self.expect(node.arguments[index], function.parameters[index].type, f"argument {index + 1} of {name}")
            for index in reversed(range(len(node.arguments)))
        ]
        effects = _effects(*arguments, own=Effect.MEMORY | Effect.CONTROL)
        return tree.Call(node.span, function.result, function, tuple(reversed(arguments)), effects=effects)

    def _assignment(self, node: syntax.Assignment) -> tree.Expression:
        target = node.target
        assigned = syntax.Binary(node.span, node.operator, target, node.value) if node.operator else node.value
        if isinstance(target, syntax.Name):
            variable = self._variable(target)
            variable.is_assigned = True
            value = self.expect(assigned, variable.type, f"the value of {quoted(target.name)}")
            own = Effect.LOCALS if variable.position is None else Effect.MEMORY
            return tree.Assign(node.span, variable.type, variable, value, effects=value.effects | own)
        self._nested_updates += bool(node.operator)
        if self._nested_updates > MAX_NESTED_UPDATES:
            raise error_at(node.span, f"updates such as += are nested in their targets over {MAX_NESTED_UPDATES} deep")
        sequence, index = self._cell(target)
        self._nested_updates -= bool(node.operator)
        value = self.expect(assigned, sequence.type.element, "the value of this cell")
        type = common_type(value.type, sequence.type.element) or VOID
        effects = _effects(sequence, index, value, own=Effect.MEMORY | Effect.CONTROL)
        return tree.AssignCell(node.span, type, sequence, index, value, effects=effects)

    def _loop(self, node: syntax.Loop) -> tree.Expression:
        start = None if node.start is None else self._check(node.start)
        outer = len(self._locals)
        condition = self.expect(node.condition, BOOL, "a condition")
        declared, body = tuple(self._locals[outer:]), self.block(node.body)
        effects = _effects(start, condition, *body, own=Effect.CONTROL)
        return tree.Loop(node.span, VOID, start, condition, declared, body, effects=effects)

    def _return(self, node: syntax.Return) -> tree.Expression:
        if self._function is None:
            raise error_at(node.span, "'return' is outside any function")
        self.has_return, result, name = True, self._function.result, quoted(self._function.name)
        if node.value is None and result != VOID:
            raise error_at(node.span, f"{name} must return {result}, but this 'return' has no value")
        value = None if node.value is None else self.expect(node.value, result, f"what {name} returns")
        return tree.Return(node.span, VOID, value, effects=_effects(value, own=Effect.CONTROL))

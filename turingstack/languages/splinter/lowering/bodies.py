"""Lowers the expressions of one function, or of the initialisers."""

from collections.abc import Sequence

from attrs import evolve

from turingstack.ir import nodes as ir
from turingstack.ir.nodes import Condition, Operator
from turingstack.languages.splinter import tree
from turingstack.languages.splinter.lowering import lists
from turingstack.languages.splinter.lowering.builder import Builder
from turingstack.languages.splinter.lowering.definitions import PROGRESS, Definitions, described
from turingstack.languages.splinter.lowering.ownership import NOTHING, Hold, Operand, References
from turingstack.languages.splinter.tree import Effect
from turingstack.languages.splinter.types import VOID, Type

_OPERATORS = {
    "+": Operator.ADD,
    "-": Operator.SUBTRACT,
    "*": Operator.MULTIPLY,
    "/": Operator.DIVIDE,
    "&": Operator.AND,
    "|": Operator.OR,
    "^": Operator.XOR,
    "&&": Operator.AND,
    "||": Operator.OR,
}
_CONDITIONS = {"<": Condition.LESS, "<=": Condition.LESS_EQUAL, "==": Condition.EQUAL, "!=": Condition.NOT_EQUAL}
_FEWEST_COPIED = 8  # a literal of so many constants is copied from memory, which takes fewer rules


def _handed_on(stored: Operand, type: Type) -> Operand:
    """What is left of an operand once a global or a cell has taken its reference."""
    return Operand(stored.value, type, Hold.BORROWED if stored.hold == Hold.OWNED else stored.hold)


class Body:
    def __init__(self, code: Builder, definitions: Definitions, first_run: int | None) -> None:
        """`first_run` is the position of the first initialiser during which this code may run."""
        self._code, self._definitions, self._first_run = code, definitions, first_run
        self._references = References(code)
        self._registers: dict[tree.Variable, ir.Register] = {}
        self._has_result = False

    def function(self, function: tree.Function) -> None:
        code, self._has_result = self._code, function.result != VOID
        with self._references.scope():
            for parameter in function.parameters:
                code.function.parameters.append(register := self._new_register(parameter))
                if parameter.is_assigned:
                    self._references.own(Operand(register, parameter.type, Hold.LOCAL))
                    self._references.add_variable(register, parameter.type)
            for node in function.body:
                self._discard(node)
            code.place = function.closing_brace.place
            if self._has_result:
                code.jump(code.failure(f"'{function.name}' ended without returning a value"))
        code.end(ir.Return(place=code.place))

    def initialiser(self, initialiser: tree.Initialiser) -> None:
        self._code.place = initialiser.span.place
        if initialiser.callees or initialiser.value.effects:
            self._code.store(PROGRESS, initialiser.position)
        with self._references.scope():
            is_first = initialiser.variable.position == initialiser.position
            self._set_global(initialiser.variable, self._evaluate(initialiser.value), is_first)

    def _new_register(self, variable: tree.Variable) -> ir.Register:
        register = self._registers[variable] = ir.Register(variable.name)
        self._code.function.variables.append(described(variable, (register,)))
        return register

    def _discard(self, node: tree.Expression) -> None:
        self._code.place = node.span.place
        if isinstance(node, tree.If):
            self._if(node, None)
        else:
            self._references.release(self._evaluate(node))

    def _evaluate(self, node: tree.Expression) -> Operand:
        outer, self._code.place = self._code.place, node.span.place
        operand = self._operation(node)
        self._code.place = outer
        return operand

    def _operands(self, nodes: Sequence[tree.Expression], then: Effect = Effect.NONE) -> list[Operand]:
        """Evaluate in order. Each result outlasts the later ones, and a step with the effects `then`."""
        later = [then]
        for node in reversed(nodes[1:]):
            later.append(later[-1] | node.effects)
        operands = []
        for node in nodes:
            operands.append(self._references.protect(self._evaluate(node), later.pop()))
            self._references.wait(operands[-1])
        self._references.stop_waiting(len(operands))
        return operands

    def _operation(self, node: tree.Expression) -> Operand:
        code, references = self._code, self._references
        match node:
            case tree.Constant():
                return Operand(node.value & ir.WORD_MASK, node.type)
            case tree.Read(variable=variable):
                if variable.position is None:
                    return Operand(self._registers[variable], node.type, Hold.LOCAL)
                self._require(variable)
                return Operand(code.load(ir.Address(self._definitions.name(variable))), node.type, Hold.BORROWED)
            case tree.Binary():
                return Operand(self._binary(node), node.type)
            case tree.Not():
                return Operand(code.binary(Operator.XOR, self._evaluate(node.operand).value, 1), node.type)
            case tree.Declare() | tree.Assign():
                return self._set_variable(node)
            case tree.ListOf():
                return self._list(node)
            case tree.Length():
                sequence = self._evaluate(node.sequence)
                length = lists.length_of(code, sequence.value)
                references.release(sequence)
                return Operand(length, node.type)
            case tree.ReadCell():
                sequence, index = self._operands((node.sequence, node.index))
                value = lists.read_cell(code, sequence.value, index.value, node.type)
                return self._outlasting(Operand(value, node.type, Hold.BORROWED), sequence)
            case tree.AssignCell():
                sequence, index, stored = self._operands((node.sequence, node.index, node.value))
                lists.write_cell(code, sequence.value, index.value, references.own(stored).value, node.type)
                return self._outlasting(_handed_on(stored, node.type), sequence)
            case tree.Call():
                return self._call(node)
            case tree.If():
                return self._if(node, None if node.type == VOID else ir.Register())
            case tree.Loop():
                return self._loop(node)
            case tree.Return():
                result = NOTHING if node.value is None else references.own(self._evaluate(node.value))
                references.return_with((result.value,) if self._has_result else ())
                return NOTHING
            case tree.Output():
                lists.output(code, (row := self._evaluate(node.row)).value)
                return row
        raise AssertionError(node)

    def _outlasting(self, element: Operand, sequence: Operand) -> Operand:
        if sequence.has_reference:
            element = self._references.protect(element, Effect.MEMORY)
            self._references.release(sequence)
        return element

    def _binary(self, node: tree.Binary) -> ir.Value:
        code = self._code
        left, right = (operand.value for operand in self._operands((node.left, node.right)))
        if node.operator in _CONDITIONS:
            code.add(ir.Compare(truth := ir.Register(), _CONDITIONS[node.operator], left, right, place=code.place))
            return truth
        if node.operator == "/" and (right == 0 or not isinstance(right, int)):
            # Spelled out, as the optimiser may drop a division whose result is not used.
            code.fail_if(Condition.EQUAL, right, 0, "division by zero")
        return code.binary(_OPERATORS[node.operator], left, right)

    def _may_be_early(self, definition: tree.Function | tree.Variable) -> bool:
        return self._first_run is not None and self._first_run <= (definition.position or 0)

    def _too_early(self, definition: tree.Function | tree.Variable) -> str:
        return self._code.failure(f"an initialiser uses '{definition.name}' before its definition")

    def _leave_if_early(self, definition: tree.Function | tree.Variable, label: str) -> None:
        self._code.leave_if(Condition.LESS_EQUAL_UNSIGNED, self._code.load(PROGRESS), definition.position or 0, label)

    def _require(self, variable: tree.Variable) -> None:
        if self._may_be_early(variable):
            self._leave_if_early(variable, self._too_early(variable))

    def _set_variable(self, node: tree.Declare | tree.Assign) -> Operand:
        variable, operand = node.variable, self._evaluate(node.value)
        if variable.position is not None:
            self._require(variable)
            self._set_global(variable, operand, False)
            return _handed_on(operand, node.type)
        value = self._references.own(operand).value
        if variable in self._registers:
            self._references.release(Operand(self._registers[variable], variable.type))
        else:
            self._references.add_variable(self._new_register(variable), variable.type)
        return Operand(self._code.move(self._registers[variable], value), node.type, Hold.LOCAL)

    def _set_global(self, variable: tree.Variable, operand: Operand, is_first: bool) -> None:
        address, value = ir.Address(self._definitions.name(variable)), self._references.own(operand).value
        if variable.type.depth and not is_first:
            lists.release(self._code, self._code.load(address), variable.type)
        self._code.store(address, value)

    def _list(self, node: tree.ListOf) -> Operand:
        code, size = self._code, lists.CELL_BYTES * len(node.elements)
        sequence, cells = lists.new_list(code, len(node.elements))
        result = Operand(sequence, node.type)
        words = [each.value & ir.WORD_MASK for each in node.elements if isinstance(each, tree.Constant)]
        if len(words) == len(node.elements) >= _FEWEST_COPIED and lists.UNSET not in words:
            code.request(ir.Service.COPY, cells, self._definitions.constant(words), size)
            return result
        if node.type.depth > 1 and Effect.CONTROL in node.effects:  # a `return` would release it half filled
            code.request(ir.Service.FILL, cells, 0, size)
        self._references.wait(result)
        for index, each in enumerate(node.elements):
            element = self._references.own(self._evaluate(each))
            lists.initialise_cell(code, sequence, cells, index, element.value, element.type)
        self._references.stop_waiting(1)
        return result

    def _call(self, node: tree.Call) -> Operand:
        """While initialisers run, a name means the latest function of that name that is defined so far."""
        code, done = self._code, self._code.label("called")
        arguments = self._operands(node.arguments[::-1], Effect.MEMORY)[::-1]
        targets, values = () if node.type == VOID else (ir.Register(),), tuple(each.value for each in arguments)

        def invoke(function: tree.Function) -> None:
            code.add(ir.Call(targets, ir.Address(self._definitions.name(function)), values, place=code.place))

        function: tree.Function | None = node.function
        while function is not None and self._may_be_early(function):
            self._leave_if_early(function, earlier := code.label("earlier"))
            invoke(function)
            code.jump(done)
            code.begin(earlier)
            function = function.replaces
        if function is None:
            code.jump(self._too_early(node.function))
        else:
            invoke(function)
        if function is not node.function:
            code.begin(done)
        for argument, parameter in zip(arguments, node.function.parameters, strict=True):
            self._references.release(evolve(argument, type=parameter.type))  # a `[]` may have been given lists
        return Operand(targets[0], node.type) if targets else NOTHING

    def _branch(self, node: tree.Expression, yes: str, no: str) -> None:
        code, outer = self._code, self._code.place
        code.place = node.span.place
        match node:
            case tree.Constant():
                code.jump(yes if node.value else no)
            case tree.Not():
                self._branch(node.operand, no, yes)
            case tree.Binary(operator="&&" | "||") if not node.right.effects:  # so nobody can tell that it is skipped
                rest = code.label("rest")
                self._branch(node.left, *((rest, no) if node.operator == "&&" else (yes, rest)))
                code.begin(rest)
                self._branch(node.right, yes, no)
            case tree.Binary() if node.operator in _CONDITIONS:
                left, right = self._operands((node.left, node.right))
                code.branch(_CONDITIONS[node.operator], left.value, right.value, yes, no)
            case _:
                code.branch(Condition.NOT_EQUAL, self._evaluate(node).value, 0, yes, no)
        code.place = outer

    def _block(self, block: tree.Block, result: ir.Register | None) -> None:
        with self._references.scope():
            for node in block if result is None else block[:-1]:
                self._discard(node)
            if result is not None:
                self._code.place = block[-1].span.place
                self._code.move(result, self._references.own(self._evaluate(block[-1])).value)

    def _if(self, node: tree.If, result: ir.Register | None) -> Operand:
        code = self._code
        then, done = code.label("then"), code.label("fi")
        otherwise = code.label("else") if node.otherwise else done
        self._branch(node.condition, then, otherwise)
        code.begin(then)
        self._block(node.then, result)
        if node.otherwise:
            code.jump(done)
            code.begin(otherwise)
            self._block(node.otherwise, result)
        code.begin(done)
        return NOTHING if result is None else Operand(result, node.type)

    def _loop(self, node: tree.Loop) -> Operand:
        code = self._code
        if node.start is not None:
            self._discard(node.start)
        for variable in node.declared:  # each round releases the last one's list, so the first needs a null
            if variable not in self._registers:
                self._references.add_variable(code.move(self._new_register(variable), 0), variable.type)
        test, body, done = code.label("test"), code.label("body"), code.label("done")
        code.begin(test)
        self._branch(node.condition, body, done)
        code.begin(body)
        self._block(node.body, None)
        code.jump(test)
        code.begin(done)
        return NOTHING

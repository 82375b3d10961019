"""From the passes' graph back to the IR, in the shapes that the lowering does best with.

A value plus a literal gets no register. It is formed anew for each use, where the lowering makes a bias of it. So is a
mask that only branches test. Phis become moves at the ends of their predecessors.
"""

from turingstack.ir import nodes as ir
from turingstack.ir.passes.algebra import COMMUTATIVE
from turingstack.ir.passes.graph import NOWHERE, OPERATORS, ZERO, Block, Node, Routine, split_sum
from turingstack.source.text import Place

_OPERATORS = {operator.value: operator for operator in ir.Operator}
_CONDITIONS = {condition.value: condition for condition in ir.Condition}
_ADD = ir.Operator.ADD


def leave(routine: Routine) -> ir.Function:
    """Needs `sink`."""
    return _Writer(routine).function()


def _digits(node: Node) -> int:
    return node.facts[2].bit_length()


class _Writer:
    def __init__(self, routine: Routine) -> None:
        self._routine, self._users = routine, routine.users()
        self._registers: dict[Node, ir.Register] = {}
        self._blocks: dict[str, ir.Block] = {}
        self._label = ""
        self._code: list[ir.Instruction] = []
        self._place: Place | None = None
        self._deferred = {node for node in routine.nodes() if self._is_deferred(node)}

    def function(self) -> ir.Function:
        routine = self._routine
        for note in routine.nodes():
            if note.op == "note" and note.args and not note.detail[1] and note.args[0] not in self._registers:
                self._registers[note.args[0]] = ir.Register(note.detail[0].name)
        for block in routine.order:
            self._label = f"b{block.number}"
            for node in block.nodes:
                if node not in self._deferred:
                    self._place = node.place
                    self._instruction(node)
            if block.end.op == "jump":
                self._pass_values(block, block.successors[0])
            self._place = block.end.place
            self._close(self._terminator(block.end, [f"b{way.number}" for way in block.successors]))
        parameters = [self._register(node) for node in routine.parameters]
        return ir.Function(routine.name, parameters, self._blocks, routine.place, routine.variables, routine.inlined)

    def _is_deferred(self, node: Node) -> bool:
        users = self._users.get(node, ())
        if node.op == "add":
            return node.args[1].block is NOWHERE
        if node.op == "and" and node.args[1].op == "constant":
            return all(user.op == "branch" and user.args[1] is ZERO and user.detail in ("eq", "ne") for user in users)
        if node.op == "shr":
            return all(self._condition(user) and self._is_conditional_addend(user) for user in users) and bool(users)
        return self._is_conditional_addend(node)

    def _condition(self, node: Node) -> tuple[str, Node, Node, Node | None] | None:
        """A test, and the value that the node has if it holds (None for 1). Otherwise the node is zero."""
        if node.op == "compare":
            return node.detail, node.args[0], node.args[1], None
        if node.op == "and":
            signs = [arg for arg in node.args if arg.op == "shr" and arg.args[1].detail == 31]
            if len(signs) == 1 and not any(arg.op == "shr" for arg in node.args if arg is not signs[0]):
                return "lt", signs[0].args[0], ZERO, node.args[node.args[0] is signs[0]]
        return None

    def _is_conditional_addend(self, node: Node) -> bool:
        """Carries and sign corrections: a branch round an addition costs less than forming the addend."""
        users = self._users.get(node, ())
        is_added = len(users) == 1 and users[0].op in ("add", "sub") and users[0].args[1] is node
        return is_added and self._condition(node) is not None

    def _register(self, node: Node) -> ir.Register:
        register = self._registers.get(node)
        if register is None:
            register = self._registers[node] = ir.Register()
        return register

    def _value(self, node: Node) -> ir.Value:
        if node.block is NOWHERE:
            return node.detail  # type: ignore[no-any-return]
        if node not in self._deferred:
            return self._register(node)
        return self._binary(ir.Register(), _OPERATORS[node.op], *self._values(node.args))

    def _values(self, nodes: list[Node]) -> tuple[ir.Value, ...]:
        return tuple([self._value(node) for node in nodes])

    def _binary(self, target: ir.Register, operator: ir.Operator, left: ir.Value, right: ir.Value) -> ir.Register:
        self._code.append(ir.Binary(target, operator, left, right, place=self._place))
        return target

    def _close(self, end: ir.Terminator, following: str = "") -> None:
        self._blocks[self._label] = ir.Block(self._code, end)
        self._label, self._code = following, []

    def _instruction(self, node: Node) -> None:
        op, place, add = node.op, node.place, self._code.append
        if op in OPERATORS:
            self._operator(node)
        elif op == "note":
            holder = self._register(node.args[0]) if node.args else None
            add(ir.Note(node.detail[0], holder, node.detail[1] & ir.WORD_MASK))
        elif op == "load":
            add(ir.Load(self._register(node), node.detail, self._value(node.args[0]), place=place))
        elif op == "store":
            add(ir.Store(node.detail, *self._values(node.args), place=place))
        elif op == "compare":
            add(ir.Compare(self._register(node), _CONDITIONS[node.detail], *self._values(node.args), place=place))
        elif op == "call":
            results = {user.detail: user for user in self._users.get(node, ()) if user.op == "result"}
            results |= {0: node} if node in self._users else {}
            count = max(results, default=-1) + 1
            targets = tuple(self._register(results[at]) if at in results else ir.Register() for at in range(count))
            callee, *arguments = self._values(node.args)
            add(ir.Call(targets, callee, tuple(arguments), place=place))
        elif op != "result":
            target = self._register(node) if node in self._users else None
            add(ir.Request(target, ir.Service(op), self._values(node.args), place=place))

    def _operator(self, node: Node) -> None:
        op, (left, right), target = node.op, node.args, self._register(node)
        if right in self._deferred and (test := self._condition(right)) and self._is_conditional_addend(right):
            self._add_if(target, _OPERATORS[op], left, *test)
            return
        if op == "mul" and right.op == "constant" and right.detail.bit_count() == 1:
            self._binary(target, ir.Operator.SHIFT_LEFT, self._value(left), right.detail.bit_length() - 1)
            return
        if op in COMMUTATIVE and right.block is not NOWHERE and _digits(left) < _digits(right):
            left, right = right, left  # the cost follows the digits of the right operand
        self._binary(target, _OPERATORS[op], self._value(left), self._value(right))

    def _add_if(
        self,
        target: ir.Register,
        operator: ir.Operator,
        start: Node,
        condition: str,
        a: Node,
        b: Node,
        addend: Node | None,
    ) -> None:
        place, (yes, no, rest) = self._place, (f"{self._label.split('.')[0]}.{len(self._blocks) + n}" for n in range(3))
        self._close(ir.Branch(_CONDITIONS[condition], self._value(a), self._value(b), yes, no, place=place), yes)
        self._binary(target, operator, self._value(start), self._value(addend) if addend else 1)
        self._close(ir.Jump(rest, place=place), no)
        self._code.append(ir.Move(target, self._value(start), place=place))
        self._close(ir.Jump(rest, place=place), rest)

    def _pass_values(self, block: Block, successor: Block) -> None:
        """All phis take their values at once, so none is written while another still needs it."""
        moves: dict[ir.Register, tuple[ir.Value, Node, Place | None]] = {}
        for phi, value in zip(successor.phis, successor.values_from(block), strict=True):
            base, addend = split_sum(value) if value.block is not NOWHERE else (value, ZERO)
            self._place = value.place if addend is not ZERO else block.end.place
            if value is not phi:
                moves[self._register(phi)] = self._value(base), addend, self._place
        while moves:
            needed = {source for target, (source, _, _) in moves.items() if source is not target}
            ready = [target for target in moves if target not in needed]
            if not ready:
                old, saved = next(iter(moves)), ir.Register()
                self._code.append(ir.Move(saved, old, place=block.end.place))
                moves = {target: (saved if move[0] is old else move[0], *move[1:]) for target, move in moves.items()}
            for target in ready:
                source, addend, self._place = moves.pop(target)
                if addend is ZERO:
                    self._code.append(ir.Move(target, source, place=self._place))
                else:
                    self._binary(target, _ADD, source, addend.detail)

    def _terminator(self, end: Node, labels: list[str]) -> ir.Terminator:
        values, place = self._values(end.args), end.place
        match end.op:
            case "jump":
                return ir.Jump(labels[0], place=place)
            case "branch":
                return ir.Branch(_CONDITIONS[end.detail], values[0], values[1], labels[0], labels[1], place=place)
            case "switch":
                return ir.Switch(values[0], tuple(zip(end.detail, labels[1:], strict=True)), labels[0], place=place)
            case "return":
                return ir.Return(values, place=place)
            case "exit":
                return ir.Exit(values[0], place=place)
        return ir.Fail(end.detail, place=place)

"""One walk that folds constants and branches, applies the algebra, and reuses what was computed or loaded before."""

from turingstack.ir.conditions import NEGATED
from turingstack.ir.passes.algebra import COMMUTATIVE, Test, low_bits, rewritten, rewritten_test
from turingstack.ir.passes.cleaning import merge_blocks, remove_dead_code
from turingstack.ir.passes.context import Context
from turingstack.ir.passes.facts import RESULTS, both, verdict
from turingstack.ir.passes.graph import (
    NOWHERE,
    ONE,
    PURE,
    ZERO,
    Block,
    Node,
    Program,
    Routine,
    jump,
    literal,
    may_divide_by_zero,
    resolved,
)
from turingstack.ir.passes.loads import KnownMemory, constant_at
from turingstack.source.text import Place

_ROUNDS = 3
_DEEPEST = 40  # rewrites within rewrites


def simplify(routine: Routine, program: Program) -> None:
    """Goes again where a branch was decided, since what lies behind it may now follow from less."""
    for _ in range(_ROUNDS):
        walk = _Walk(routine, program)
        walk.run()
        if walk.cut_edges:
            routine.reorder()
        remove_dead_code(routine)
        if merge_blocks(routine):
            routine.reorder()
            remove_dead_code(routine)
        if not walk.cut_edges and not walk.missed:
            return


class _Walk:
    def __init__(self, routine: Routine, program: Program) -> None:
        self._routine, self._program = routine, program
        self._context, self._memory = Context(), KnownMemory(routine)
        self._computed: dict[tuple[object, ...], Node] = {}
        self._seen: set[Block] = set()
        self._block = routine.order[0]
        self._place: Place | None = None
        self._depth = 0
        self.cut_edges = self.missed = False

    def run(self) -> None:
        for block in self._context.walk(self._routine):
            self._block = block
            if block.number and all(block.dominates(other) for other in block.predecessors):
                self._go_only_to(None)
                continue
            self._phis(block)
            self._memory.enter(block)
            nodes, block.nodes = block.nodes, []
            for node in nodes:
                if node.op == "note":
                    block.nodes.append(node)
                elif node.forward is None:
                    self._take_operands(node)
                    value = self._compute(node) if node.op in PURE else self._effect(node)
                    if value is not node:
                        node.forward = value
            self._take_operands(block.end)
            self._terminator(block.end)
            self._seen.add(block)
        for loop in self._routine.loops:
            self.missed |= any(
                len({phi, *map(resolved, phi.args)}) == 2 and not phi.forward for phi in loop.header.phis
            )

    def _take_operands(self, node: Node) -> None:
        self._place, args = node.place, node.args
        for index, arg in enumerate(args):
            if arg.forward is not None:
                arg = args[index] = resolved(arg)
            if arg.facts[0] == arg.facts[1] and arg.block is not NOWHERE and node.op != "result":
                args[index] = literal(arg.facts[0])

    def _phis(self, block: Block) -> None:
        if not block.phis:
            return
        is_join = self._seen.issuperset(block.predecessors)
        alike: dict[tuple[Node | None, ...], Node] = {}
        for phi in block.phis:
            if phi.forward is not None:
                continue
            phi.args = [resolved(arg) for arg in phi.args]
            values = set(phi.args) - {phi}
            only = values.pop() if len(values) == 1 else None
            if only and (is_join or only.block is NOWHERE or (only.block is not block and only.block.dominates(block))):
                phi.forward = only
            elif (twin := alike.setdefault(tuple(phi.args), phi)) is not phi:
                phi.forward = twin
            elif is_join and phi in self._context.incoming:
                phi.facts = both(self._context.incoming[phi], phi.facts)

    def _build(self, op: str, left: Node, right: Node) -> Node:
        self._depth += 1
        node = self._compute(Node(op, [left, right], None, self._place))
        self._depth -= 1
        return node

    def _compute(self, node: Node) -> Node:
        op, (left, right) = node.op, node.args
        if op == "compare":
            test = self._test((node.detail, left, right))
            if isinstance(test, bool):
                return ONE if test else ZERO
            node.detail, left, right = test
            if right is ZERO and left.facts[2] == 1 and node.detail in ("eq", "ne"):
                return left if node.detail == "ne" else self._build("xor", left, ONE)
            node.args = [left, right]
        elif op == "xor" and left.op == "compare" and right is ONE:
            return self._compute(Node("compare", list(left.args), NEGATED[left.detail], node.place))
        elif self._depth < _DEEPEST and (simpler := rewritten(op, left, right, self._build)) is not None:
            return simpler
        facts = node.facts = RESULTS[op](left.facts, right.facts)
        if facts[0] == facts[1] and not may_divide_by_zero(node):
            return literal(facts[0])
        key = op, node.detail, left, right
        earlier = self._computed.get(key)
        if earlier is not None and earlier.block.dominates(self._block):
            return earlier
        self._computed[key] = node
        if op in COMMUTATIVE and right.block is not NOWHERE:
            self._computed[op, None, right, left] = node
        return self._block.add(node)

    def _effect(self, node: Node) -> Node:
        op, args = node.op, node.args
        if op == "load":
            known = constant_at(self._program.module, args[0], node.detail) or self._memory.load(node)
            if known is not node:
                return known if node.detail == 4 else self._build("and", known, literal((1 << 8 * node.detail) - 1))
        elif op == "store":
            stored = args[1]
            if node.detail < 4:
                args[1] = low_bits(stored, (1 << 8 * node.detail) - 1)
            if not self._memory.store(node):
                return ZERO
        elif op == "send":
            args[1] = low_bits(args[1], 255)
        elif op in ("copy", "fill", "send_block") and args[2] is ZERO:
            return ZERO
        else:
            self._memory.disturb(node)
        return self._block.add(node)

    def _test(self, test: Test) -> Test | bool:
        while True:
            known = self._context.verdict(*test)
            if known is not None:
                return known
            simpler = rewritten_test(*test, self._build)
            if simpler is None:
                return test
            test = simpler

    def _terminator(self, end: Node) -> None:
        block = self._block
        if end.op == "switch":
            self._switch(end)
        if block.end.op == "branch":
            test = self._test((end.detail, end.args[0], end.args[1]))
            if isinstance(test, bool):
                self._go_only_to(block.successors[not test])
            else:
                end.detail, *end.args = test

    def _switch(self, end: Node) -> None:
        block, value = self._block, end.args[0]
        default, cases = block.successors[0], list(zip(end.detail, block.successors[1:], strict=True))
        if value.op == "constant":
            self._go_only_to(dict(cases).get(value.detail, default))
            return
        cases = [(word, way) for word, way in cases if verdict("eq", value.facts, literal(word).facts) is not False]
        cases = [(word, way) for word, way in cases if way is not default]
        if not cases:
            self._go_only_to(default)
            return
        self._keep_ways([default, *(way for _, way in cases)])
        end.detail = [word for word, _ in cases]
        if len(cases) == 1:
            end.op, end.args, end.detail = "branch", [value, literal(end.detail[0])], "eq"
            block.successors.reverse()

    def _go_only_to(self, target: Block | None) -> None:
        self._keep_ways([target] if target else [])
        self._block.close(jump(self._block.end.place), self._block.successors)

    def _keep_ways(self, ways: list[Block]) -> None:
        kept = set(ways)
        for successor in dict.fromkeys(self._block.successors):
            if successor not in kept:
                successor.lose_predecessor(self._block)
                self.cut_edges = True
        self._block.successors = ways

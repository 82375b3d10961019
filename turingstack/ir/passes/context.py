"""A walk down the dominator tree, during which nodes carry what the branches on the way have shown."""

from collections.abc import Iterator

from turingstack.ir.conditions import ALL_CASES, CASES, NEGATED, SWAPPED
from turingstack.ir.nodes import WORD_MASK
from turingstack.ir.passes.facts import HIGHEST, LOWEST, Facts, both, either, exactly, given, verdict
from turingstack.ir.passes.graph import NOWHERE, ZERO, Block, Node, Routine, resolved

_Pair = tuple[Node, Node]


class Context:
    def __init__(self) -> None:
        self.incoming: dict[Node, Facts] = {}  # by phi: what holds on all the edges that were passed so far
        self._cases: dict[_Pair, int] = {}  # see conditions.CASES
        self._old_facts: list[tuple[Node, Facts]] = []
        self._old_cases: list[tuple[_Pair, int]] = []

    def walk(self, routine: Routine) -> Iterator[Block]:
        """A block comes after all that lead to it, but for those that close a cycle."""
        pending: list[Block | tuple[int, int]] = [routine.order[0]]
        while pending:
            block = pending.pop()
            if isinstance(block, tuple):
                self._forget(*block)
                continue
            if len(block.predecessors) == 1 and len(block.predecessors[0].successors) > 1:
                pending.append((len(self._old_facts), len(self._old_cases)))
                self._assume_edge(block.predecessors[0], block)
            yield block
            for successor in dict.fromkeys(block.successors):
                if successor.phis:
                    self._pass_values(block, successor)
            pending += reversed(block.children)

    def verdict(self, condition: str, left: Node, right: Node) -> bool | None:
        possible = CASES["eq"] if left is right else self._cases.get((left, right), ALL_CASES)
        if not possible & CASES[condition]:
            return False
        if not possible & ~CASES[condition]:
            return True
        return verdict(condition, left.facts, right.facts)

    def _pass_values(self, block: Block, successor: Block) -> None:
        mark = len(self._old_facts), len(self._old_cases)
        self._assume_edge(block, successor)
        for phi, value in zip(successor.phis, successor.values_from(block), strict=True):
            earlier = self.incoming.get(phi)
            self.incoming[phi] = value.facts if earlier is None else either(earlier, value.facts)
        self._forget(*mark)

    def _assume_edge(self, block: Block, successor: Block) -> None:
        end, ways = block.end, block.successors
        if end.op == "branch" and ways[0] is not ways[1]:
            left, right = resolved(end.args[0]), resolved(end.args[1])
            condition = end.detail if successor is ways[0] else NEGATED[end.detail]
            self._assume(condition, left, right)
            if right.block is not NOWHERE:
                self._assume(SWAPPED[condition], right, left)
            elif left.op == "and" and condition == "eq" and right is ZERO and left.args[1].op == "constant":
                self._learn(left.args[0], (LOWEST, HIGHEST, WORD_MASK & ~left.args[1].detail))
        elif end.op == "switch" and successor is not ways[0] and len(ways) < 64 and ways.count(successor) == 1:
            self._learn(resolved(end.args[0]), exactly(end.detail[ways.index(successor) - 1]))

    def _assume(self, condition: str, left: Node, right: Node) -> None:
        old = self._cases.get((left, right), ALL_CASES)
        self._old_cases.append(((left, right), old))
        self._cases[left, right] = old & CASES[condition]
        self._learn(left, given(condition, left.facts, right.facts))
        if left.op == "add" and left.args[1].op == "constant":
            low, high = (bound - left.args[1].facts[0] for bound in left.facts[:2])
            if low >= LOWEST and high <= HIGHEST:
                self._learn(left.args[0], (low, high, WORD_MASK))

    def _learn(self, node: Node, facts: Facts) -> None:
        if node.block is not NOWHERE:
            self._old_facts.append((node, node.facts))
            node.facts = both(node.facts, facts)

    def _forget(self, facts: int, cases: int) -> None:
        while len(self._old_facts) > facts:
            node, old = self._old_facts.pop()
            node.facts = old
        while len(self._old_cases) > cases:
            pair, self._cases[pair] = self._old_cases.pop()

"""Finds the facts of the values that go round loops: assume what holds on entry, and weaken it until it lasts."""

from turingstack.ir.nodes import WORD_MASK
from turingstack.ir.passes.context import Context
from turingstack.ir.passes.facts import ANYTHING, HIGHEST, LOWEST, RESULTS, Facts, between, both, either
from turingstack.ir.passes.graph import Block, Node, Program, Routine

_LOWS = (0, -1, LOWEST)
_HIGHS = ((1 << 24) - 1, HIGHEST - 1, HIGHEST)  # the first leaves room for a product, and the second for a step
_PATIENCE = 9  # walks; after them, what still changes is given up at once


def bound_loops(routine: Routine, program: Program) -> None:
    """Needs resolved operands."""
    if not routine.loops:
        return
    assumed: dict[Node, Facts] = {}
    for walks in range(2 * _PATIENCE):
        found = _walk(routine, assumed)
        failed = [phi for phi, facts in assumed.items() if either(facts, found[phi]) != facts]
        if not failed:
            break
        for phi in failed:
            assumed[phi] = _widened(assumed[phi], found[phi]) if walks < _PATIENCE else ANYTHING
    else:
        assumed = dict.fromkeys(assumed, ANYTHING)
        found = _walk(routine, assumed)
    for phi, facts in assumed.items():
        phi.facts = both(facts, found[phi])


def _walk(routine: Routine, assumed: dict[Node, Facts]) -> dict[Node, Facts]:
    context, seen = Context(), set[Block]()
    for block in context.walk(routine):
        if block.phis:
            is_join = seen.issuperset(block.predecessors)
            for phi in block.phis:
                entering = context.incoming.get(phi, ANYTHING)
                if not is_join:
                    entering = assumed[phi] = either(assumed.get(phi, entering), entering)
                phi.facts = entering
        seen.add(block)
        for node in block.nodes:
            if rule := RESULTS.get(node.op):
                node.facts = rule(node.args[0].facts, node.args[1].facts)
    return context.incoming


def _widened(old: Facts, new: Facts) -> Facts:
    """A bound that moves jumps to the next that is likely to hold."""
    low = old[0] if new[0] >= old[0] else next(bound for bound in _LOWS if bound <= new[0])
    high = old[1] if new[1] <= old[1] else next(bound for bound in _HIGHS if bound >= new[1])
    bits = old[2] | new[2]
    return between(low, high, -(bits & -bits) & WORD_MASK)

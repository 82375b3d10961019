"""Gives one way into a block a copy of its own, in which more is known: jump threading and loop inversion."""

from collections.abc import Callable

from turingstack.ir.passes.facts import verdict
from turingstack.ir.passes.graph import Block, Node, Program, Routine
from turingstack.ir.passes.hoisting import preheader
from turingstack.ir.passes.simplifying import simplify
from turingstack.ir.passes.variables import Variables

_THREADED_SIZE = 3
_INVERTED_SIZE = 8
_WAYS = 8  # in or out of a block that is copied


def thread_jumps(routine: Routine, program: Program) -> None:
    """Where the value that comes in decides a block's test, that way skips the test."""
    limit = 0 if program.small else _THREADED_SIZE

    def sources(block: Block) -> list[Block]:
        if not block.phis or len(block.successors) < 2 or len(block.successors) > _WAYS or block.size() > limit:
            return []
        if any(other.number >= block.number for other in block.predecessors):
            return []
        return [other for index, other in enumerate(block.predecessors) if _is_decided(block, index)]

    for _ in range(2):
        if not _duplicate_all(routine, sources):
            return
        simplify(routine, program)


def _is_decided(block: Block, index: int) -> bool:
    end = block.end
    if not any(arg.op == "phi" and arg.block is block for arg in end.args):
        return False
    values = [arg.args[index] if arg.op == "phi" and arg.block is block else arg for arg in end.args]
    if end.op == "switch":
        return values[0].op == "constant"
    if values[0].op == "compare" and values[1].op == "constant":
        return True
    return verdict(end.detail, values[0].facts, values[1].facts) is not None


def invert_loops(routine: Routine, program: Program) -> None:
    """Needs preheaders. A loop that tests first gets one test before it and the others at its end."""

    def sources(block: Block) -> list[Block]:
        loop = block.loop
        if loop is None or loop.header is not block or block.end.op != "branch" or block.size() > _INVERTED_SIZE:
            return []
        inside = [way for way in block.successors if loop.holds(way)]
        if len(inside) != 1 or inside[0] is block or (inside[0].successors == [block] and not inside[0].size()):
            return []
        return [preheader(loop)]

    if _duplicate_all(routine, sources):
        simplify(routine, program)


def split_returns(routine: Routine, program: Program) -> None:
    """Each way to a bare return gets its own, which saves the move that would bring the values together."""

    def sources(block: Block) -> list[Block]:
        is_bare = block.end.op == "return" and len(block.predecessors) > 1 and not block.size()
        return list(block.predecessors) if is_bare else []

    if _duplicate_all(routine, sources):
        simplify(routine, program)


def _duplicate_all(routine: Routine, sources: Callable[[Block], list[Block]]) -> bool:
    """Blocks next to one that is copied wait for another round."""
    plan: dict[Block, list[Block]] = {}
    for block in routine.order:
        ways = sources(block)
        if ways and not any(other in plan for other in (*block.predecessors, *block.successors)):
            plan[block] = ways
    if not plan:
        return False
    variables = Variables()
    copies = []
    for block, ways in plan.items():
        _repeat_notes(block)
        for node in (*block.phis, *block.nodes):
            variables.write(node, block, node)
        copies += [(_duplicate(block, source, variables), block) for source in ways]
    routine.reorder()
    originals = {block: block for block in plan} | dict(copies)
    for block in routine.order:
        _read_anew(block, plan, originals.get(block), variables)
    for key, phi in variables.connect():
        if isinstance(key, Node):
            phi.facts = key.facts
    return True


def _repeat_notes(block: Block) -> None:
    """The copies will meet again in the successors, where the debugger has to learn the variables anew."""
    for successor in set(block.successors):
        if len(successor.predecessors) == 1:
            successor.nodes[:0] = [node.copy(list(node.args)) for node in block.nodes if node.op == "note"]


def _duplicate(block: Block, source: Block, variables: Variables) -> Block:
    twin = Block()
    twins = {phi: twin.add(phi.copy([])) for phi in block.phis}
    twin.gain_predecessor(source, block.lose_predecessor(source))
    source.redirect(block, twin)
    for node in block.nodes:
        twins[node] = twin.add(node.copy([twins.get(arg, arg) for arg in node.args]))
    twin.close(block.end.copy([twins.get(arg, arg) for arg in block.end.args]), list(block.successors))
    for successor in dict.fromkeys(block.successors):
        successor.gain_predecessor(twin, successor.values_from(block))
    for node, value in twins.items():
        variables.write(node, twin, value)
    return twin


def _read_anew(block: Block, copied: dict[Block, list[Block]], original: Block | None, variables: Variables) -> None:
    """A value of a copied block has become a variable, with an assignment in each copy."""
    for phi in block.phis:
        for index, arg in enumerate(phi.args):
            if arg.block in copied:
                phi.args[index] = variables.read(arg, block.predecessors[index])
    for node in (*block.nodes, block.end):
        for index, arg in enumerate(node.args):
            if arg.block in copied and arg.block is not original:
                node.args[index] = variables.on_entry(arg, block)

"""Removes code whose result is never used, and blocks that only lead on."""

from collections.abc import Iterator

from turingstack.ir.passes.graph import (
    NOWHERE,
    PURE,
    Block,
    Node,
    Routine,
    jump,
    may_divide_by_zero,
    resolved,
    split_sum,
)

_WITHOUT_EFFECT = PURE | {"result", "note", "stack_save"}


def _must_run(block: Block) -> Iterator[Node]:
    """What has an effect or may fault: a division, or the first load through a pointer that may be null."""
    tried: set[Node] = set()
    for node in block.nodes:
        if node.forward is not None:
            continue
        if node.op == "load":
            pointer, rest = split_sum(resolved(node.args[0]))
            if rest.op != "address" and pointer not in tried:
                tried.add(pointer)
                yield node
        elif node.op not in _WITHOUT_EFFECT or may_divide_by_zero(node):
            yield node


def remove_dead_code(routine: Routine) -> None:
    """Leaves every operand resolved."""
    pending = [block.end for block in routine.order]
    pending += [node for block in routine.order for node in _must_run(block)]
    live = {*pending, *routine.parameters}
    while pending:
        args = pending.pop().args
        for index, arg in enumerate(args):
            if arg.forward is not None:
                arg = args[index] = resolved(arg)
            if arg not in live:
                live.add(arg)
                pending.append(arg)
    for block in routine.order:
        if block.phis:
            block.phis = [phi for phi in block.phis if phi in live]
        block.nodes = [node for node in block.nodes if node in live or node.op == "note"]
        for node in block.nodes:
            if node.op == "note" and node.args:
                _update_note(node, live)


def _update_note(note: Node, live: set[Node]) -> None:
    value = resolved(note.args[0])
    if value.op == "add" and value.args[1].op == "constant":
        note.detail = note.detail[0], note.detail[1] + value.args[1].detail
        value = resolved(value.args[0])
    note.args = [value] if value in live and value.block is not NOWHERE else []


def merge_blocks(routine: Routine) -> bool:
    """Whether any edge has changed."""
    changed = False
    for block in reversed(routine.order):
        if block.end.op == "branch" and _drop_idle_branch(block):
            changed = True
    for block in routine.order:
        while block.end.op == "jump" and block.successors and len(block.successors[0].predecessors) == 1:
            if block.successors[0] is block:
                break
            _absorb(block, block.successors[0])
            changed = True
    for block in routine.order[:0:-1]:  # from the end, so that no edge is moved along a whole chain
        if not block.nodes and not block.phis and block.end.op == "jump" and block.successors:
            changed |= _bypass(block)
    return changed


def _absorb(block: Block, following: Block) -> None:
    for phi in following.phis:
        phi.forward = phi.args[0]
    for node in following.nodes:
        node.block = block
    block.nodes += following.nodes
    block.close(following.end, following.successors)
    for successor in dict.fromkeys(following.successors):
        successor.replace_predecessor(following, block)
    following.successors, following.predecessors = [], []


def _bypass(block: Block) -> bool:
    """A block stays if it carries values to phis for several others, or leads into a loop."""
    (target,) = block.successors
    if target is block or (target.loop is not None and target.loop.header is target and block.number < target.number):
        return False
    if target.phis and (len(block.predecessors) != 1 or target in block.predecessors[0].successors):
        return False
    values = target.lose_predecessor(block)
    for source in block.predecessors:
        if target not in source.successors:
            target.gain_predecessor(source, values)
        source.redirect(block, target)
    block.successors, block.predecessors = [], []
    return True


def _drop_idle_branch(block: Block) -> bool:
    """Both ways may lead to the same place with the same values, and do nothing but assign variables that are dead."""
    ends, notes = [], []
    for way in block.successors:
        last = block
        while len(way.predecessors) == 1 and way.end.op == "jump" and not way.phis and not way.size():
            notes += way.nodes
            last, way = way, way.successors[0]
        ends.append((last, way))
    (first, target), (second, other) = ends
    if target is not other or target.values_from(first) != target.values_from(second):
        return False
    for note in notes:
        block.add(Node("note", [], note.detail))
    if second is not first:
        target.lose_predecessor(second)
    target.replace_predecessor(first, block)
    for last in (first, second):
        while last is not block:
            last.successors, last = [], last.predecessors[0]
    block.close(jump(block.end.place), [target])
    return True

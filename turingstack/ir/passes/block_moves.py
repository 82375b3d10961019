"""Replaces a loop that only fills or copies memory by one request, which the machine does in a sweep."""

from turingstack.ir.passes.graph import DIVISIONS, PURE, Node, Program, Routine, jump, literal, split_sum
from turingstack.ir.passes.hoisting import is_invariant, preheader
from turingstack.ir.passes.induction import Lines, trips_of
from turingstack.ir.passes.regions import Effects
from turingstack.ir.passes.simplifying import simplify
from turingstack.tasm.table import MEMORY_LIMIT

_IDLE = PURE - DIVISIONS | {"note"}


def request_block_moves(routine: Routine, program: Program) -> None:
    """Needs preheaders and regions."""
    users = routine.users() if routine.loops else {}
    changed = False
    for loop in routine.loops:
        if len(loop.blocks) > 2 or any(block.loop is not loop for block in loop.blocks):
            continue
        nodes = [node for block in loop.blocks for node in block.everything()]
        if all(loop.holds(user.block) for node in nodes for user in users.get(node, ())):
            changed |= _replace(Lines(loop))
    if changed:
        routine.reorder()
        simplify(routine, program)


def _replace(lines: Lines) -> bool:
    loop, trips = lines.loop, trips_of(lines)
    accesses = [node for block in loop.blocks for node in block.nodes if node.op not in _IDLE]
    if trips is None or trips.latch is not loop.header or not accesses:
        return False
    store, size = accesses[-1], accesses[-1].detail
    if store.op != "store" or any(block.end.op != "jump" for block in loop.blocks[1:]):
        return False
    if not all(node.block is loop.header and _sweeps(lines, node, size) for node in accesses):
        return False
    value = store.args[1]
    if accesses == [store] and is_invariant(value, loop) and (size == 1 or _repeats_a_byte(value, size)):
        request = Node("fill", [lines.first(store.args[0]), value], None, store.place)
    elif accesses == [value, store] and value.op == "load" and _are_apart(value, store):
        request = Node("copy", [lines.first(store.args[0]), lines.first(value.args[0])], None, store.place)
    else:
        return False
    request.args.append(lines.compute("mul", trips.count(lines), literal(size)))
    request.memory = Effects({node.memory for node in accesses[:-1]}, {store.memory})
    before, (after,) = preheader(loop), [way for way in loop.header.successors if not loop.holds(way)]
    before.add(request)
    for note in (node for block in loop.blocks for node in block.nodes if node.op == "note"):
        before.add(Node("note", [], note.detail))
    after.gain_predecessor(before, after.values_from(loop.header))
    before.close(jump(store.place), [after])
    return True


def _sweeps(lines: Lines, access: Node, size: int) -> bool:
    """Whether each trip reaches the bytes just after those of the last."""
    if access.op not in ("load", "store") or access.detail != size or access.args[0] not in lines.following:
        return False
    (step,) = lines.following[access.args[0]][0].steps.values()
    return lines.change(access.args[0], step) is literal(size)


def _repeats_a_byte(value: Node, size: int) -> bool:
    return value.op == "constant" and len(set(value.detail.to_bytes(4, "little")[:size])) == 1


def _are_apart(load: Node, store: Node) -> bool:
    """Or else the target is the lower, which a copy allows too."""
    (source, start), (target, first) = split_sum(load.args[0]), split_sum(store.args[0])
    if load.memory != store.memory:
        return True
    if source is not target or start.op != first.op:
        return False
    if start.op == "constant":
        return 0 <= start.facts[0] - first.facts[0] < MEMORY_LIMIT
    return bool(start.detail.base == first.detail.base and 0 <= start.facts[0] - first.facts[0] < MEMORY_LIMIT)

"""Moves work that is the same on every trip of a loop to the block before it."""

from turingstack.ir.passes.facts import ANYTHING, RESULTS
from turingstack.ir.passes.graph import (
    NOWHERE,
    PURE,
    Block,
    Loop,
    Node,
    Program,
    Routine,
    jump,
    may_fault,
)
from turingstack.ir.passes.loads import cell_of, regions_written
from turingstack.ir.passes.regions import Region, written_by

_SELDOM = 0.2  # of the trips
_LOADS = 16  # from one loop; each holds a slot


def add_preheaders(routine: Routine, program: Program) -> None:
    """Give each loop one way in, from a block that leads nowhere else."""
    changed = False
    for loop in routine.loops:
        header = loop.header
        outside = [block for block in header.predecessors if not header.dominates(block)]
        if len(outside) == 1 == len(outside[0].successors):
            continue
        before, changed = Block(), True
        before.close(jump(header.end.place), [header])
        for _ in header.phis:
            before.add(Node("phi", []))
        for block in outside:
            before.gain_predecessor(block, header.lose_predecessor(block))
            block.redirect(header, before)
        values = [phi.args[0] if len(set(phi.args)) == 1 else phi for phi in before.phis]
        before.phis = [phi for phi in before.phis if len(set(phi.args)) > 1]
        header.gain_predecessor(before, values)
    if changed:
        routine.reorder()


def preheader(loop: Loop) -> Block:
    return loop.header.dominator


def exits_of(loop: Loop) -> list[tuple[Block, Block]]:
    return [(block, way) for block in loop.blocks for way in dict.fromkeys(block.successors) if not loop.holds(way)]


def is_invariant(node: Node, loop: Loop) -> bool:
    return node.block is NOWHERE or not loop.holds(node.block)


def hoist(routine: Routine, program: Program) -> None:
    """Needs preheaders. What may fault moves only if the loop is sure to reach it before it has any visible effect."""
    written = regions_written(routine)
    for loop in routine.loops:
        before, loads, stores = preheader(loop), 0, _Stores(loop, written[loop])
        for block in loop.blocks:
            if block.loop is not loop or block.weight < _SELDOM * loop.header.weight:
                continue
            is_certain, kept = block is loop.header, []
            for node in block.nodes:
                if node.op in PURE:
                    movable = is_certain or not may_fault(node)
                elif node.op == "load":
                    movable = (is_certain or is_in_object(node, program)) and loads < _LOADS
                else:
                    movable, is_certain = False, is_certain and node.op in ("store", "note")
                movable = movable and all(is_invariant(arg, loop) for arg in node.args)
                if movable and (node.op != "load" or not stores.may_change(node)):
                    loads += node.op == "load"
                    node.facts = ANYTHING if node.op in RESULTS else node.facts
                    before.add(node)
                else:
                    kept.append(node)
            block.nodes = kept


def is_in_object(access: Node, program: Program) -> bool:
    """Whether a load or store is safe to do even where the program would not have."""
    if access.args[0].op != "address":
        return False
    base, offset = access.args[0].detail.base, access.args[0].detail.offset
    item = program.module.globals.get(base) if isinstance(base, str) else base
    return item is not None and bool(offset + access.detail <= item.size)


class _Stores:
    """What a loop writes. A few plain stores are told apart by their addresses, and the rest by region."""

    _FEW = 16

    def __init__(self, loop: Loop, written: set[Region]) -> None:
        writers = [node for block in loop.blocks for node in block.nodes if written_by(node)]
        plain = [node for node in writers if node.op == "store"]
        self._cells = [cell_of(node) for node in plain] if len(plain) <= self._FEW else []
        if self._cells:
            written = {region for node in writers if node.op != "store" for region in written_by(node)}
        self._regions = written

    def may_change(self, load: Node) -> bool:
        return load.memory in self._regions or any(map(cell_of(load).may_overlap, self._cells))

"""Keeps memory cells in registers: small private objects for good, and globals for the length of a loop."""

from collections import defaultdict
from collections.abc import Collection

from attrs import evolve

from turingstack.ir import nodes as ir
from turingstack.ir.passes.cleaning import remove_dead_code
from turingstack.ir.passes.graph import ZERO, Block, Loop, Node, Program, Routine, displaced, literal, split_edge
from turingstack.ir.passes.hoisting import exits_of, is_in_object, preheader
from turingstack.ir.passes.loads import Cell, cell_of, initial_value
from turingstack.ir.passes.regions import Region, read_by, written_by
from turingstack.ir.passes.variables import Variables

_CELLS = 12  # of one object, or in one loop
_ENTRY_CELLS = 24
_OFTEN = 0.5  # accesses in a trip
_SHORT_BYTES = 16


def split_short_blocks(routine: Routine, program: Program) -> None:
    """A copy or fill of a few bytes becomes loads and stores, which other passes can see through."""
    limit = 4 if program.small else _SHORT_BYTES
    for block in routine.order:
        nodes, block.nodes = block.nodes, []
        for node in nodes:
            is_fixed = node.op == "copy" or (node.op == "fill" and node.args[1].op == "constant")
            if is_fixed and node.args[2].op == "constant" and node.args[2].detail <= limit:
                _split_block(block, node)
            else:
                block.nodes.append(node)


def _split_block(block: Block, node: Node) -> None:
    def at(address: Node) -> Node:
        if address.op == "address":
            return displaced(address, offset)
        return block.add(Node("add", [address, literal(offset)], None, node.place))

    offset, (target, source, count) = 0, node.args
    while offset < count.detail:
        size = next(size for size in (4, 2, 1) if offset + size <= count.detail)
        if node.op == "copy":
            value = block.add(Node("load", [at(source)], size, node.place))
        else:
            value = literal(int.from_bytes(bytes([source.detail & 255]) * size))
        block.add(Node("store", [at(target), value], size, node.place))
        offset += size


def promote_objects(program: Program) -> None:
    """Needs regions. A global qualifies if only the entry, which runs once, touches it."""
    accesses: dict[Region, list[tuple[Routine, Node]]] = defaultdict(list)
    for routine in program.routines.values():
        for node in routine.nodes():
            if node.op != "call":
                for region in {*read_by(node), *written_by(node)} - {None}:
                    accesses[region].append((routine, node))
    chosen: dict[Routine, dict[Cell, Node]] = defaultdict(dict)
    entry, module = program.routines[program.module.entry], program.module
    room = 0 if entry.name in program.recursive else _ENTRY_CELLS
    for region, found in sorted(accesses.items(), key=lambda item: -sum(node.block.weight for _, node in item[1])):
        cells = _separate_cells([node for _, node in found])
        if isinstance(region, ir.Buffer):
            chosen[found[0][0]] |= dict.fromkeys(cells, ZERO)
        elif region in module.globals and len(cells) <= room and all(routine is entry for routine, _ in found):
            values = {cell: initial_value(module.globals[region], cell.offset, cell.size) for cell in cells}
            if all(values.values()):
                chosen[entry] |= {cell: value or ZERO for cell, value in values.items()}
                room -= len(cells)
    for routine, values_ in chosen.items():
        if values_:
            variables = Variables()
            for cell, value in values_.items():
                variables.write(cell, routine.order[0], value)
            named = _rehouse_variables(routine, module.variables if routine is entry else [], values_)
            _rewrite(routine.order, values_, variables, named)
            for key, phi in variables.connect():
                if isinstance(key, Cell) and key in named:
                    phi.block.nodes.insert(0, Node("note", [phi], (named[key], 0)))
            remove_dead_code(routine)


def _separate_cells(accesses: list[Node]) -> list[Cell]:
    """None unless all accesses are at fixed places, and any two are the same or apart."""
    if not all(node.op in ("load", "store") and node.args[0].op == "address" for node in accesses):
        return []
    cells = sorted(set(map(cell_of, accesses)), key=lambda cell: cell.offset)
    overlap = any(first.may_overlap(second) for first, second in zip(cells, cells[1:], strict=False))
    return [] if overlap or len(cells) > _CELLS else cells


def _rehouse_variables(
    routine: Routine, statics: list[ir.Variable], cells: Collection[Cell]
) -> dict[Cell, ir.Register]:
    """The debugger can go on showing a variable that was a single cell, but not the memory of any."""
    by_object: dict[Region, list[Cell]] = defaultdict(list)
    for cell in cells:
        by_object[cell.base].append(cell)
    named: dict[Cell, ir.Register] = {}
    variables = []
    for variable in routine.variables:
        if not isinstance(variable.home, ir.Address) or variable.home.base not in by_object:
            variables.append(variable)
    for variable in routine.variables + statics:
        found = by_object.get(variable.home.base, []) if isinstance(variable.home, ir.Address) else []
        if len(found) == 1 and variable.shape[0] not in "[{" and not variable.shape.endswith("64"):
            variables.append(evolve(variable, home=(named.setdefault(found[0], ir.Register(variable.name)),)))
    routine.variables = variables
    return named


def _rewrite(
    blocks: list[Block], cells: Collection[Cell], variables: Variables, named: dict[Cell, ir.Register]
) -> None:
    for block in blocks:
        nodes, block.nodes = block.nodes, []
        for node in nodes:
            if node.op not in ("load", "store") or node.args[0].op != "address" or (cell := cell_of(node)) not in cells:
                block.nodes.append(node)
            elif node.op == "load":
                node.forward = variables.read(cell, block)
            else:
                value = node.args[1]
                if cell.size < 4:
                    value = block.add(Node("and", [value, literal((1 << 8 * cell.size) - 1)], None, node.place))
                variables.write(cell, block, value)
                if cell in named:
                    block.add(Node("note", [value], (named[cell], 0)))


def promote_in_loops(routine: Routine, program: Program) -> None:
    """Needs regions and preheaders. A cell is loaded before the outermost loop that allows it, and stored after."""
    promoted: list[Variables] = []
    exits: dict[tuple[Block, Block], list[Node]] = defaultdict(list)
    for loop in reversed(routine.loops):
        stores = _busy_cells(loop, program)
        if not stores:
            continue
        promoted.append(variables := Variables())
        before = preheader(loop)
        _rewrite(loop.blocks, stores, variables, {})
        ways_out = exits_of(loop)
        for cell, store in stores.items():
            load = before.add(Node("load", store.args[:1], cell.size, store.place))
            load.memory = store.memory
            variables.write(cell, before, load)
            for block, way in ways_out:
                exits[block, way].append(store.copy([store.args[0], variables.read(cell, block)]))
    if promoted:
        for variables in promoted:
            variables.connect()
        for (block, way), written in exits.items():
            middle = split_edge(block, way)
            for store in written:
                middle.add(store)
        routine.reorder()
        remove_dead_code(routine)


def _busy_cells(loop: Loop, program: Program) -> dict[Cell, Node]:
    """The fixed cells that the loop stores to and nothing else in it may touch, each with one of its stores."""
    stores: dict[Cell, Node] = {}
    weights: dict[Cell, float] = defaultdict(float)
    others: list[Node] = []
    for block in loop.blocks:
        for node in block.nodes:
            if node.op in ("load", "store") and node.args[0].op == "address":
                weights[cell := cell_of(node)] += block.weight
                if node.op == "store" and is_in_object(node, program):
                    stores[cell] = node
            elif node.op != "note":
                others.append(node)
    busy = sorted((cell for cell in stores if weights[cell] >= _OFTEN * loop.header.weight), key=weights.__getitem__)
    if not busy:
        return {}
    touched = {region for node in others for regions in (read_by(node), written_by(node)) for region in regions}
    alone = [cell for cell in busy if cell.region not in touched][-_CELLS:]
    return {cell: stores[cell] for cell in alone if sum(map(cell.may_overlap, weights)) == 1}

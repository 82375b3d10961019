"""What memory is known to hold, as a walk in dominator order meets loads, stores and calls."""

from typing import NamedTuple

from turingstack.ir import nodes as ir
from turingstack.ir.passes.graph import ZERO, Block, Loop, Node, Routine, literal, split_sum
from turingstack.ir.passes.regions import Region, written_by

_REMEMBERED = 20  # cells; each that is used again holds a slot until then
_JOINED = 4  # ways in, past which values are not brought together by a phi


class Cell(NamedTuple):
    """The bytes at `index + base + offset`."""

    index_: Node
    base: str | ir.Buffer | None
    offset: int
    size: int
    region: Region

    def may_overlap(self, other: "Cell") -> bool:
        if self.region != other.region:
            return False
        if self.index_ is not other.index_:
            return True
        if self.base != other.base:
            return not (self.index_ is ZERO and self.base and other.base)
        return (self.offset - other.offset + self.size - 1) & ir.WORD_MASK < self.size + other.size - 1


def cell_of(access: Node) -> Cell:
    index, rest = split_sum(access.args[0])
    if rest.op == "constant":
        return Cell(index, None, rest.detail, access.detail, access.memory)
    return Cell(index, rest.detail.base, rest.detail.offset, access.detail, access.memory)


def initial_value(item: ir.Global, offset: int, size: int) -> Node | None:
    if offset + size > item.size:
        return None
    if size == 4 and offset in item.pointers:
        return literal(item.pointers[offset])
    if any(start in item.pointers for start in range(offset - 3, offset + size)):
        return None
    return literal(int.from_bytes(item.data[offset : offset + size], "little"))


def constant_at(module: ir.Module, address: Node, size: int) -> Node | None:
    item = module.globals.get(address.detail.base) if address.op == "address" else None
    return initial_value(item, address.detail.offset, size) if item and item.read_only else None


def regions_written(routine: Routine) -> dict[Loop, set[Region]]:
    written: dict[Loop, set[Region]] = {loop: set() for loop in routine.loops}
    for block in routine.order:
        if block.loop is not None:
            for node in block.nodes:
                written[block.loop].update(written_by(node))
    for loop in routine.loops:
        if loop.parent is not None:
            written[loop.parent] |= written[loop]
    return written


class KnownMemory:
    """A value stands for its low bytes, as many as its cell has."""

    def __init__(self, routine: Routine) -> None:
        self._written = regions_written(routine)
        self._after: dict[Block, dict[Cell, Node]] = {}
        self._cells: dict[Cell, Node] = {}

    def enter(self, block: Block) -> None:
        self._cells = self._after[block] = self._on_entry(block)

    def _on_entry(self, block: Block) -> dict[Cell, Node]:
        sources, loop = block.predecessors, block.loop
        if len(sources) == 1:
            return dict(self._after.get(sources[0], ()))
        is_header = loop is not None and loop.header is block
        states = [self._after.get(other, {}) for other in sources if not block.dominates(other)]
        cells = {}
        for cell, value in states[0].items() if states else ():
            values = [state[cell] for state in states if cell in state]
            if len(values) < len(states) or (loop and is_header and cell.region in self._written[loop]):
                continue
            if values.count(value) == len(values):
                cells[cell] = value
            elif len(states) == len(sources) <= _JOINED:
                cells[cell] = block.add(Node("phi", values))
        return cells

    def load(self, node: Node) -> Node:
        """The value, which is the node itself unless the cell is known."""
        cell = cell_of(node)
        return self._remember(cell, self._cells.pop(cell, node))

    def store(self, node: Node) -> bool:
        """Whether it may change anything."""
        cell = cell_of(node)
        if self._cells.get(cell) is node.args[1]:
            return False
        for other in [other for other in self._cells if other.region == cell.region and cell.may_overlap(other)]:
            del self._cells[other]
        self._remember(cell, node.args[1])
        return True

    def disturb(self, node: Node) -> None:
        written = written_by(node)
        for cell in [cell for cell in self._cells if cell.region in written]:
            del self._cells[cell]

    def _remember(self, cell: Cell, value: Node) -> Node:
        self._cells[cell] = value
        if len(self._cells) > _REMEMBERED:
            del self._cells[next(iter(self._cells))]
        return value

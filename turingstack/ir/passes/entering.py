"""From the IR to the passes' graph. Copies vanish on the way."""

from turingstack.ir import nodes as ir
from turingstack.ir.operands import reads, successors
from turingstack.ir.passes.cleaning import remove_dead_code
from turingstack.ir.passes.facts import between
from turingstack.ir.passes.graph import Block, Node, Routine, jump, literal
from turingstack.ir.passes.variables import Variables


def enter(function: ir.Function) -> Routine:
    start, blocks = Block(), {label: Block() for label in function.blocks}
    start.close(jump(function.place), [next(iter(blocks.values()))])
    for label, block in function.blocks.items():
        blocks[label].successors = [blocks[other] for other in successors(block.end)]
    for vertex in (start, *blocks.values()):
        for successor in dict.fromkeys(vertex.successors):
            successor.predecessors.append(vertex)
    parameters = [Node("parameter", [], None, function.place) for _ in function.parameters]
    routine = Routine(function.name, parameters, [start], function.place, list(function.variables))
    routine.reorder()
    reader = _Reader(function, start)
    for register, parameter in zip(function.parameters, parameters, strict=True):
        parameter.block = start
        reader.assign(register, parameter)
    for label, block in function.blocks.items():
        if blocks[label].number >= 0:
            reader.read(block, blocks[label])
    for key, phi in reader.variables.connect():
        if key in reader.named:
            phi.block.nodes.insert(0, Node("note", [phi], (key, 0)))
    remove_dead_code(routine)
    return routine


class _Reader:
    def __init__(self, function: ir.Function, block: Block) -> None:
        self.variables, self._block = Variables(), block
        self.named = {part for item in function.variables if isinstance(item.home, tuple) for part in item.home}

    def assign(self, register: ir.Register, value: Node) -> None:
        self.variables.write(register, self._block, value)
        if register in self.named:
            self._block.add(Node("note", [value], (register, 0)))

    def read(self, source: ir.Block, block: Block) -> None:
        self._block = block
        for node in source.instructions:
            self._instruction(node, [self._value(value) for value in reads(node)])
        end = source.end
        last = Node(type(end).__name__.lower(), [self._value(value) for value in reads(end)], None, end.place)
        match end:
            case ir.Branch():
                last.detail = end.condition.value
            case ir.Switch():
                last.detail = [value for value, _ in end.cases]
            case ir.Fail():
                last.detail = end.cause
        block.close(last, block.successors)

    def _value(self, value: ir.Value) -> Node:
        return self.variables.read(value, self._block) if isinstance(value, ir.Register) else literal(value)

    def _instruction(self, node: ir.Instruction, args: list[Node]) -> None:
        add, place = self._block.add, node.place
        match node:
            case ir.Binary():
                self.assign(node.target, add(Node(node.operator.value, args, None, place)))
            case ir.Load():
                value = add(Node("load", args, node.size, place))
                value.facts = between(0, (1 << 8 * node.size) - 1)
                self.assign(node.target, value)
            case ir.Move():
                self.assign(node.target, args[0])
            case ir.Store():
                add(Node("store", args, node.size, place))
            case ir.Compare():
                self.assign(node.target, add(Node("compare", args, node.condition.value, place)))
            case ir.Call():
                call = add(Node("call", args, None, place))
                further = [add(Node("result", [call], index, place)) for index in range(1, len(node.targets))]
                for target, value in zip(node.targets, [call, *further], strict=False):
                    self.assign(target, value)
            case ir.Request():
                value = add(Node(node.service.value, args, None, place))
                if node.service == ir.Service.RECEIVE:
                    value.facts = between(-1, 255)
                if node.target is not None:
                    self.assign(node.target, value)

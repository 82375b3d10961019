"""What each instruction reads and writes, and where each block may go."""

from collections.abc import Iterator

from turingstack.ir import nodes as ir


def reads(node: ir.Instruction | ir.Terminator) -> tuple[ir.Value, ...]:
    match node:
        case ir.Move() | ir.Switch():
            return (node.value,)
        case ir.Binary() | ir.Compare() | ir.Branch():
            return node.left, node.right
        case ir.Load():
            return (node.address,)
        case ir.Store():
            return node.address, node.value
        case ir.Call():
            return node.callee, *node.arguments
        case ir.Request():
            return node.arguments
        case ir.Return():
            return node.values
        case ir.Exit():
            return (node.status,)
    return ()


def writes(node: ir.Instruction | ir.Terminator) -> tuple[ir.Register, ...]:
    match node:
        case ir.Move() | ir.Binary() | ir.Compare() | ir.Load():
            return (node.target,)
        case ir.Call():
            return node.targets
        case ir.Request() if node.target is not None:
            return (node.target,)
    return ()


def successors(end: ir.Terminator) -> tuple[str, ...]:
    match end:
        case ir.Jump():
            return (end.label,)
        case ir.Branch():
            return end.if_true, end.if_false
        case ir.Switch():
            return end.default, *(label for _, label in end.cases)
    return ()


def nodes_of(function: ir.Function) -> Iterator[ir.Instruction | ir.Terminator]:
    for block in function.blocks.values():
        yield from block.instructions
        yield block.end


def buffers_of(function: ir.Function) -> list[ir.Buffer]:
    """The buffers that a function's code names, in order of first mention."""
    values = (value for node in nodes_of(function) for value in reads(node))
    bases = (value.base for value in values if isinstance(value, ir.Address))
    return list(dict.fromkeys(base for base in bases if isinstance(base, ir.Buffer)))

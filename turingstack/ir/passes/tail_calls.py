"""Turns a function's calls of itself into a loop, where nothing is left to do after them but to add or multiply."""

from turingstack.ir import nodes as ir
from turingstack.ir.passes.duplication import split_returns
from turingstack.ir.passes.graph import ONE, ZERO, Block, Node, Program, Routine, callee_of, jump
from turingstack.ir.passes.simplifying import simplify

_NEUTRAL = {"add": ZERO, "mul": ONE}


def loop_tail_calls(routine: Routine, program: Program) -> None:
    nodes = [node for block in routine.order for node in block.everything()]
    if not any(callee_of(node) == routine.name for node in nodes) or any(map(_needs_frame, nodes)):
        return
    split_returns(routine, program)
    returns = [block for block in routine.order if block.end.op == "return"]
    tails = {block: tail for block in returns if (tail := _tail(block, routine.name))}
    pending = next((rest.op for _, rest in tails.values() if rest), None)
    tails = {block: (call, rest) for block, (call, rest) in tails.items() if rest is None or rest.op == pending}
    if not tails:
        return
    header, count = _open_loop(routine), len(routine.parameters)
    total = header.add(Node("phi", [_NEUTRAL[pending or "add"]]))
    for block in returns:
        end = block.end
        if block in tails:
            call, rest = tails[block]
            del block.nodes[block.nodes.index(call) :]
            if rest is not None:
                rest.args = [total, rest.args[rest.args[0] is call]]
                block.add(rest)
            block.close(jump(call.place), [header])
            header.gain_predecessor(block, [*[*call.args[1:], *[ZERO] * count][:count], rest or total])
        elif pending and end.args:
            end.args[0] = block.add(Node(pending, [total, end.args[0]], None, end.place))
    routine.reorder()
    simplify(routine, program)


def _needs_frame(node: Node) -> bool:
    names_buffer = any(arg.op == "address" and isinstance(arg.detail.base, ir.Buffer) for arg in node.args)
    return names_buffer or node.op.startswith("stack_")


def _tail(block: Block, name: str) -> tuple[Node, Node | None] | None:
    """The call whose results the block returns, and the operation that is applied to the first, if any."""
    nodes = [node for node in block.nodes if node.op not in ("note", "result")]
    rest = nodes.pop() if nodes and nodes[-1].op in _NEUTRAL else None
    if not nodes or callee_of(call := nodes[-1]) != name:
        return None
    values = block.end.args
    if rest is not None and (rest.args.count(call) != 1 or any(arg.op == "result" for arg in rest.args)):
        return None
    further = all(
        node.op == "result" and node.args == [call] and node.detail == index for index, node in enumerate(values[1:], 1)
    )
    return (call, rest) if further and values[:1] in ([rest or call], []) else None


def _open_loop(routine: Routine) -> Block:
    """Make the entry a loop's header, with the old parameters as its phis."""
    start, header = Block(), routine.order[0]
    start.close(jump(routine.place), [header])
    header.predecessors, routine.order = [start], [start]
    for index, old in enumerate(routine.parameters):
        new = routine.parameters[index] = old.copy([])
        new.block, old.op, old.args = start, "phi", [new]
        header.add(old)
    return header

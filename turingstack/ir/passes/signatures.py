"""What callers and callees can learn from one another, where all calls of a function are known."""

from collections import defaultdict
from functools import reduce

from turingstack.ir import nodes as ir
from turingstack.ir.passes.cleaning import remove_dead_code
from turingstack.ir.passes.facts import either
from turingstack.ir.passes.graph import NOWHERE, ZERO, Node, Program, Routine, callee_of, resolved


def drop_unreached(program: Program) -> None:
    """Also finds anew whose address is taken."""
    module, pending, taken = program.module, [program.module.entry], set()
    reached = set(pending)
    for name in pending:
        if name in program.routines:
            nodes = [node for block in program.routines[name].order for node in block.everything()]
            named = [
                (arg.detail.base, not index and callee_of(node))
                for node in nodes
                for index, arg in enumerate(node.args)
                if arg.op == "address"
            ]
        else:
            named = [(pointer.base, False) for pointer in module.globals[name].pointers.values()]
        for base, is_called in named:
            if not is_called:
                taken.add(base)
            if isinstance(base, str) and base not in reached:
                reached.add(base)
                pending.append(base)
    program.routines = {name: routine for name, routine in program.routines.items() if name in reached}
    module.globals = {name: item for name, item in module.globals.items() if name in reached}
    program.taken = taken & program.routines.keys()


def narrow_signatures(program: Program) -> None:
    """Parameters get the facts of their arguments. Unused and constant ones go, as do unused results."""
    calls: dict[str | None, list[Node]] = defaultdict(list)
    for routine in program.routines.values():
        for node in routine.nodes():
            if node.op == "call":
                calls[callee_of(node)].append(node)
    users = {node: found for routine in program.routines.values() for node, found in routine.users().items()}
    for name, routine in reversed(program.routines.items()):
        if name not in program.taken and calls[name]:
            _narrow_parameters(routine, calls[name], users)
            if not any(call in users for call in calls[name]):
                for block in routine.order:
                    if block.end.op == "return":
                        block.end.args = []
    for name, routine in program.routines.items():
        remove_dead_code(routine)
        returned = [block.end.args for block in routine.order if block.end.op == "return"]
        if returned and all(returned):
            facts = reduce(either, (values[0].facts for values in returned))
            for call in calls[name]:
                call.facts = facts


def _narrow_parameters(routine: Routine, calls: list[Node], users: dict[Node, list[Node]]) -> None:
    count = len(routine.parameters)
    for call in calls:
        call.args = [*call.args, *[ZERO] * count][: count + 1]
    kept, own = [], set(calls)
    for index, parameter in enumerate(routine.parameters, 1):
        values = {resolved(call.args[index]) for call in calls} - {parameter}
        is_passed_on = all(
            user in own and user.args[index] is parameter and user.args.count(parameter) == 1
            for user in users.get(parameter, ())
        )
        only = next(iter(values)) if len(values) == 1 else None
        if only and only.block is NOWHERE and not isinstance(getattr(only.detail, "base", None), ir.Buffer):
            parameter.forward = only
        elif not is_passed_on:
            kept.append(index)
            parameter.facts = reduce(either, (value.facts for value in values or [ZERO]))
    routine.parameters = [routine.parameters[index - 1] for index in kept]
    for call in calls:
        call.args = [call.args[index] for index in (0, *kept)]

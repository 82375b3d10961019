"""Writes the TASM program, once every register has a slot and every object an address."""

from typing import Any

from turingstack.ir import nodes as ir
from turingstack.ir.lowering.biases import CONSTANT, Operation, Plan
from turingstack.ir.lowering.code import Step
from turingstack.ir.lowering.emission import emit
from turingstack.ir.lowering.functions import Allocated
from turingstack.ir.lowering.layout import Layout
from turingstack.ir.lowering.listing import Line, Run, line_up
from turingstack.ir.lowering.runtime import STACK_PUSH
from turingstack.machine.debug import VariableInfo
from turingstack.tasm.program import Instruction, Program, Target


def write_functions(program: Program, functions: list[Allocated], layout: Layout, *, plain: bool) -> None:
    listings = [_listing(item, layout, plain) for item in functions]
    starts, end = {}, 0
    for item, lines in zip(functions, listings, strict=True):
        starts[item.function.name] = end
        end += len(lines)
    for item, lines in zip(functions, listings, strict=True):
        name = item.function.name
        start = program.labels[name] = starts[name]
        for line in lines:
            operands = line.operands
            if line.name == "Invoke":
                operands = (Target(starts[operands[0]], operands[0]), *operands[1:])
            elif line.name in ("Goto", "Branch", "Switch"):
                operands = tuple(_labelled(operand, name, start) for operand in operands)
            program.instructions.append(Instruction(line.name, operands, 0, line.place, name))
        program.variables += _locals(item, layout, lines, start)


def static_variables(variables: list[ir.Variable], layout: Layout, *live: tuple[int, int]) -> list[VariableInfo]:
    return [
        VariableInfo(variable.name, variable.type_name, variable.shape, (), layout.number(variable.home), live)
        for variable in variables
        if isinstance(variable.home, ir.Address) and variable.home.base in layout.numbers
    ]


def _labelled(operand: Any, function: str, start: int) -> Any:
    return Target(start + 1 + operand.start, f"{function}.{operand.start}") if isinstance(operand, Run) else operand


def _listing(item: Allocated, layout: Layout, plain: bool) -> list[Line]:
    function, slots = item.function, item.allocation.slots

    def resolve(step: Step) -> Operation:
        terms = [(slots[register] if register else CONSTANT, layout.number(offset)) for register, offset in step.terms]
        return Operation(step.name, slots[step.target] if step.target else None, terms, step.place, step.detail)

    plans = [Plan([resolve(step) for step in block.steps]) for block in item.order]
    number = layout.numbers.get(function.name)
    # A call through a pointer may fill slots with surplus arguments.
    zeroed = 0 if plain or number else -1 << len(function.parameters)
    lines = line_up(emit(item.order, plans, zeroed=zeroed, plain=plain), keep_places=plain)
    count = item.allocation.count
    return [Line("Enter", (count, number) if number else (count,), function.place), *lines]


def _locals(item: Allocated, layout: Layout, lines: list[Line], start: int) -> list[VariableInfo]:
    slots, frame, end = item.allocation.slots, item.frame, start + len(lines)
    pushes = (index for index, line in enumerate(lines) if line.operands[:1] == (STACK_PUSH.base,))
    pushed = start + next(pushes, 0) + 1 if frame.offsets else end
    found = []
    for variable in item.function.variables:
        names, home = (variable.name, variable.type_name, variable.shape), variable.home
        if isinstance(home, tuple):
            found.append(VariableInfo(*names, tuple(slots[register] for register in home), None, ((start + 1, end),)))
        elif isinstance(home.base, ir.Buffer) and home.base in frame.offsets:
            offset = frame.offsets[home.base] + home.offset
            found.append(VariableInfo(*names, (slots[frame.pointer],), offset, ((pushed, end),)))
        else:
            found += static_variables([variable], layout, (start + 1, end))
    return found

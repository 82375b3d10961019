"""Builds the module: the program's functions, the entry that drives them, and the run-time support."""

from pathlib import Path

from attrs import evolve

from turingstack.ir import nodes as ir
from turingstack.ir.parser import parse_module
from turingstack.languages.splinter import tree
from turingstack.languages.splinter.lowering import lists
from turingstack.languages.splinter.lowering.bodies import Body
from turingstack.languages.splinter.lowering.builder import Builder
from turingstack.languages.splinter.lowering.definitions import PROGRESS, Definitions
from turingstack.languages.splinter.lowering.recursion import limit_recursion
from turingstack.languages.splinter.types import INT

_ENTRY, _READ_INPUT = ".main", ".input.read"


def lower_program(program: tree.Program) -> ir.Module:
    module = ir.Module(_ENTRY)
    definitions = Definitions(program, module)
    module.functions[_ENTRY] = _entry(program, definitions)
    for function in program.functions:
        code = Builder(name := definitions.name(function), function.span.place)
        Body(code, definitions, definitions.first_run(function)).function(function)
        module.functions[name] = code.finish()
    own_names = list(module.functions)
    for file in ("lists.ir", "streams.ir"):
        support = parse_module(Path(__file__).with_name(file).read_text(encoding="ascii"), file)
        module.functions |= support.functions
        module.globals |= support.globals
    for block in module.functions[_READ_INPUT].blocks.values():
        if isinstance(block.end, ir.Fail):  # bad input is shown at the function that would have taken it
            block.end = evolve(block.end, place=program.loop.span.place)
    limit_recursion(module, own_names)
    return module


def _entry(program: tree.Program, definitions: Definitions) -> ir.Function:
    code = Builder(_ENTRY, None)
    for initialiser in program.initialisers:
        Body(code, definitions, initialiser.position).initialiser(initialiser)
    code.place = None
    code.store(PROGRESS, ir.WORD_MASK)
    code.run(".output.open")
    rows = code.call(_READ_INPUT)
    code.run(definitions.name(program.init))

    test, done = code.label("rows"), code.label("done")
    index, count = code.move(ir.Register(), 0), lists.length_of(code, rows)
    code.begin(test)
    code.leave_if(ir.Condition.EQUAL, index, count, done)
    row = lists.read_cell(code, rows, index, INT.list)
    code.run(definitions.name(program.loop), row)
    lists.release(code, row, INT.list)
    code.move(index, code.offset(index, 1))
    code.jump(test)
    code.begin(done)

    code.run(definitions.name(program.final))
    code.run(".output.print")
    code.end(ir.Exit(0))
    return code.finish()

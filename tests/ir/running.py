"""Runs a module on the TASM interpreter, by way of the text that it lowers to."""

from turingstack.ir.interpreter import Outcome
from turingstack.ir.lowering import lower
from turingstack.source.text import Source
from turingstack.tasm.interpreter import Interpreter
from turingstack.tasm.parser import parse
from turingstack.tasm.printer import print_program


def run_lowered(module, level, stdin=b"", max_instructions=3_000_000):
    program = parse(Source("lowered.tasm", print_program(lower(module, level=level, pure=False))))
    run = Interpreter(program, stdin=stdin).run(max_instructions)
    output, errors = bytes(run.output), bytes(run.errors)
    if run.ending == "fault":
        return Outcome(output, errors, None, run.cause, program.instructions[run.index].origin)
    assert run.ending, "the program does not end"
    return Outcome(output, errors, int(run.ending.removeprefix("exit_")))

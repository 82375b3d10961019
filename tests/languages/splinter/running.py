"""Ways to run a Splinter program. In inputs and outputs, ` / ` separates rows."""

import turingstack
from tests.folders import PROGRAMS
from turingstack.ir.interpreter import interpret
from turingstack.ir.verifier import verify
from turingstack.languages.splinter.compiler import compile_splinter
from turingstack.source.text import Source

EXAMPLES = PROGRAMS / "splinter"


def program(init="", *, above="", loop="", final=""):
    """`above` begins on line 1, and the body of `Init` on the line after it."""
    return f"{above}\nvoid Init() {{{init}}}\nvoid Loop(int list r) {{{loop}}}\nvoid Final() {{{final}}}\n"


def rows(text):
    return "".join(row + "\n" for row in text.split(" / ") if row)


def module_of(text):
    module = compile_splinter([Source("test.spl", text)])
    verify(module)
    return module


def run_ir(text, stdin=b""):
    """On the IR's interpreter, which is quick to start."""
    return interpret(module_of(text), stdin)


def machine_of(text, level="2", pure=False):
    tasm = turingstack.compile(text, language="splinter", name="test.spl", level=level, pure=pure)
    return turingstack.assemble(tasm, pure=pure)

"""Each program in `programs/` prints its `.out` file, which `gcc -m32 -msse2 -mfpmath=sse` made."""

from pathlib import Path

import pytest

from tests.languages.c.building import run_c, to_ir
from turingstack.ir.interpreter import interpret

each_program = pytest.mark.parametrize(
    "path", sorted(Path(__file__).with_name("programs").glob("*.c")), ids=lambda path: path.stem
)


@each_program
def test_on_the_machine(path):
    result = run_c(path.read_text(encoding="utf-8"))
    assert (result.exit_code, result.output) == (0, path.with_suffix(".out").read_bytes())


@each_program
def test_before_the_optimiser(path):
    assert interpret(to_ir(path.read_text(encoding="utf-8"))).output == path.with_suffix(".out").read_bytes()

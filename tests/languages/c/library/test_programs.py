"""Each program in `programs/` prints its `.out` file, which `gcc -m32 -msse2 -mfpmath=sse` made with glibc."""

from pathlib import Path

import pytest

from tests.languages.c.building import run_c, to_ir
from turingstack.ir.interpreter import interpret

# These are slow to assemble, and ask nothing of the machine that the others do not.
INTERPRETED = {"calendar", "options", "wide_streams", "wide_strings"}


@pytest.mark.parametrize("path", sorted(Path(__file__).with_name("programs").glob("*.c")), ids=lambda path: path.stem)
def test_the_output_is_glibcs(path):
    text = path.read_text(encoding="utf-8")
    ended = interpret(to_ir(text)) if path.stem in INTERPRETED else run_c(text)
    assert ended.output.decode() == path.with_suffix(".out").read_text(encoding="utf-8")

"""Each program in `programs/` prints its `.out` file, which `gcc -m32 -msse2 -mfpmath=sse` made with glibc."""

from pathlib import Path

import pytest

from tests.languages.c.building import run_c


@pytest.mark.parametrize("path", sorted(Path(__file__).with_name("programs").glob("*.c")), ids=lambda path: path.stem)
def test_on_the_machine(path):
    result = run_c(path.read_text(encoding="utf-8"))
    assert (result.exit_code, result.output.decode()) == (0, path.with_suffix(".out").read_text(encoding="utf-8"))

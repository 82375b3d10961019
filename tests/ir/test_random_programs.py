"""The IR interpreter on a program as it was written is the oracle for the optimiser and the lowering."""

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from tests.ir.random_programs import random_program
from tests.ir.running import run_lowered
from turingstack.ir.interpreter import interpret
from turingstack.ir.parser import parse_module
from turingstack.ir.passes import optimize
from turingstack.ir.printer import print_module
from turingstack.ir.verifier import verify


@pytest.mark.parametrize("level", ["0", "2", "s"])
@settings(max_examples=60)
@given(seed=st.integers(0, 2**32), stdin=st.binary(max_size=8))
def test_optimised_and_lowered_programs_behave_as_written(level, seed, stdin):
    module = parse_module(random_program(seed))
    text, expected = print_module(module), interpret(module, stdin)
    assert expected.fault is None
    optimised = optimize(module, level)
    verify(optimised)
    assert interpret(optimised, stdin) == expected
    assert run_lowered(optimised, level, stdin) == expected
    assert print_module(module) == text

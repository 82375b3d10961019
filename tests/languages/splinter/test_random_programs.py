from random import Random

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import turingstack
from tests.languages.splinter.model import random_program
from tests.languages.splinter.running import machine_of, run_ir

seeds = st.integers(0, 2**32)


@settings(max_examples=40)
@given(seeds, st.booleans())
def test_the_ir_equals_the_model(seed, may_fail):
    text, expected = random_program(Random(seed), 12, may_fail)
    outcome = run_ir(text)
    assert (outcome.fault or outcome.output.decode()) == expected, text


@pytest.mark.parametrize(("level", "pure"), [("0", False), ("2", False), ("s", True)])
@settings(max_examples=2)
@given(seeds)
def test_the_machine_equals_the_model(level, pure, seed):
    text, expected = random_program(Random(f"{level} {seed}"), 10, may_fail=False)
    result = turingstack.run(machine_of(text, level, pure))
    assert (result.cause or result.output.decode()) == expected, text

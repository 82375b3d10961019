import struct
from random import Random

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from tests.languages.c.building import run_c, to_ir
from tests.languages.c.model import Program
from turingstack.ir import nodes as ir
from turingstack.ir.interpreter import interpret

programs = st.builds(Program, st.integers(0, 1 << 32).map(Random), st.just(16))


def trace_of(output):
    return [number for (number,) in struct.iter_unpack("<Q", output)]


@pytest.mark.parametrize("level", ["0", "2", "s"])
@settings(max_examples=4)
@given(st.data())
def test_random_programs_equal_the_model_on_the_machine(level, data):
    program = Program(Random(f"{level} {data.draw(st.integers())}"), statements=16)
    assert trace_of(run_c(program.text, level=level, stdin=program.input).output) == program.trace


@settings(max_examples=30)
@given(programs)
def test_the_ir_of_random_programs_equals_the_model(program):
    assert trace_of(interpret(to_ir(program.text), program.input).output) == program.trace


@pytest.mark.parametrize("type_", ["int", "unsigned"])
def test_a_widening_product_takes_one_multiplication_for_each_half(type_):
    module = to_ir(f"int f({type_} a, {type_} b) {{ return ((long long)a * b) >> 16; }} int main() {{ f(1, 2); }}")
    nodes = [node for block in module.functions["f"].blocks.values() for node in block.instructions]
    assert not any(isinstance(node, ir.Call) for node in nodes)
    assert sorted(node.operator for node in nodes if "mul" in getattr(node, "operator", "")) == ["mul", "mulhu"]

"""Each instruction alone, on many stacks, against the interpreter."""

from functools import cache
from itertools import product

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from tests.assembler.stack.lockstep import Machine
from tests.assembler.stack.strategies import arrays, integers, small, stacks, values
from turingstack.tasm.table import OPCODES, Family
from turingstack.tasm.values import Octet

machine = cache(Machine)

ARITHMETIC = ["Add", "Subtract", "Multiply", "Divide", "Remainder", "Compare"]
WITHOUT_OPERANDS = [name for name, row in OPCODES.items() if row.family is not Family.WORD and not row.operands]
JUMPS = [f"Jump{condition} 2 / PushNull" for condition in ("Zero", "NotZero", "Positive", "Negative")]
SAMPLES = [
    0,
    1,
    2,
    -1,
    10,
    -100,
    255,
    256,
    Octet(0),
    Octet(255),
    None,
    (),
    (0,),
    ((),),
    (1, (Octet(7), ()), None, (-5,)),
]


@pytest.mark.parametrize("text", [*WITHOUT_OPERANDS, *JUMPS, "PushInt -12", "Set A / Load A / Unset A"])
def test_every_pair_of_kinds(text):
    for depth in range(3):
        for stack in product(SAMPLES, repeat=depth):
            machine(text).check(stack, b"x", most_instructions=3)


@pytest.mark.parametrize("name", ARITHMETIC)
def test_every_small_pair_of_integers(name):
    for pair in product([*range(-11, 12), 99, -99, 100, -100, 101], repeat=2):
        machine(name).check(pair)


@pytest.mark.parametrize("name", ARITHMETIC)
@given(below=st.sampled_from([(), (7,), ((None,),)]), left=integers, right=integers)
def test_arithmetic(name, below, left, right):
    machine(name).check([*below, left, right])


@pytest.mark.parametrize("name", ["Lshift", "Rshift"])
@given(number=integers, places=st.integers(-1, 35))
def test_shifts(name, number, places):
    machine(name).check([number, places])


def test_a_huge_count_ends_as_soon_as_it_cannot_matter():
    huge = " ".join("9" * 40)
    assert machine("Lshift").run(f"0 , {huge}").tape == "* 0"
    assert machine("Rshift").run(f"- 4 5 , {huge}").tape == "* 0"
    assert machine("Join").run(f"1 , {huge}").fault.cause == "missing operand"
    assert machine("Index").run(f"( 1 ) , {huge}").fault.cause == "index out of range"


@pytest.mark.parametrize("text", ["Duplicate", "Swap", "Pop", "Split", "Length", "Print", "Set A / Pop / Load A"])
@settings(max_examples=50)
@given(stack=stacks, top=arrays)
def test_nested_arrays(text, stack, top):
    machine(text).check([*stack, top])


@given(stack=st.lists(values, max_size=12), count=small)
def test_join(stack, count):
    machine("Join / Split").check([*stack, count])


@given(array=arrays, position=st.integers(-1, 5))
def test_index(array, position):
    machine("Index").check([None, array, position])


@pytest.mark.parametrize("size", [9, 10, 11, 99, 100, 101])
def test_counts_that_gain_a_digit(size):
    assert machine("Join / Length").check([*range(size), size]).stack == [size]
    assert machine("IntToOctetArray / OctetArrayToInt").check([10 ** (size - 1)]).stack == [10 ** (size - 1)]


def test_every_octet():
    text = "IntToOctet / Set A / Load A / Duplicate / Print / WriteByte / OctetToInt"
    for number in range(256):
        assert machine(text).check([number]).stack == [number]


@given(integers)
def test_spelling(number):
    assert machine("IntToOctetArray / OctetArrayToInt").check([number]).stack == [number]


@settings(max_examples=300)
@given(
    text=st.one_of(st.from_regex(r"-?[0-9]{0,12}", fullmatch=True), st.text("-0019+a", max_size=4)),
    error=st.sampled_from([0, 0, 0, 1, -1, 10, -10, 100]),
    stray=st.one_of(st.just(()), st.just(()), st.tuples(values)),
    position=st.integers(0, 4),
)
def test_arrays_that_nearly_spell_an_integer(text, error, stray, position):
    letters = [Octet(byte) for byte in text.encode()]
    letters[position:position] = stray
    machine("OctetArrayToInt").check([5, (*letters, len(letters) + error)])


def test_arrays_nested_deeper_than_python_recurses():
    inner = "[ " * 1500 + "7 ; NULL" + " ]" * 1500
    assert machine("Split / PushInt 1 / Join").run(f"( {inner} )").tape == f"* ( {inner} )"


def test_integers_longer_than_python_prints():
    run = Machine(f"PushInt {'9' * 5000} / PushInt 1 / Add").run()
    assert run.tape == "* 1" + " 0" * 5000

"""The oracle's word instructions, against known values. The book's vectors are among the assembler's tests."""

import pytest

from turingstack.source.text import Source
from turingstack.tasm.causes import Cause
from turingstack.tasm.interpreter import Interpreter
from turingstack.tasm.parser import parse


def run(text, **options):
    return Interpreter(parse(Source("t.tasm", text.replace(" / ", "\n"))), **options).run(1000)


@pytest.mark.parametrize(
    ("name", "slot", "value", "result"),
    [
        ("Add", -1, 2, 1),
        ("Subtract", 1, 2, -1),
        ("SubtractFrom", 1, 5, 4),
        ("And", 12, 10, 8),
        ("Or", 12, 10, 14),
        ("Xor", 12, 10, 6),
        ("Multiply", 0x10001, 0x10000, 0x10000),
        ("MultiplyHigh", -1, -1, -2),
        ("Divide", -7, 2, -3),
        ("Divide", -(2**31), -1, -(2**31)),
        ("DivideUnsigned", -7, 2, 0x7FFF_FFFC),
        ("Remainder", -7, 2, -1),
        ("RemainderUnsigned", -7, 2, 1),
        ("ShiftLeft", 3, 33, 6),
        ("ShiftRight", -8, 1, -4),
        ("ShiftRightUnsigned", -8, 28, 15),
        ("Extend", 0x180, 8, -128),
    ],
)
def test_arithmetic(name, slot, value, result):
    assert run(f"Enter 1 / WordMove %0 {slot} / Word{name} %0 {value}").frames[0].slots == [result % 2**32]


@pytest.mark.parametrize(("condition", "status"), [("lt", 1), ("ltu", 0), ("gtu", 1), ("any", 1), ("none", 0)])
def test_branch(condition, status):
    text = f"Enter 1 / WordMove %0 -1 / Branch {condition} %0 1 yes / Exit 0 / :yes / Exit 257"
    assert run(text).ending == f"exit_{status}"


def test_a_call_passes_arguments_and_a_result():
    text = "Enter 2 / WordMove %1 9 / InvokeSlot %1 %0 20 22 / Exit %0 / Enter 3 9 / WordAdd %0 %1 / Leave %0"
    assert run(text).ending == "exit_42"


def test_memory_is_little_endian_and_copied_upwards():
    text = ".memory 16 32 / Enter 1 / Store 2 16 0x6261 / Copy 18 16 4 / SendBlock 1 16 7"
    assert run(text).output == b"ababab\0"


def test_the_end_of_input_is_all_ones():
    assert run("Enter 2 / Receive 0 %0 / Receive 0 %1", stdin=b"A").frames[0].slots == [65, 0xFFFF_FFFF]


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("Fetch 4 %0 0", Cause.NULL_POINTER),
        ("Store 1 32 0", Cause.ADDRESS_OUT_OF_RANGE),
        ("WordDivide %0 0", Cause.DIVISION_BY_ZERO),
        ("InvokeSlot %0 _", Cause.NO_SUCH_FUNCTION),
        ("PushNull / PopSlot %0", Cause.NOT_A_WORD),
        ('Fail "abort"', "abort"),
    ],
)
def test_faults(line, cause):
    assert run(f".memory 16 32 / Enter 1 / {line}").cause == cause

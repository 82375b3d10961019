"""The input check accepts exactly the stacks."""

from functools import cache
from itertools import product

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from tests.assembler.stack.lockstep import Machine
from tests.assembler.stack.strategies import stacks
from turingstack.tasm.causes import Cause
from turingstack.tasm.values import stack_cells

SYMBOLS = ["0", "7", "-", ",", ";", "(", ")", "[", "]", "NULL", "0d9"]


@cache
def empty_program():
    return Machine("")


def is_a_stack(cells):
    """By recursive descent, which the machine's way has nothing in common with."""
    rest = [*cells, "end"]

    def take(*symbols):
        return rest[0] in symbols and bool(rest.pop(0))

    def sequence(separator, brackets, end):
        if take(end):
            return True
        while value(brackets):
            if not take(separator):
                return take(end)
        return False

    def value(brackets):
        if take(brackets[0]):
            return sequence(";", "[]", brackets[1])
        if take("0", "NULL", *(f"0d{octet}" for octet in range(256))):
            return True
        take("-")
        if not take(*"123456789"):
            return False
        while take(*"0123456789"):
            pass
        return True

    return sequence(",", "()", "end")


def check(cells):
    run = empty_program().run(" ".join(cells))
    if is_a_stack(cells):
        assert (run.state, run.tape) == ("done", " ".join(["*", *cells]))
    else:
        assert run.state.startswith("fault"), cells
        assert run.fault.cause == Cause.BAD_INPUT


def test_every_short_input():
    for length in range(5):
        for cells in product(SYMBOLS, repeat=length):
            check(cells)


def test_every_short_run_of_brackets():
    for length in range(8):
        for cells in product("[];", repeat=length):
            check(["(", *cells, ")", ",", "(", ")"])


@settings(max_examples=200)
@given(stacks, st.integers(0, 60), st.integers(0, 1), st.lists(st.sampled_from(SYMBOLS), max_size=1))
def test_a_stack_with_one_cell_changed(stack, position, removed, added):
    cells = stack_cells(stack)
    position %= len(cells) + 1
    cells[position : position + removed] = added
    check(cells)


@pytest.mark.parametrize("cells", ["x", "1 x", "x 1", "* 1", "1 *", "0d256", "10", "( x )", "#'_ 1", "1 #'t0"])
def test_symbols_that_no_value_has(cells):
    check(cells.split())

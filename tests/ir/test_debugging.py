"""What the debugger's tables say, checked while the TASM interpreter runs."""

import pytest

from tests.ir.compiling import compiled
from turingstack.ir.lowering import lower
from turingstack.ir.passes import optimize
from turingstack.tasm.interpreter import Interpreter

_PROGRAM = """\
int seen[4];
static int gcd(int a, int b) {
    while (b) {
        int rest = a % b;
        out(rest);
        a = b;
        b = rest;
    }
    return a;
}
static void down(int n) {
    char mark[2] = {n, n};
    if (n) down(n - 1);
    out(mark[n & 1]);
}
int main(void) {
    int first = in(), second = in();
    seen[first & 3] = gcd(first, second);
    out(first);
    down(in());
    return seen[second & 3];
}
"""


def views(level, line):
    """The function and the first word of each visible variable, whenever the line sends a byte."""
    program = lower(optimize(compiled(_PROGRAM), level), level=level, pure=False)
    run, found = Interpreter(program, stdin=bytes([30, 12, 1])), []
    while run.ending is None:
        instruction = program.instructions[run.index]
        if instruction.name == "Send" and instruction.origin.line == line:
            visible = [v for v in program.variables if not v.live or any(a <= run.index < b for a, b in v.live)]
            found.append((instruction.function, {variable.name: value(run, variable) for variable in visible}))
        run.step()
    return found


def value(run, variable):
    slot = run.frames[-1].slots[variable.slots[0]] if variable.slots else 0
    return slot if variable.address is None else run.memory.read(slot + variable.address, 1)[0]


def test_plain_code_shows_every_variable():
    assert views("0", 5) == [
        ("gcd", {"seen": 0, "a": 30, "b": 12, "rest": 6}),
        ("gcd", {"seen": 0, "a": 12, "b": 6, "rest": 0}),
    ]


@pytest.mark.parametrize("level", ["0", "2", "s"])
def test_a_buffer_on_the_stack_is_shown_for_the_running_call(level):
    assert [view["mark"] for _, view in views(level, 14)] == [0, 1]


@pytest.mark.parametrize("level", ["2", "s"])
@pytest.mark.parametrize(("line", "live"), [(5, {"b", "rest"}), (19, {"first", "second"})])
def test_optimised_code_shows_the_live_variables_and_no_wrong_value(level, line, live):
    plain = views("0", line)
    assert plain
    for (function, view), (plain_function, plain_view) in zip(views(level, line), plain, strict=True):
        assert function == plain_function
        assert view.keys() >= live
        assert view.items() <= plain_view.items()


def test_an_array_of_a_function_that_is_inlined_twice_is_never_shown_from_the_other_copy():
    source = """\
    static void put(int n) { char own[2]; own[n & 1] = n; out(own[0]); }
    int main(void) { for (int n = in(); n > 0; n = in()) { put(n); put(n + 2); } }
    """
    program = lower(optimize(compiled(source), "2"), level="2", pure=False)
    assert not any(instruction.name == "Invoke" for instruction in program.instructions)
    assert len([variable for variable in program.variables if variable.name == "own"]) < 2

"""Huge functions compile to code and tables in proportion, and still compute the right thing."""

import pytest

from tests.ir.compiling import compiled, optimised, words
from tests.ir.running import run_lowered
from turingstack.ir.interpreter import interpret
from turingstack.ir.lowering import lower
from turingstack.ir.passes import optimize


def each(pattern, count):
    return "\n".join(pattern.format(i=i, next=i + 1, other=(7 * i + 1) % count) for i in range(count))


def test_small_functions_that_each_call_the_last_twice_do_not_multiply():
    levels = each("int f{next}(int a) {{ int b = f{i}(a); return f{i}(b); }}", 32)
    source = f"int f0(int a) {{ return a + 3; }} {levels} int main(void) {{ return f32(in()) + f5(1); }}"
    module = optimize(compiled(source), "2")
    assert interpret(module, b"\2").status == 2 + 1 + 3 * 32
    assert sum(len(function.variables) for function in module.functions.values()) < 200


def test_a_long_switch_is_not_copied_to_each_call():
    function = "int f(int x) { switch (x) {" + each("case {i}: return {other};", 60) + "} return 0; }"
    module = optimised(function + "int main(void) { out(f(in())); out(f(in())); return f(in()); }")
    assert words(module).count("switch") == 1


def test_a_long_chain_of_calls_is_inlined_in_pieces():
    chain = each("int f{next}(int a) {{ out(a); return f{i}(a * 3) ^ a; }}", 60)
    module = optimised(f"int f0(int a) {{ return a; }} {chain} int main(void) {{ return f60(in()); }}")
    assert 3 <= len(module.functions) <= 7


@pytest.mark.parametrize("level", ["0", "2", "s"])
@pytest.mark.parametrize("count", [70, 200])
def test_more_live_locals_than_slots(level, count):
    turn = each("if (v{i} & 1) v{i} += v{other};", count)
    body = each("int v{i} = in() + {i};", count) + f"for (int n = 2; n--;) {{ {turn} }}" + each("out(v{i});", count)
    module, stdin = compiled(f"int main(void) {{ {body} }}"), bytes(range(3, 250, 3))
    assert run_lowered(optimize(module, level), level, stdin) == interpret(module, stdin)


def test_variables_that_share_a_slot_are_not_all_followed():
    def entries(count):
        body = each("int v{i} = x; if (in()) out(v{i});", count)
        program = lower(optimize(compiled(f"int main(void) {{ int x = in(); {body} }}"), "2"), level="2", pure=False)
        return sum(end - start for variable in program.variables for start, end in variable.live)

    assert entries(100) < 2.3 * entries(50)

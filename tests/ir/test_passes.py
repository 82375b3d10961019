import pytest

from tests.ir.compiling import compiled, optimised, words
from turingstack.ir.interpreter import interpret
from turingstack.ir.passes import optimize
from turingstack.source.text import Place


def main(body, before=""):
    return f"{before}\nint main(void) {{ {body} }}"


def test_level_0_changes_nothing():
    module = compiled(main("return 1 + in() * 0;"))
    assert optimize(module, "0") is module


@pytest.mark.parametrize("level", ["2", "s"])
def test_constants_flow_through_calls_branches_and_tables(level):
    before = "static int table[] = {4, 5, 6}; static int pick(int i) { return i < 3 ? table[i] : in(); }"
    assert words(optimised(main("int i = 1; return pick(i + 1) * 7;", before), level)) == ["exit"]


def test_loops_are_not_run_while_compiling():
    assert "branch" in words(optimised(main("int s = 0; for (int i = 0; i < 9; i++) s += i * i; return s;")))


@pytest.mark.parametrize(
    ("body", "gone"),
    [
        ("int a = in(), b = in(); a * b; return 0;", "mul"),
        ("signed char c = in() & 63; return c + 1;", "extend"),
        ("int n = in(); return n < 0 ? 0 : n / 8;", "div"),
        ("int n = in(); return n < 0 ? 0 : n % 7;", "rem"),
        ("int n = in(); return n % 2 ? 1 : n / 2;", "div"),
        ("int n = in(); return n % 4 == 0;", "rem"),
        ("int x = 1; while (in() > 0) x = (x * 5 + 3) % 11; return x;", "rem"),
        ("static char s[9]; s[in() & 7] = 1; return s[in() & 7] != 0;", "extend"),
        ("struct { int x, y; } p = {in(), in()}, q = p; return q.x + q.y;", "load"),
        ("static int total; while (in() > 0) total += 2; return total;", "store"),
    ],
)
def test_what_is_known_removes_work(body, gone):
    assert gone in words(compiled(main(body)))
    assert gone not in words(optimised(main(body)))


def test_a_value_is_computed_and_loaded_once():
    body = "int i = in() & 7, k = in(); a[k & 7] = 9; out(a[i] * k); b[i] = 1; out(k * a[i]); return b[k & 7];"
    found = words(optimised(main(body, "int a[8], b[8];")))
    assert (found.count("load"), found.count("mul")) == (2, 1)


def test_a_store_through_a_pointer_may_change_an_object_whose_address_has_escaped():
    body = "int *p = in() == 3 ? &x : &y; x = 1; *p = 2; return x;"
    assert interpret(optimised(main(body, "int x, y;")), b"\3").status == 2


def test_a_test_of_an_inlined_verdict_is_threaded_away():
    before = "static int is_digit(int c) { return c >= 3 && c <= 9; }"
    found = words(optimised(main("if (is_digit(in())) out(1); return 0;", before)))
    assert found.count("branch") + found.count("compare") == 2


@pytest.mark.parametrize(
    "function",
    [
        "int f(int a, int b) { return b ? f(b, a % b) : a; }",
        "int f(int a, int b) { return a <= 0 ? b : a * f(a - 1, b); }",
        "int f(int a, int b) { if (a <= 0) return b; return f(a - 1, b) + 2; }",
    ],
)
def test_a_tail_call_becomes_a_loop(function):
    assert "call" not in words(optimised(main("int a = in(); return f(a, in());", function)))


def test_a_tail_call_that_is_given_a_local_stays_a_call():
    function = "int f(int n, int *p) { int own = n; return n <= 0 ? *p : f(n - 1, &own); }"
    assert "call" in words(optimised(main("int x = 9; return f(in(), &x);", function)))


def test_a_function_loses_arguments_on_which_all_callers_agree():
    function = "void f(int n, int base, int idle) { if (n >= base) f(n / base, base, idle); out(n % base); }"
    module = optimised(main("f(in(), 10, in()); f(in(), 10, 1); return 0;", function), "s")
    assert len(module.functions["f"].parameters) == 1


def test_invariants_leave_a_loop_that_stores_through_a_pointer():
    before = """
    char one[300], two[300], *source; int step;
    void draw(char *to, int n) { do *to++ = source[n] + step * step; while (n--); }
    void (*volatile drawer)(char *, int) = draw, (**hidden)(char *, int) = &drawer;
    """
    found = words(
        optimised(main("source = one; step = in(); (*hidden)(two, in()); return two[0];", before)), in_loops=True
    )
    assert (found.count("load"), found.count("mul")) == (1, 0)


def test_a_global_stays_in_a_register_during_a_loop():
    before = "int total; void add(int n) { for (; n > 0; n--) total += n; } void (*adder)(int) = add;"
    found = words(optimised(main("adder(in()); adder(in()); return total;", before)), in_loops=True)
    assert "branch" in found
    assert not {"load", "store"} & set(found)


def test_indexing_in_a_loop_needs_no_multiplication():
    body = "int n = in() & 15; for (int i = 0; i < n; i++) a[i][2] = i; return a[1][2];"
    assert not {"mul", "shl"} & set(words(optimised(main(body, "int a[16][3];")), in_loops=True))


def test_an_index_that_is_used_after_its_loop_still_becomes_a_pointer():
    body = """
    for (int done = 1; done < 6; done++) {
        int next = a[done] = in(), gap = done;
        for (; gap > 0 && a[gap - 1] > next; gap--) a[gap] = a[gap - 1];
        a[gap] = next;
    }
    return a[in() & 3] + 2 * a[4];
    """
    assert not {"mul", "shl"} & set(words(optimised(main(body, "int a[6];")), in_loops=True))


@pytest.mark.parametrize(
    ("loop", "service"),
    [
        ("for (int i = 0; i < n; i++) a[i] = 0;", "fill"),
        ("for (char *p = (char *)a; n--;) *p++ = 7;", "fill"),
        ("for (int i = 0; i < n; i++) a[i] = b[i];", "copy"),
    ],
)
def test_loops_that_fill_or_copy_become_one_request(loop, service):
    body = f"int n = in() & 15; {loop} return a[in() & 15];"
    module = optimised(main(body, "int a[16] = {1, 2, 3, 4, 5, 6}, b[16] = {9, 8, 7, 6, 5, 4};"))
    assert service in words(module)
    assert not words(module, in_loops=True)


def test_a_loop_that_smears_an_element_is_no_copy():
    body = "int n = in() & 7; for (int i = 0; i < n; i++) a[i + 1] = a[i]; return a[2];"
    assert "copy" not in words(optimised(main(body, "int a[16] = {1, 2, 3};")))


@pytest.mark.parametrize("level", ["2", "s"])
@pytest.mark.parametrize(
    ("statement", "cause"),
    [("int unused = 1 / zero;", "division by zero"), ("out(*(int *)zero);", "null pointer")],
)
def test_an_invariant_fault_happens_only_where_it_is_reached(level, statement, cause):
    body = (
        f"int zero = in(); for (int n = in(); n > 0; n--) {{ out(n); if (n == 2)\n{statement.join('{}')}\n}} return 0;"
    )
    module = optimised(main(body), level, inputs=(b"\0\0", b"\0\1", b"\0\3"))
    outcome = interpret(module, b"\0\3")
    assert (outcome.output, outcome.fault, outcome.place) == (b"\3\2", cause, Place("a.c", 3))

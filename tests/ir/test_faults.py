"""A program faults in the same way, at the same line and after the same output, at every level."""

import pytest

from tests.ir.compiling import compiled
from tests.ir.running import run_lowered
from turingstack.cli import main
from turingstack.ir.passes import optimize
from turingstack.source.text import Place

_BEFORE = """\
struct wide { int first, rest[20], last; }; struct pair { int a, b; } pair; int table[8], total; \
static void ignore(int value) {} static void *same(void *p) { return p; }
int main(void) { int zero = in(), three = in(); int *null = (int *)zero; out('a');
"""


def outcome(body, level):
    return run_lowered(optimize(compiled(f"{_BEFORE}{body}\nout('b'); return 0; }}"), level), level, b"\0\3")


@pytest.mark.parametrize("level", ["0", "2", "s"])
@pytest.mark.parametrize(
    "statement",
    [
        "int unused = *null;",
        "volatile int unused = *null;",
        "(void)*(volatile int *)null;",
        "ignore(*null);",
        "out(*null * 0);",
        "if (*null) {}",
        "int unused = ((struct pair *)0)->b;",
        "int unused = *(int *)same(0);",
        "struct pair unused = *(struct pair *)null;",
        "struct wide unused = *(struct wide *)null;",
        "*null = *null;",
        "table[three] = 1; ((struct wide *)null)->last = 1;",
        "table[three] = 1; out(((struct wide *)null)->rest[5]);",
        "table[three] = 1; ((int *)0)[9] = 1;",
        "for (int i = 0; i < three; i++) null[i] = 0;",
        "for (int i = 0; i < three; i++) table[i] = null[i];",
        "for (int i = 0; i < three; i++) total += *null;",
    ],
)
def test_a_null_pointer_faults(level, statement):
    found = outcome(statement, level)
    assert (found.output, found.fault, found.place) == (b"a", "null pointer", Place("a.c", 3))


@pytest.mark.parametrize("level", ["0", "2", "s"])
@pytest.mark.parametrize(
    "statement",
    [
        "three / zero;",
        "ignore(three % zero);",
        "out(0 / zero);",
        "out(zero / zero);",
        "out(three / zero * 0);",
        "out(1u % (unsigned)zero >= 0);",
        "if (!zero) out(three / zero);",
        "volatile int none = 0; out(1 / none);",
        "int late = three / zero;\nout('c'); if (three > 5) out(late);",
        "for (int i = 0; i < three; i++) total += three / zero;",
        "long long unused = three / (long long)zero;",
        "out(three % (unsigned long long)zero);",
    ],
)
def test_a_division_by_zero_faults(level, statement):
    found = outcome(statement, level)
    assert (found.output, found.fault, found.place) == (b"a", "division by zero", Place("a.c", 3))


@pytest.mark.parametrize("level", ["0", "2", "s"])
@pytest.mark.parametrize(
    "statement",
    [
        "for (int i = 0; i < zero; i++) total += *null;",
        "for (int i = 0; i < zero; i++) null[i] = 0;",
        "for (int i = 0; i < three; i++) if (null) total += *null;",
        "for (int i = 0; i < three; i++) if (zero) total += three / zero;",
        "int far = 1 << 20; for (int i = 0; i < three; i++) if (i < zero) table[far] += i;",
        "int far = 1 << 20; for (int i = 0; i < three; i++) if (i < zero) total += table[far];",
    ],
)
def test_what_is_not_reached_does_not_fault(level, statement):
    found = outcome(statement + "out(total + table[three]);", level)
    assert (found.output, found.fault) == (b"a\0b", None)


@pytest.mark.parametrize("level", ["2", "s"])
def test_a_fault_in_inlined_library_code_is_at_the_call(level):
    found = outcome("unsigned strlen(const char *); out(strlen((char *)null));", level)
    assert (found.fault, found.place) == ("null pointer", Place("a.c", 3))


def test_a_stack_overflow_is_reported_at_the_line_that_asks_for_the_room(tmp_path, capsys):
    source = tmp_path / "big.c"
    source.write_text("int main(void) {\n    int n = 1 << 28;\n    int big[n];\n    return big[0] = 1;\n}\n")
    assert main(["run", str(source)])
    assert "big.c:3:5: error: stack overflow" in capsys.readouterr().err

"""The corners of the language, on the IR's interpreter."""

import pytest

from tests.languages.splinter.running import module_of, program, rows, run_ir
from turingstack.source.depth import with_deep_stack

_P = "int P(int n) {output [n]; return n}"
_PATTERN = -1515870811  # the word that stands in an unset cell

_OUTPUTS = [
    ("", "/* a **/ output [007] // b\n", "7"),
    ("", "int integer = 1; int if_ = 2; output [integer, if_]", "1 2"),
    ("", "int a = 0; int b = 0; a = b = 7; output [a, b, 1 + a = 2 + 3, a]", "7 7 6 5"),
    ("", "int x = 1; output [x + (x = 5) + x]", "11"),
    ("", "int x = 1; int x = x + 1; if true {bool x = false}; output [x]", "2"),
    ("", "output [(int y = 4) * y]; output output [y]", "16 / 4 / 4"),
    ("", "output [if (int y = 3) > 0 {y} else {0}, y]", "3 3"),
    ("", "for (int i = 0; i < 5; i += step) {int step = 2; output [i]}", "0 / 2 / 4"),
    ("", "int n = 0; while (int list a = [n += 1])[0] < 3 {output a}; output a", "1 / 2 / 3"),
    ("", "output [#[], #[[], [1]][1], if true <> false {1} else {0}]; if false {} else {}", "0 1 1"),
    ("", "int list list m = [[], []]; m[1][0] = 3; output if false {[]} else {m[1]}", "3"),
    ("", "int list list m = []; for (int i = 0; i < 2; i += 1) {m[i] = [0]}; m[0][0] = 9; output m[1]", "0"),
    ("", "bool list b = [true]; b[2] = false; output [if b[0] && !b[2] {#b} else {0}]", "3"),
    ("", "for (int i = 0; i < 2; i += 1) {int list a = [1,2,3,4,5,6,7,-8]; output [a[7] += 1]}", "-7 / -7"),
    ("", f"int list a = [{_PATTERN}]; a[2] = a[0]; a[1] = a[2]; output a", " ".join([str(_PATTERN)] * 3)),
    ("", "output [1]; return; output [2]", "1"),
    (_P, "true || P(1) > 0; if false && P(2) > 0 {}; P(3) >= P(4); P(5) <= P(6)", "1 / 2 / 4 / 3 / 5 / 6"),
    (_P + "void F(int a, int b) {}", "F(P(1), P(2)); [P(3), P(4)]", "2 / 1 / 3 / 4"),
    (_P, "int list a = [5, 6]; a[P(1)] += P(2); [[P(3)]][P(0)][P(4)] = P(5)", "1 / 1 / 2 / 3 / 0 / 4 / 5"),
    ("void F(int list a) {a[0] = 2; a = [3]}", "int list a = [1]; F(a); output a", "2"),
    ("int list g = [1]; int F(int list a) {g = [2]; [3]; return a[0]}", "output [F(g), g[0]]", "1 2"),
    ("int F() {return 1 + if true {return 7; 1} else {2}};", "output [F()]", "7"),
    ("void F() {if false {return [][0]}; return}", "F(); output [1]", "1"),
    ("int F() {return g} int g = 5;", "output [F()]", "5"),
    ("int F() {return 1} int a = F(); bool F() {return true}", "if F() {output [a]}", "1"),
    ("int F() {return 1} int G() {return F()} int a = G(); int F() {return 2}", "output [a, G()]", "1 2"),
    ("int a = 1; int a = a + 1; int b = 3; int list b = [a, b];", "output b", "2 3"),
    ("int a = if false {b} else {1}; int b = a + 1;", "output [a, b]", "1 2"),
    (_P + "int list a = output [P(1), 2];", "output [a[0], a[1], 3]", "1 2 3"),
    ("int main = 1; int Add(int at) {return at + main}", "output [Add(1)]", "2"),
    (
        "bool Even(int n) {return if n == 0 {true} else {Odd(n - 1)}} bool Odd(int n) {return !Even(n)}",
        "output [if Even(10) {1} else {0}]",
        "1",
    ),
]
_FAULTS = [  # `@` marks the line to blame
    ("", "int zero = 0;\n@1 / zero", "division by zero"),
    ("", "[1]\n@[1]", "index out of bounds"),
    ("", "\n@[1][-1]", "index out of bounds"),
    ("", "\n@[][0] + 1", "index out of bounds"),
    ("", "int list a = [];\n@a[-1] = 1", "index out of bounds"),
    ("", "int list a = [];\n@a[2147483647] = 1", "out of memory"),
    ("", "int list a = [];\n@a[16777216] = 1", "out of memory"),
    ("", "int list a = [1]; a[40] = 1;\n@a[39]", "this cell is unset"),
    ("", f"int list a = []; a[1] = {_PATTERN};\n@a[0]", "this cell is unset"),
    ("", f"[{_PATTERN}]; int list a = []; a[1] = 1;\n@a[0]", "this cell is unset"),
    ("", "int list list a = []; a[1] = [];\n@a[0]", "this cell is unset"),
    ("", "bool list a = []; a[1] = true;\n@a[0]", "this cell is unset"),
    ("", "\n@output []", "an output row cannot be empty"),
    ("int F() {\nif false {return 1}; 2\n@}", "F()", "'F' ended without returning a value"),
    ("@int a = b;\nint b = 1;", "", "an initialiser uses 'b' before its definition"),
    ("@int a = a;", "", "an initialiser uses 'a' before its definition"),
    ("@int a = F();\nint F() {return 1}", "", "an initialiser uses 'F' before its definition"),
    ("@int F() {return b = 2}\nint a = F(); int b = 1;", "", "an initialiser uses 'b' before its definition"),
    ("@void F() {G()}\nint a = #[F()]; void G() {}", "", "an initialiser uses 'G' before its definition"),
]


@pytest.mark.parametrize(("above", "body", "output"), _OUTPUTS)
def test_output(above, body, output):
    outcome = run_ir(program(body, above=above))
    assert (outcome.fault, outcome.output.decode()) == (None, rows(output))


@pytest.mark.parametrize(("above", "body", "cause"), _FAULTS)
def test_fault(above, body, cause):
    marked = program("output [1];" + body, above=above)
    outcome = run_ir(marked.replace("@", ""))
    assert (outcome.fault, outcome.output) == (cause, b"")
    assert outcome.place.line == marked[: marked.index("@")].count("\n") + 1


def test_a_tilde_ends_the_program():
    assert run_ir(program("/* ~ */ output [1] // ~\n") + '~ "anything /*').output == b"1\n"


def test_each_row_is_a_fresh_list():
    text = program(above="int list list all = [];", loop="r[1] = 0; all[#all] = r", final="output all[0]")
    assert run_ir(text, b"1\n2\n").output == b"1 0\n"


def test_long_programs_compile():
    chain = "".join(f"if x == {n} {{{2 * n}}} else {{" for n in range(1000)) + "0" + "}" * 1000
    text = program(f"int x = 999; output [{'+'.join(['x'] * 3000)}, {'(' * 3000}x{')' * 3000}, {chain}]")
    assert with_deep_stack("test.spl", lambda: run_ir(text)).output == b"2997000 999 1998\n"


def test_code_grows_in_proportion_to_returns_and_list_variables():
    def size(count):
        body = "".join(f"int list a{n} = [{n}]; if a{n}[0] < 0 {{return}};" for n in range(count))
        return sum(len(block.instructions) for block in module_of(program(body)).functions["Init"].blocks.values())

    assert size(60) < 2.1 * size(30)


def test_variables_are_described_for_the_debugger():
    module = module_of(program(above="bool list flags = [];", loop="int n = #r; bool b = true"))
    described = [(each.name, each.type_name, each.shape) for each in module.functions["Loop"].variables]
    assert described == [("r", "int list", "ptr"), ("n", "int", "i32"), ("b", "bool", "bool")]
    assert [(each.name, each.type_name) for each in module.variables] == [("flags", "bool list")]

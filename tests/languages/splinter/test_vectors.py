"""The language's reference cases, on the machine: through `run`, and through `build` and `vm`."""

import json
from pathlib import Path

import pytest

from tests.languages.splinter.running import EXAMPLES, program, rows

_P = "int P(int n){output [n]; return n}"
_BODIES = [
    ("output [2+3*4, 10-3-2, -7/2, 7/-2, 5^3&6, -2+3, 12/-2*3]", "14 5 -3 -3 7 1 -2"),
    ("output [2147483647+1, 65536*65536, (-2147483647-1)/-1]", "-2147483648 0 -2147483648"),
    ("int list a=[1]; int list b=a; b[1]=5; output a", "1 5"),
    ("int list a=[1]; a[3]=5; output [#a,a[3]]", "4 5"),
    ("int list a=[1]; output a; a[0]=2; output a", "1 / 2"),
    ("for(int i=0;i<2;i+=1){output [i]}; output [i]", "0 / 1 / 2"),
    ("output [if 1<2 {10} else {20}]", "10"),
    ("P(1)>P(2); P(3)<0 && P(4)<0", "2 / 1 / 3 / 4"),
]
_FAULTS = [
    ("output [1/0]", "division by zero"),
    ("output [1]; output [1,2]", "this output row differs in length from the first"),
    ("int list a=[1]; a[2]=1; output a", "this output row has an unset cell"),
]
_PALINDROMES = [("1 2 1", "1 / 0 / 0 / 0"), ("1 2", "0 / 0 / 0"), ("2 1 1 2", "1 / 0 / 0 / 0 / 0")]

both_ways = pytest.mark.parametrize("flags", [(), ("--pure",)], ids=["ports", "pure"])


def ends(turing, text, flags, stdin=""):
    Path("test.spl").write_text(text)
    assert turing("build", "test.spl", *flags) == (0, "", "")
    direct = turing("run", "test.spl", *flags, stdin=stdin)
    assert turing("vm", "test.tur", stdin=stdin) == direct
    return direct


@both_ways
@pytest.mark.parametrize(("body", "output"), _BODIES)
def test_output(turing, body, output, flags):
    assert ends(turing, program(body, above=_P), flags) == (0, rows(output), "")


@both_ways
def test_running_product(turing, flags):
    text = program(above="int t=1;", loop="t*=r[0]; output [t,r[1]]")
    assert ends(turing, text, flags, rows("2 7 / 3 8 / -4 9")) == (0, rows("2 7 / 6 8 / -24 9"), "")


@both_ways
@pytest.mark.parametrize(("body", "cause"), _FAULTS)
def test_a_fault_names_its_line_and_prints_no_rows(turing, body, cause, flags):
    status, output, errors = ends(turing, program(body), flags)
    assert (status, output) == (125, "")
    assert errors.splitlines()[:2] == [f"test.spl:2:1: error: {cause}", f"void Init() {{{body}}}"]


@both_ways
@pytest.mark.parametrize("body", ["output 1", "1&1==1", "if true {1} output [1]", "output [2147483648]"])
def test_errors_before_the_run(turing, body, flags):
    Path("test.spl").write_text(program(body))
    for command in ("run", "build"):
        status, output, errors = turing(command, "test.spl", *flags)
        assert (status, output) == (1, "") and errors.startswith("test.spl:2:")
    assert not Path("test.tur").exists()


@both_ways
def test_a_turing_machine_on_a_turing_machine(turing, flags):
    example = (EXAMPLES / "palindrome.txt").read_text()
    text = (EXAMPLES / "turing_machine.spl").read_text()
    assert ends(turing, text, flags, example) == (0, rows("1 / 0 / 0 / 0"), "")
    rules = example[: example.index("\n3 ")]
    for word, tape in _PALINDROMES:
        cells = "".join(f"\n3 {letter} 0 0 0" for letter in word.split())
        assert turing("vm", "test.tur", stdin=rules + cells) == (0, rows(tape), "")
    for stdin, cause in [
        (rules, "index out of bounds"),  # no tape
        (rules + "\n3 3 0 0 0", "index out of bounds"),  # no rule
        (rows("1 1 0 0 0 / 2 2 2 1 0 / 3 1 0 0 0"), "this cell is unset"),
        (rows("1 1 0 0 0 / 2 1 1 -1 1 / 3 1 0 0 0"), "index out of bounds"),  # left of cell 0
    ]:
        status, output, errors = turing("vm", "test.tur", stdin=stdin)
        assert (status, output) == (125, "") and cause in errors


def test_bad_input_is_shown_at_the_loop(turing):
    status, output, errors = turing("run", EXAMPLES / "running_sum.spl", stdin="1\n2 x")
    note, _, line, _ = errors.splitlines()
    assert (status, output, line) == (125, "", "void Loop(int list row) {")
    assert note == "<stdin>:2:3: note: the input is wrong here"


def test_a_pure_machine_leaves_only_its_output(turing):
    _, output, _ = turing("run", EXAMPLES / "running_sum.spl", "--pure", "--json", "--word", "1\n-3")
    result = json.loads(output)
    assert (result["state"], result["tape"]) == ("exit_0", [f"0d{byte}" for byte in b"1\n-2\n"])


def test_the_stages_run_alone_and_the_content_tells_the_language(turing):
    Path("sort.txt").write_text((EXAMPLES / "sort.spl").read_text())
    assert turing("build", "sort.txt", "--emit", "ir", "-o", "sort.ir")[0] == 0
    assert turing("build", "sort.ir", "--emit", "tasm", "-o", "sort.tasm")[0] == 0
    assert turing("run", "sort.tasm", stdin=rows("3 1 / 1 2 / 3 0 / -2 4")) == (0, rows("-2 4 / 1 2 / 3 1 / 3 0"), "")

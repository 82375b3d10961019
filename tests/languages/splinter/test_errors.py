"""Errors before the run. In each case `@` marks where the caret belongs."""

import re
from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from tests.languages.splinter.running import EXAMPLES, module_of, program
from turingstack import SourceError

_BODIES = [
    ("1 @% 2", "illegal character '%'; the remainder of a by b is a - a / b * b"),
    ("1 @– 2", "a long dash"),
    ("@2147483648", "too large"),
    ("-@2147483648", "too large"),
    ("@" + "9" * 5000, "too large"),
    ("@/* 1 *", "never closed"),
    ("if true {1} @output [1]", "needs a ';' after its '}'"),
    ("int i = 0; i+@+", "expected an expression, found '+'; there is no ++"),
    ("int x@;", "a variable is declared with its first value"),
    ("foo@(1)", "a function's name begins with a capital"),
    ("int@[] a = []", "as in 'int list'"),
    ("if true {} else @if false {}", "expected '{', found 'if'; there is no 'else if'"),
    ("int x = 1; (x) @= 2", "syntax error"),
    ("1;@;", "syntax error"),
    ("[1,@]", "syntax error"),
    ("int @X = 1", "a variable's name"),
    ("@x", "unknown variable 'x'"),
    ("int x = @x", "unknown variable 'x'"),
    ("if true {int x = 1}; @x", "unknown variable 'x'"),
    ("while false {int x = 1}; @x = 2", "unknown variable 'x'"),
    ("@G()", "unknown function 'G'"),
    ("@F(1, 2)", "'F' takes 1 argument, not 2"),
    ("F(@true)", "argument 1 of 'F' must be int, not bool"),
    ("void @x = Init()", "'x' cannot be void"),
    ("int x = @Init()", "must be int, not void"),
    ("int x = @[]", "must be int, not a list"),
    ("int list x = @[[]]", "must be int list, not a list of lists"),
    ("bool b = true; @b += 1", "an operand of '+' must be int, not bool"),
    ("int list a = []; a[0] = @true", "must be int, not bool"),
    ("1&1@==1", "an operand of '&' must be int, not bool"),
    ("@1 && true", "must be bool, not int"),
    ("@true < 1", "must be int, not bool"),
    ("[1] @== [1]", "compares two ints or two bools"),
    ("1 @<> true", "compares two ints or two bools"),
    ("Init() @== Init()", "compares two ints or two bools"),
    ("!@1", "must be bool"),
    ("-@true", "must be int"),
    ("#@1", "must be a list, not int"),
    ("@1[0]", "must be a list, not int"),
    ("[1][@true]", "an index must be int"),
    ("[1, @true]", "share one type"),
    ("[[], @1]", "share one type"),
    ("[[], [1], @[true]]", "share one type"),
    ("output @1", "must be int list, not int"),
    ("output @[true]", "must be int list, not bool list"),
    ("if @1 {}", "a condition must be bool"),
    ("for (1; @2; 3) {}", "a condition must be bool"),
    ("int x = @if true {1}", "only with an 'else'"),
    ("int x = @if true {1} else {false}", "only with an 'else'"),
    ("int x = @while false {1}", "must be int, not void"),
    ("return @1", "must be void, not int"),
    ("1 + @return", "'return' cannot be an operand"),
    ("F(@return)", "'return' cannot be argument 1"),
    ("[@return]", "'return' cannot be an element"),
    ("while @return {}", "'return' cannot be a condition"),
    ("int x = @return", "'return' cannot be the value"),
    ("int list a = []; " + "a[" * 9 + "0] @+= 1" + "] += 1" * 8, "nested in their targets over 8 deep"),
]
_EXAMPLES = [
    *((program(body, above="int F(int n) {return n}"), cause) for body, cause in _BODIES),
    ("@", "found the end of the file"),
    (program(above="int foo@() {return 1}"), "expected '='"),
    (program(above="int @F() {1}"), "has no 'return'"),
    (program(above="int F() {@return}"), "must return int"),
    (program(above="void F(void @x) {}"), "cannot be void"),
    (program(above="void @x = Init();"), "cannot be void"),
    (program(above="int x = if true {@return 1; 2} else {3};"), "outside any function"),
    (program(above="void F() {@y} void F() {}"), "unknown variable"),
    ("void Init() {} void Final() {}@", "must define 'void Loop(int list row)'"),
    (program() + "int @Init() {return 1}", "must be declared as 'void Init()'"),
    (program() + "void @Loop(int n) {}", "must be declared as 'void Loop(int list row)'"),
    (program() + "void @Final(int n) {}", "must be declared as 'void Final()'"),
]


@pytest.mark.parametrize(("marked", "cause"), _EXAMPLES, ids=range(len(_EXAMPLES)))
def test_error(marked, cause):
    with pytest.raises(SourceError) as raised:
        module_of(marked.replace("@", ""))
    (diagnostic,) = raised.value.diagnostics
    assert cause in diagnostic.message
    assert diagnostic.span.start == marked.index("@")


def test_each_item_reports_its_own_error():
    with pytest.raises(SourceError) as raised:
        module_of(program("x", loop="y", final="z"))
    assert [each.span.place.line for each in raised.value.diagnostics] == [2, 3, 4]


_PIECES = ["", *"()[]{};,#!-+=~<", "[]", "return", "output", "if", "else", "void", "list", "int", "Init()", "/*", "0"]


@settings(max_examples=200)
@given(st.lists(st.tuples(st.integers(0, 999), st.sampled_from(_PIECES), st.booleans()), min_size=1, max_size=2))
def test_a_damaged_program_compiles_or_gets_a_located_error(edits):
    words = (EXAMPLES / "sort.spl").read_text().split(" ")
    for index, piece, replaces in edits:
        words[index % len(words) : index % len(words) + replaces] = [piece]
    try:
        module_of(" ".join(words))
    except SourceError as error:
        assert all(diagnostic.span for diagnostic in error.diagnostics)


@pytest.mark.parametrize(("opening", "closing"), [("!", ""), ("", " || true"), ("if true {", "}")])
def test_nesting_past_the_limit_is_refused_with_its_place(turing, opening, closing):
    Path("deep.spl").write_text(f"void Init() {{\n{opening * 20_000}true{closing * 20_000} }}")
    assert re.match(r"deep.spl:2:\d+: error: .* over the limit of 20,000 levels", turing("build", "deep.spl").err)

import re

import pytest

from tests.folders import PROGRAMS
from tests.languages.small_languages import assert_refused, error_in, machine_in, run_and_built, saved, warnings_in
from turingstack.languages.turings_assembler.compiler import read

COPIES = (PROGRAMS / "turings-assembler" / "copies.TM").read_text()
COPIES_TRACE = (
    "[Q0]01#01 / x[Q1]1#01 / x1[Q1]#01 / x1#[Q3]01 / x1[Q5]#x1 / x[Q6]1#x1 / [Q6]x1#x1 / x[Q0]1#x1 / xx[Q2]#x1 / "
    "xx#[Q4]x1 / xx#x[Q4]1 / xx#[Q5]xx / xx[Q5]#xx / x[Q6]x#xx / xx[Q0]#xx / xx#[Q7]xx / xx#x[Q7]x / xx#xx[Q7] / "
    "Accept: xx#xx[A]"
)


def listing(commands="", *, states="S,T,Y,N", start="S", reject="N", alpha="a,b,;,-", tape="a,b,;,-"):
    header = f"{{states: {states}}}{{start: {start}}} {{accept: Y}} {{ reject : {reject} }}"
    return f"{header}\n{{alpha: {alpha}}}\n{{tape-alpha: {tape}}}\n{commands}"


@pytest.mark.parametrize(
    ("program", "word", "lines"),
    [
        (COPIES, "01#01", COPIES_TRACE),
        (COPIES, "#", "[Q0]# / #[Q7] / Accept: #[A]"),
        (COPIES, "0#1", "[Q0]0#1 / x[Q1]#1 / x#[Q3]1 / Reject: x#[R]1"),
        (COPIES, "", "[Q0] / Reject: [R]"),
        (listing("rwLt S a b T; rRt T b Y;"), "aa", "[S]aa / [T]ba / Accept: b[Y]a"),
        (listing("rwRt S a _ T; rRt T b N;"), "ab", "[S]ab / _[T]b / Reject: _b[N]"),
        (listing("rRl S ;; rwRt S - ; Y;"), ";-", "[S];- / ;[S]- / Accept: ;;[Y]"),
        (listing("rRt S _ T; rwLt T _ a Y;"), "", "[S] / [T] / Accept: [Y]_a"),
        (listing("rRl Y a;", start="Y"), "a", "Accept: [Y]a"),
        (listing("rRt--\nS - -- a comment\nY\n;"), "-", "[S]- / Accept: -[Y]"),
        (
            listing("rRl rRl é;", states="rRl,Y,N", start="rRl", alpha="é", tape="é,_"),
            "é",
            "[rRl]é / é[rRl] / Reject: é[N]",
        ),
    ],
    ids=range(11),
)
def test_the_trace_is_exact_and_machine_code_ends_alike(turing, program, word, lines):
    assert turing("trace", saved("p.TM", program), "--", word) == (0, lines.replace(" / ", "\n") + "\n", "")
    verdict, tape = re.sub(r"\[\w+\]", "", lines.split(" / ")[-1]).split(": ")
    assert run_and_built(turing, "p.TM", f"--word={word}") == (verdict.lower(), " ".join(tape.strip("_")))


@pytest.mark.parametrize("word", ["0x", "0_"])
def test_a_word_outside_the_alphabet_runs_nothing(turing, word):
    turing("build", saved("p.TM", COPIES))
    for command in (("trace", "p.TM"), ("run", "p.TM"), ("vm", "p.tur")):
        assert turing(*command, "--word", word) == (1, "", f"error: '{word[1]}' is not in the input alphabet (0 1 #)\n")


@pytest.mark.parametrize(
    ("text", "symbols"),
    [(",,;,},-", ",;}-"), ("", ""), ("}", "}"), ("} , {,:", "}{:"), ("a,a\n,- -- minus\n", "a-")],
)
def test_symbols_are_known_by_position(text, symbols):
    assert machine_in(read, listing(alpha=text, tape=text)).notation.alphabet == tuple(symbols)


@pytest.mark.parametrize(
    ("program", "message"),
    [
        (listing("rRl S a; rLl S a;"), "4:10: error: a second command for state 'S' and symbol 'a'"),
        (listing("rRl S z;"), "4:7: error: symbol 'z' is not declared in 'tape-alpha'"),
        (listing("rRt S a Z;"), "4:9: error: state 'Z' is not declared in 'states'"),
        (listing("rRl S a"), "4:8: error: expected ';' here"),
        (listing("rRl S a\nrRl S b;"), "4:8: error: expected ';' here"),
        (listing("rRl S a T;"), "4:8: error: expected ';' here: rRl takes 2 operands (state symbol)"),
        (listing("rRt S a;"), "4:8: error: too few operands"),
        (listing("rRl S;"), "4:6: error: too few operands"),
        (listing("rRl S-;"), "4:6: error: expected whitespace before '-'"),
        (listing("rRl S ab;"), "4:7: error: a symbol is exactly one character, and 'ab' has several"),
        (listing("rrl S a;"), "4:1: error: unknown command 'rrl'"),
        (listing("rRl S a;;"), "4:9: error: syntax error: expected a command or the end of the file"),
        (listing("– comment"), "4:1: error: a long dash"),
        (listing("{start: S}"), "4:1: error: syntax error"),
        (listing(start="Z"), "1:26: error: state 'Z' is not declared"),
        (listing(reject="S"), "1:52: error: the reject state cannot also be the start state"),
        (listing(reject="Y"), "1:52: error: the reject state cannot also be the accept state"),
        (listing(alpha="c"), "2:9: error: symbol 'c' is not declared in 'tape-alpha'"),
        (listing(alpha="_"), "2:9: error: the blank '_' cannot be in 'alpha'"),
        (listing(alpha="a,bb"), "2:11: error: a symbol is exactly one character"),
        (listing(alpha="a b"), "2:11: error: syntax error: expected ',' or '}', found 'b'"),
        (listing(states="q_0"), "1:10: error: a state's name has only ASCII letters and digits"),
        (listing(states=""), "1:10: error: syntax error: expected a state"),
        ("{states: S} {accept: S}", "1:14: error: syntax error: expected the header entry 'start', found 'accept'"),
        ("{states: S} rRl S a;", "1:13: error: syntax error: expected '{', found 'rRl'"),
        ("-- nothing", "1:11: error: syntax error: expected '{'"),
    ],
    ids=lambda text: text[-24:],
)
def test_errors_are_located(turing, program, message):
    assert error_in(read, program).startswith(message)
    assert_refused(turing, saved("p.TM", program))


def test_a_reject_state_that_no_command_names_is_not_called_unreachable(turing):
    ended = turing("info", saved("p.TM", listing("rRt S a Y;")))
    assert "enters 'N' when no rule fits" in ended.out and "1 unreachable state: 'T'" in ended.out + ended.err


def test_misprints_are_read_with_a_warning():
    misprinted = listing("rR1 S a; rL1 S b;")
    assert machine_in(read, misprinted) == machine_in(read, listing("rRl S a; rLl S b;"))
    assert warnings_in(read, misprinted)[1] == "4:10: warning: 'rL1' is read as 'rLl', which ends in a lower-case L"


@pytest.mark.parametrize(("word", "verdict"), [("", "accept"), ("0110", "accept"), ("010", "reject")])
def test_the_example_of_even_ones(turing, word, verdict):
    assert run_and_built(turing, PROGRAMS / "turings-assembler" / "even.TM", "--word", word)[0] == verdict

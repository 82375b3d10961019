import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from turingstack.formats import delta
from turingstack.machine.executable import Executable
from turingstack.machine.table import LEFT, RIGHT, table_of
from turingstack.source.errors import SourceError, ignore_warning
from turingstack.source.reading import decode_source
from turingstack.source.text import Source

texts = st.text(st.sampled_from(" ,()\"';[\\\n\u00a0“RΔ") | st.characters(codec="utf-8"), max_size=3)
names = st.sampled_from(["start", "a", "0"]) | texts
rows = st.lists(st.tuples(names, texts, texts, st.sampled_from([LEFT, RIGHT]), names), max_size=8)


def read(text, warn=ignore_warning):
    return delta.read(Source("f", text), warn).table


@settings(max_examples=200)
@given(names, rows, st.booleans())
def test_the_text_builds_back_to_the_same_rules(start, rows, ascii_only):
    table = table_of(start, rows)
    text = "".join(delta.write(Executable(table), ascii_only=ascii_only))
    back = delta.read(decode_source("f", text.encode("ascii" if ascii_only else "utf-8")), ignore_warning).table
    assert (list(back.rows()), back.symbols) == (list(table.rows()), table.symbols)


def test_plain_spellings_comments_and_quotes():
    plain = read('; first\n\n d( a,"x,") = (,->,b) ; why\nd(b, )=(";", L, a)')
    assert plain == read('Δ(a, "x,") = (, →, b)\nΔ(b, ) = (";", ←, a)\n')
    assert plain.symbols == ["", "x,", ";"]


@pytest.mark.parametrize(("second", "start"), [("start", "start"), ("b", "a")])
def test_the_start_state(second, start):
    assert read(f"d(a, ) = (, R, a)\nd({second}, ) = (, R, a)").name(0) == start


def test_an_empty_file_is_a_machine_but_is_warned_of():
    warnings = []
    assert len(read("; nothing", warnings.append)) == 0
    assert [warning.message for warning in warnings] == ["f has no rules"]


def test_an_overridden_rule_is_pointed_at():
    warnings = []
    read("d(a, 0) = (, R, a)\nd(a, 1) = (, R, a)\nd(a, 1) = (, L, a)", warnings.append)
    assert [warning.span.place.line for warning in warnings] == [2]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("d(a, 1) = (0, S, b)", "f:1:15: error: expected a move"),
        ("\nd(a 1)", "f:2:5: error: expected ','"),
        ("d(a, “1”) = (0, R, b)", "f:1:6: error: a curly quote"),
        ('d(a, "\\q") = (0, R, b)', "f:1:6: error: this is not a valid JSON string"),
    ],
)
def test_errors(text, message):
    with pytest.raises(SourceError, match=message):
        read(text)

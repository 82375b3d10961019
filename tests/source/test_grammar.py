import os

import pytest

from turingstack.source.errors import SourceError, error_at
from turingstack.source.grammar import Grammar, Rules, span_of
from turingstack.source.text import Source


class Sums(Rules):
    tokens = ("NUMBER", "PLUS", "OPEN", "CLOSE")
    spellings = {"NUMBER": "a number", "PLUS": "'+'", "OPEN": "'('", "CLOSE": "')'"}
    t_ignore = " \n"
    t_NUMBER, t_PLUS, t_OPEN, t_CLOSE = r"[0-9]+", r"\+", r"\(", r"\)"

    def p_sum(self, p):
        """sum : term
        | sum PLUS term"""
        p[0] = sum(p[1::2])

    def p_group(self, p):
        "term : OPEN sum CLOSE"
        p[0] = p[2]

    def p_number(self, p):
        "term : NUMBER"
        if p[1] == "13":
            raise error_at(span_of(p, 1), "unlucky")
        p[0] = int(p[1])


def test_parsing_writes_and_prints_nothing(tmp_path, monkeypatch, capfd):
    monkeypatch.chdir(tmp_path)
    assert Grammar(Sums).parse(Source("f", "1 + (2 + 30)")) == 33
    assert not {"parsetab.py", "parser.out"} & {*os.listdir(), *os.listdir(os.path.dirname(__file__))}
    assert tuple(capfd.readouterr()) == ("", "")


@pytest.mark.parametrize(
    ("text", "heading"),
    [
        ("1 +\n", "f:1:4: error: syntax error: expected '(' or a number, found the end of the file"),
        ("(1\n22", "f:2:1: error: syntax error: expected ')' or '+', found '22'"),
        ("1 + 13", "f:1:5: error: unlucky"),
        ("1 ? 2", "f:1:3: error: illegal character '?'"),
        ("“", 'f:1:1: error: a curly quote; write a plain " instead'),
    ],
)
def test_errors_have_a_place_and_a_cause(text, heading):
    with pytest.raises(SourceError) as failure:
        Grammar(Sums).parse(Source("f", text))
    assert str(failure.value).splitlines()[0] == heading

"""Each folder here holds files as that release wrote them. They are never written again, and must always open whole."""

import json
from pathlib import Path

import pytest

import turingstack
from turingstack.cli import main
from turingstack.formats import tur
from turingstack.formats.sections import Section
from turingstack.source.text import Place

FIRST = Path(__file__).with_name("0.1.0")


def decoded(name):
    return tur.decode((FIRST / name).read_bytes())


@pytest.mark.parametrize(
    ("name", "word", "expected"),
    [
        ("halves.tur", "2", {"state": "exit_3", "steps": 3081, "output": b"4", "exit_code": 3}),
        ("halves.tur", "0", {"status": "fault", "cause": "division by zero"}),
        ("pure.tur", "", {"state": "exit_3", "tape": ["0d33"], "output": b"!", "exit_code": 3}),
        ("even.tur", "11", {"verdict": "accept", "steps": 12, "tape": ["1", "1"], "head": 1}),
        ("even.tur", "010", {"verdict": "reject"}),
        ("names.tur", "101", {"state": "done", "steps": 43, "tape": ["A"] * 5}),
        ("halves.tasm", "4", {"output": b"2", "exit_code": 3}),
        ("book.tasm", "", {"state": "done", "tape": ["*", "(", "0d54", ";", "1", ")"]}),
    ],
)
def test_a_stored_program_runs_as_it_did(name, word, expected):
    result = turingstack.run(turingstack.load(FIRST / name), word)
    assert {key: getattr(result, key) for key in expected} == expected


def test_the_stored_files_have_every_section():
    stored = b"".join(file.read_bytes() for file in FIRST.parent.glob("*/*.tur"))
    assert [section for section in Section if bytes([section]) + b'{"version":' not in stored] == []


@pytest.mark.parametrize("file", sorted(FIRST.glob("*.tur")), ids=lambda file: file.name)
def test_nothing_in_stored_machine_code_is_dropped(file):
    assert tur.encode(decoded(file.name)) == file.read_bytes()


def test_stored_metadata_keeps_its_meaning():
    program, even = decoded("halves.tur"), decoded("even.tur")
    assert Place("halves.c", 7) in [fault.place for fault in program.faults]
    assert "return 8 / digit;" in dict(program.debug.sources)["halves.c"]
    [divide] = [each for each in program.debug.instructions if each.name == "WordDivide"]
    assert (divide.function, divide.origin) == ("half", Place("halves.c", 7))
    assert "WordDivide" in program.debug.tasm.split("\n")[divide.line - 1]
    [calls] = [each for each in program.debug.variables if each.name == "calls"]
    assert (calls.type_name, calls.address) == ("int", 16)
    assert set(even.notation.alphabet) == {"0", "1"}


@pytest.mark.parametrize("cases", ["cases.csv", "cases.yaml"])
def test_stored_cases_grade_as_they_did(cases, capsys):
    assert main(["test", str(FIRST / "even.tur"), "--cases", str(FIRST / cases), "--json"]) == 0
    [submission] = json.loads(capsys.readouterr().out)["submissions"]
    assert [case["name"] for case in submission["cases"]] == ["empty", "leading zeros", "odd"]

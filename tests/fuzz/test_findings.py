"""Inputs that once ended in a traceback, a hang or a wrong result, each cut down to its cause."""

import re

import pytest
from attrs import evolve

from tests.vm.test_kernel import table_of
from turingstack import pipeline
from turingstack.formats import tur
from turingstack.source.errors import TuringError
from turingstack.source.writing import write_file
from turingstack.vm.engine import Stop
from turingstack.vm.kernel import Kernel
from turingstack.vm.stepper import Stepper


def built(name, text, **options):
    return pipeline.to_machine([pipeline.file_of(name, text.encode())], pipeline.Options(**options))


def ir_main(body):
    return f"function @main()\nstart:\n{body}\n"


REFUSALS = [
    ("a.ir", ir_main('exit 0 at "\\q" 1'), "a.ir:3:11: error: expected a name"),
    ("a.ir", ir_main('exit 0 at "a.c" ²'), "a.ir:3:17: error: expected a number"),
    ("a.ir", ir_main('exit 0 at "a.c" ' + "9" * 5000), "a.ir:3:17: error: expected a number"),
    ("a.ir", "global @g size 0x" + "f" * 5000, "a.ir:1:16: error: expected a number"),
    ("a.ir", ir_main("exit 0") * 2, "a.ir:4:11: error: expected a new name"),
]


@pytest.mark.parametrize(("name", "text", "message"), REFUSALS, ids=range(len(REFUSALS)))
def test_a_source_is_refused(name, text, message):
    with pytest.raises(TuringError, match=re.escape(message)):
        built(name, text)


def test_half_a_character_is_not_written(tmp_path):
    (path := tmp_path / "out").write_text("before")
    with pytest.raises(TuringError, match="half a Unicode character"):
        write_file(path, ["a", "\ud800"])
    assert [each.read_text() for each in tmp_path.iterdir()] == ["before"]


@pytest.mark.parametrize("caller", [-1, 1000])
def test_debug_information_names_only_callers_that_it_has(caller):
    executable = built("a.tasm", ".process\nEnter 0\nExit 0")
    data = tur.encode(evolve(executable, debug=evolve(executable.debug, callers=(caller,))))
    with pytest.raises(TuringError, match="the debug section is malformed"):
        _ = tur.decode(data).debug


def test_debug_information_is_read_back_where_a_builtin_calls_another():
    executable = built("a.tasm", ".process\nEnter 2\nReceive 0 %0\nReceive 0 %1\nWordMultiplyHigh %0 %1\nExit %0")
    assert None in executable.debug.callers
    assert tur.decode(tur.encode(executable)).debug == executable.debug


@pytest.mark.parametrize("make", [Stepper, Kernel])
def test_an_endless_scan_is_charged_only_while_states_are_watched(make):
    engine = make(table_of([(0, 0, 0, 1, 0)], 1))
    assert engine.run() == Stop.ENDLESS
    for watched, steps in (([], 5), ([0], 70), ([], 900)):
        engine.watch(watched)
        engine.coast(steps)
    assert engine.charges() == {None: (70, 0)}


@pytest.mark.parametrize("make", [Stepper, Kernel])
def test_coasting_no_steps_charges_nothing(make):
    engine = make(table_of([(0, 0, 0, 1, 0)], 1))
    assert engine.run() == Stop.ENDLESS
    engine.watch([0])
    engine.coast(0)
    assert engine.charges() == {}

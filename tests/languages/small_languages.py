"""Driving the command on the small languages."""

import json
import re
from pathlib import Path

import pytest

from turingstack.formats import tur
from turingstack.machine.lowering import lower_to_base
from turingstack.source.errors import SourceError, ignore_warning
from turingstack.source.text import Source
from turingstack.vm.outcome import Limits
from turingstack.vm.simulator import Simulator


def saved(name, text):
    Path(name).write_text(text, encoding="utf-8")
    return name


def run_and_built(turing, file, *arguments):
    """The verdict and the tape, which `run` on the source and `vm` on its machine code must agree on."""
    assert turing("build", str(file), "-o", "built.tur").status == 0
    results = []
    for command in (("run", str(file)), ("vm", "built.tur")):
        ended = turing(*command, *arguments, "--json")
        assert ended.status == 0, ended.err
        result = json.loads(ended.out)
        results.append((result["verdict"], " ".join(cell or "_" for cell in result["tape"])))
    assert results[0] == results[1]
    return results[0]


def assert_refused(turing, file, *options):
    """With a line and a column, and nothing written."""
    for command, *output in (("run", "--tape-out"), ("build", "-o"), ("convert", "--to", "dot")):
        ended = turing(command, file, *options, *output, "refused.out")
        assert (ended.status, ended.out) == (1, "") and re.match(rf"{file}:\d+:\d+: error: ", ended.err)
    assert not Path("refused.out").exists()


def machine_in(read, text, warn=ignore_warning):
    return read(Source("p", text), warn)


def error_in(read, text):
    """The first line of the message, without the file's name."""
    with pytest.raises(SourceError) as caught:
        machine_in(read, text)
    return str(caught.value).split("\n")[0].removeprefix("p:")


def warnings_in(read, text):
    warnings = []
    machine_in(read, text, warnings.append)
    return [warning.render().split("\n")[0].removeprefix("p:") for warning in warnings]


def lowered(machine):
    return tur.decode(tur.encode(lower_to_base(machine, "z")))


def ending(machine, cells, max_steps=1_000_000):
    """The verdict, and the cells that are not blank by their distance from the head; None if it does not halt."""
    outcome = Simulator(machine).start(cells, Limits(max_steps)).finish()
    if outcome.status != "halted":
        return None
    (tape,) = outcome.tapes
    return outcome.verdict, {
        at - tape.head: cell for at, cell in zip(tape.written, tape.symbols(), strict=True) if cell
    }


class OutOfFuel(Exception):
    pass


class Halted(Exception):
    pass


class Walk:
    """The tape of a direct walk over a program's tree. It knows nothing of states and rules."""

    def __init__(self, cells):
        self.cells, self.head, self.fuel = dict(enumerate(cells)), 0, 300

    def read(self):
        self.fuel -= 1
        if not self.fuel:
            raise OutOfFuel
        return self.cells.get(self.head, "")

    def around_head(self):
        return {at - self.head: cell for at, cell in self.cells.items() if cell}

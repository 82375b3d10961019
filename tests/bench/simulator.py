"""`turing vm` on hand-written machines, beside a plain C table loop and Python's start-up."""

import json
import os
from pathlib import Path
from tempfile import TemporaryDirectory

from tests.bench.processes import PYTHON, TURING, output_of, race
from tests.folders import PROGRAMS
from turingstack.formats import tur

_RACES = {"27-bit counter": ("counter", "0" * 27), "five-state busy beaver": ("busy_beaver_5", "")}


def _build(name: str, folder: str) -> Path:
    code = Path(folder, f"{name}.tur")
    output_of(TURING, "build", PROGRAMS / "machines" / f"{name}.delta", "--strip", "-o", code)
    return code


def _as_numbers(code: Path, word: str) -> Path:
    table = tur.decode(code.read_bytes()).table
    numbers = [table.state_count, len(table.symbols), len(table), len(word)]
    for rule in zip(table.states, table.reads, table.writes, table.moves, table.nexts, strict=True):
        numbers += rule
    file = code.with_suffix(".txt")
    file.write_text(" ".join(map(str, [*numbers, *map(table.symbols.index, word)])))
    return file


def measure() -> list[tuple[str, str]]:
    figures = []
    with TemporaryDirectory() as folder:
        table_loop = Path(folder, "table_loop")
        output_of(os.environ.get("CC", "cc"), "-O2", Path(__file__).with_name("table_loop.c"), "-o", table_loop)
        for label, (name, word) in _RACES.items():
            code = _build(name, folder)
            (ours, _), (plain, steps) = race([TURING, "vm", code, *word], [table_loop, _as_numbers(code, word)])
            assert json.loads(output_of(TURING, "vm", code, *word, "--json"))["steps"] == int(steps)
            times = f"{ours:.3f} s for {int(steps):,} steps; table loop {plain:.3f} s"
            figures.append((label, f"{times}; {ours / plain:.2f} times"))
        tiny = [TURING, "vm", _build("binary_to_unary", folder), 1, 0, 1]
        (ours, _), (python, _) = race(tiny, [PYTHON, "-c", "import click, attrs"], tries=20)
    times = f"{ours:.3f} s; importing click and attrs {python:.3f} s"
    return [*figures, ("66-byte machine", f"{times}; {ours / python:.2f} times")]

"""Puts a function's runs of instructions in a row, with as few jumps as possible."""

from collections.abc import Mapping
from typing import Any, NamedTuple

from attrs import define

from turingstack.ir.conditions import NEGATED
from turingstack.ir.nodes import Register
from turingstack.machine.reach import reachable
from turingstack.source.text import Place


class Line(NamedTuple):
    name: str
    operands: tuple[Any, ...]
    place: Place | None
    holders: Mapping[Register, tuple[int, int]] = {}  # as it begins; see watching.py


@define(eq=False)
class Run:
    """The last line is a terminator, still without its labels."""

    lines: list[Line]
    successors: list["Run"]
    start: int = 0  # the index of its first line in the row


def line_up(runs: list[Run], *, keep_places: bool) -> list[Line]:
    """Jumps have runs for labels. With `keep_places`, a source line that is only a jump keeps its instruction."""
    entry = runs[0]
    for run in reversed(runs):
        run.successors = [_destination(run, successor, keep_places) for successor in run.successors]
    reached = set(reachable([entry], lambda run: run.successors))
    runs = [run for run in runs if run in reached]
    lines: list[Line] = []
    for run, following in zip(runs, [*runs[1:], None], strict=True):
        run.start = len(lines)
        lines += run.lines[:-1]
        lines += _jumps(run, following)
    return lines


def _destination(source: Run, run: Run, keep_places: bool) -> Run:
    seen = set()
    while len(run.lines) == 1 and run.lines[0].name == "Goto" and run not in seen:
        if keep_places and run.lines[0].place != source.lines[-1].place:
            break
        seen.add(run)
        run = run.successors[0]
    return run


def _jumps(run: Run, following: Run | None) -> list[Line]:
    end, successors = run.lines[-1], run.successors
    name, operands, place, holders = end
    if not successors:
        return [end]
    lines = []
    if len(set(successors)) > 1:
        if name == "Switch":
            cases = [(value, way) for value, way in zip(operands[1:], successors[1:], strict=True)]
            table = [part for case in cases if case[1] is not successors[0] for part in case]
            return [Line(name, (operands[0], successors[0], *table), place, holders)]
        if successors[0] is following:
            operands, successors = (NEGATED[operands[0]], *operands[1:]), successors[::-1]
        lines.append(Line(name, (*operands, successors[0]), place, holders))
    return lines if successors[-1] is following else [*lines, Line("Goto", (successors[-1],), place, holders)]

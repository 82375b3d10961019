"""A machine's states, with one edge for all the rules between two of them. Graphviz lays it out."""

import os
import sys
from collections.abc import Collection, Iterator
from contextlib import contextmanager
from typing import NamedTuple

from turingstack.formats.conversion.verdicts import names_acceptance, names_rejection
from turingstack.machine.executable import Executable, names_a_fault
from turingstack.machine.model import Machine, Rule, machine_of
from turingstack.source.errors import TuringError
from turingstack.source.terminal import counted
from turingstack.tools.graph.labels import Labeller, shortened


class Size(NamedTuple):
    states: int
    edges: int


LARGEST_PICTURE = Size(200, 600)  # beyond it the layout is slow, and nobody could read the result
LARGEST_DOT = Size(2_000, 20_000)

_HEADING = """digraph machine {
  graph [pad=0.2, nodesep=0.35, ranksep=0.3];
  node [fontname="Helvetica", fontsize=13, fontcolor="#1c2733", style=filled, penwidth=1.4, margin="0.06,0.04"];
  edge [fontname="Helvetica", fontsize=11, fontcolor="#1c2733", color="#66758a", arrowsize=0.75];
"""
_WORKING = 'color="#3b6ea8", fillcolor="#e6f0fb"'
_ACCEPTING = 'color="#2e7d4f", fillcolor="#def4e5", peripheries=2'
_REJECTING = 'color="#b5453c", fillcolor="#fbe7e4"'
_HALTING = 'color="#66758a", fillcolor="#eceff3"'
_OUTSIDE = 'color="#66758a", shape=box, style="rounded,dashed"'
_STANDARD_ERROR = 2
_LONGEST_IN_CIRCLE = 4
_MOST_CAREFUL_EDGES = 80
_MOST_CURVED_EDGES = 200
_MOST_COLUMNS = 9  # a longer machine runs down the page


class TooLargeError(TuringError):
    def __init__(self, count: int, noun: str, most: int) -> None:
        self.cause = f"the diagram would have {counted(count, noun)}, and the limit is {most:,}"
        super().__init__(f"error: {self.cause}")


class Diagram:
    """In a part of a machine, `outside` names the states that stand for the rest."""

    def __init__(
        self, machine: Machine, limit: Size = LARGEST_PICTURE, outside: Collection[str] = (), has_start: bool = True
    ) -> None:
        self._machine, self._outside, self._has_start = machine, outside, has_start
        self._numbers = {state: number for number, state in enumerate(machine.states)}
        check_size(len(self._numbers), "state", limit.states)
        self._edges: dict[tuple[str, str], list[Rule]] = {}
        for rule in _rules_that_can_fire(machine):
            self._edges.setdefault((rule.state, rule.next), []).append(rule)
        check_size(len(self._edges), "edge", limit.edges)

    def state_id(self, state: str) -> str | None:
        """Of the state's group in the SVG."""
        return f"s{self._numbers[state]}" if state in self._numbers else None

    def edge_id(self, state: str, next_state: str) -> str | None:
        return f"e{self._numbers[state]}-{self._numbers[next_state]}" if (state, next_state) in self._edges else None

    def dot(self) -> str:
        lines = [_HEADING.rstrip(), f"  rankdir={'LR' if self._depth() <= _MOST_COLUMNS else 'TB'};"]
        if len(self._edges) > _MOST_CAREFUL_EDGES:
            lines.append("  graph [nslimit=0.5, mclimit=0.1];")
        if len(self._edges) > _MOST_CURVED_EDGES:
            lines.append("  splines=line;")
        if self._has_start:
            lines += ['  start [id="start", shape=point, width=0.08, color="#66758a"];', '  start -> s0 [id="to-s0"];']
        working = {state for state, _ in self._edges}
        for state in self._numbers:
            node, label = self.state_id(state), _quoted(shortened(state))
            lines.append(f'  {node} [id="{node}", label={label}, {self._look(state, state in working)}];')
        labeller = Labeller(self._machine)
        for (state, next_state), rules in self._edges.items():
            ends, label = (
                f"{self.state_id(state)} -> {self.state_id(next_state)}",
                _quoted(*(f" {line} " for line in labeller.lines(rules))),
            )
            lines.append(f'  {ends} [id="{self.edge_id(state, next_state)}", label={label}];')
        return "\n".join(lines) + "\n}\n"

    def svg(self) -> str:
        """One element, which stands as a file or inside a page."""
        text = self.picture("svg").decode()
        return text[text.index("<svg") :]

    def picture(self, format: str) -> bytes:
        from pygraphviz import AGraph

        with _silence():
            drawn: bytes = AGraph(string=self.dot()).draw(format=format, prog="dot")
        return drawn

    def _depth(self) -> int:
        """Of the layout: the longest path, once a depth-first search has cut the cycles."""
        nexts: dict[str, list[str]] = {state: [] for state in self._numbers}
        for state, after in self._edges:
            nexts[state].append(after)
        below: dict[str, int] = {}
        seen: set[str] = set()
        path = [(self._machine.start, iter(nexts[self._machine.start]))]
        while path:
            state, untried = path[-1]
            seen.add(state)
            if (new := next((each for each in untried if each not in seen), None)) is not None:
                path.append((new, iter(nexts[new])))
            else:
                below[path.pop()[0]] = max((below[each] + 1 for each in nexts[state] if each in below), default=0)
        return below[self._machine.start]

    def _look(self, state: str, has_rules: bool) -> str:
        if state in self._outside:
            return _OUTSIDE
        shape = "circle" if len(state) <= _LONGEST_IN_CIRCLE else "ellipse"
        accepting = self._machine.conventions.accepting
        accepts = state in accepting if accepting is not None else not has_rules and names_acceptance(state)
        if accepts:
            return f"shape={shape}, {_ACCEPTING}"
        ending = _REJECTING if accepting is not None or names_a_fault(state) or names_rejection(state) else _HALTING
        return f"shape={shape}, {_WORKING if has_rules else ending}"


def diagram_of(machine: Machine | Executable, limit: Size = LARGEST_PICTURE) -> Diagram:
    if isinstance(machine, Executable):
        check_size(len(machine.table.used_states()), "state", limit.states)  # before an object is made for each rule
        machine = machine_of(machine)
    return Diagram(machine, limit)


def check_size(count: int, noun: str, most: int) -> None:
    if count > most:
        raise TooLargeError(count, noun, most)


def _rules_that_can_fire(machine: Machine) -> Iterator[Rule]:
    taken = set()
    for rule in machine.working_rules:
        if machine.nondeterministic or (rule.state, rule.reads) not in taken:
            yield rule
        taken.add((rule.state, rule.reads))


@contextmanager
def _silence() -> Iterator[None]:
    """The wheel's font library remarks, straight to standard error, on any newer setting that the system has."""
    if sys.__stderr__ is None:
        yield
        return
    kept = os.dup(_STANDARD_ERROR)
    try:
        with open(os.devnull, "wb") as nowhere:
            os.dup2(nowhere.fileno(), _STANDARD_ERROR)
        yield
    finally:
        os.dup2(kept, _STANDARD_ERROR)
        os.close(kept)


def _quoted(*lines: str) -> str:
    """Graphviz reads both backslashes and entities in a label."""
    escaped = (line.replace("\\", "\\\\").replace('"', '\\"').replace("&", "&amp;") for line in lines)
    return '"' + "\\n".join(escaped) + '"'

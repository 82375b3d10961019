"""A machine as a Graphviz graph: an edge for each rule, in order, labelled `READ / WRITE / MOVE`."""

import re
from collections.abc import Iterator

from turingstack.machine.model import KEEP, AnyExcept, Machine, Rule
from turingstack.machine.table import LEFT, RIGHT, STAY
from turingstack.source.errors import Warn

_MOVES = {LEFT: "<-", RIGHT: "->", STAY: "N"}
_BARE = re.compile(r"(?ai)(?!(?:node|edge|graph|digraph|subgraph|strict)\Z)[a-z_]\w*|\d+")


def write(machine: Machine, warn: Warn) -> Iterator[str]:
    nodes = {state: _node(state) for state in machine.states}
    hidden = "HIDDENSTARTSTATE"
    while hidden in nodes:
        hidden += "_"
    yield 'digraph tm {\nrankdir="LR";\n'
    for state in sorted(machine.conventions.accepting or ()):
        yield f"{_node(state)} [shape=doublecircle];\n"
    yield f"{hidden} [color=white, fontcolor=white];\n"
    yield f'{hidden} -> {nodes[machine.start]} [label="start"];\n'
    blank = machine.notation.blank.strip() or "BLANK"
    for rule in machine.rules:
        yield f'{nodes[rule.state]} -> {nodes[rule.next]} [label="{_label(rule, blank)}"];\n'
    yield "}"


def _label(rule: Rule, blank: str) -> str:
    """A line for each tape."""
    return "\\n".join(
        _escaped(f"{_read(read, blank)} / {'' if write is KEEP else write or blank} / {_MOVES[move]}")
        for read, write, move in zip(rule.reads, rule.writes, rule.moves, strict=True)
    )


def _read(read: str | AnyExcept, blank: str) -> str:
    if isinstance(read, str):
        return read or blank
    return f"any but {', '.join(each or blank for each in sorted(read.excluded))}" if read.excluded else "any"


def _node(state: str) -> str:
    return state if _BARE.fullmatch(state) else f'"{_escaped(state)}"'


def _escaped(text: str) -> str:
    return text.replace("\\", "\\\\").replace('"', '\\"').replace("\n", "\\n")

"""From building blocks and variables to plain rules.

A state inside blocks becomes the state `block/inner`, with its own rules before those of the blocks around it. A
variable's value becomes a part of the state, `q[v=a]`, for as long as some later rule may write it.
"""

from collections.abc import Iterator
from typing import NamedTuple

from turingstack.formats.jflap.automata import BLANK_SIGN, Arrow, Automaton, State
from turingstack.formats.naming import Names
from turingstack.machine.model import Rule
from turingstack.source.errors import error_at
from turingstack.source.limits import MAX_FLATTENED_RULES

_Path = tuple[State, ...]  # from a top-level state down to a plain one
_Exits = dict[_Path, list[tuple[Arrow, _Path]]]
_Values = tuple[tuple[str, str], ...]  # variables and their symbols
_LONGEST_NAME = 200


class Flattened(NamedTuple):
    states: list[str]  # the start first
    finals: list[str]
    rules: list[Rule]


def flatten(automaton: Automaton) -> Flattened:
    exits = _exits(automaton)
    live = _live_variables(exits)
    taken = Names()
    names: dict[tuple[_Path, _Values], str] = {}
    waiting: list[tuple[_Path, _Values]] = []

    def name_of(path: _Path, values: dict[str, str]) -> str:
        kept = tuple(sorted(pair for pair in values.items() if pair[0] in live[path]))
        if (path, kept) not in names:
            stored = "".join(f"[{variable}={symbol or BLANK_SIGN}]" for variable, symbol in kept)
            name = "/".join(state.name[:_LONGEST_NAME] for state in path)[-_LONGEST_NAME:]
            names[path, kept] = taken.new(name + stored)
            waiting.append((path, kept))
        return names[path, kept]

    for state in [automaton.initial, *automaton.states]:
        name_of(_entered((state,)), {})
    rules = []
    for path, kept in waiting:
        for arrow, target in exits[path]:
            values = dict(kept)
            if arrow.stores is not None and isinstance(read := arrow.reads[0], str):
                values[arrow.stores] = read
            writes = tuple(values.get(write, write) if write else write for write in arrow.writes)
            rules.append(Rule(names[path, kept], arrow.reads, writes, arrow.moves, name_of(target, values), arrow.span))
            _check_size(len(rules), arrow)
    return Flattened(list(names.values()), [name for (path, _), name in names.items() if path[0].is_final], rules)


def _check_size(count: int, arrow: Arrow) -> None:
    if count > MAX_FLATTENED_RULES:
        raise error_at(
            arrow.span,
            f"with blocks and variables spelled out, the machine is over the limit of {MAX_FLATTENED_RULES:,} rules",
        )


def _entered(path: _Path) -> _Path:
    """Entering a block enters its initial state. A final state of the top level accepts before that."""
    while not path[0].is_final and (inner := path[-1].inner):
        path += (inner.initial,)
    return path


def _exits(automaton: Automaton) -> _Exits:
    waiting = [_entered((state,)) for state in automaton.states]
    exits: _Exits = {path: [] for path in waiting}
    size = 0
    for path in waiting:
        for arrow, target in _leaving(path):
            exits[path].append((arrow, target))
            _check_size(size := size + len(target), arrow)
            if target not in exits:
                exits[target] = []
                waiting.append(target)
    return exits


def _leaving(path: _Path) -> Iterator[tuple[Arrow, _Path]]:
    """In the order of precedence."""
    for depth in () if path[0].is_final else reversed(range(len(path))):
        for arrow in sorted(path[depth].arrows, key=_vagueness):
            yield arrow, _entered((*path[:depth], arrow.target))


def _vagueness(arrow: Arrow) -> int:
    return sum(0 if isinstance(read, str) else 1 if read.excluded else 2 for read in arrow.reads)


def _live_variables(exits: _Exits) -> dict[_Path, set[str]]:
    """For each state, the variables that may be written before they are next set."""
    live: dict[_Path, set[str]] = {path: set() for path in exits}
    variables = {arrow.stores for arrows in exits.values() for arrow, _ in arrows if arrow.stores}
    entries: _Exits = {path: [] for path in exits}
    waiting = []
    for path, arrows in exits.items():
        for arrow, target in arrows:
            entries[target].append((arrow, path))
            waiting += [(path, write) for write in arrow.writes if write in variables and write != arrow.stores]
    for path, variable in waiting:
        if variable and variable not in live[path]:
            live[path].add(variable)
            waiting += [(origin, variable) for arrow, origin in entries[path] if arrow.stores != variable]
    return live

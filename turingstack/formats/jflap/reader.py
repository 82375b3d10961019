"""Reading a `.jff` file, and settling what JFLAP leaves open: which of two rules that both fit holds."""

from collections.abc import Iterator

from turingstack.formats.jflap.automata import BLANK_SIGN, Arrow, Automaton, State, top_automaton
from turingstack.formats.jflap.elements import parse_xml
from turingstack.formats.jflap.flattening import flatten
from turingstack.machine.model import AnyExcept, Conventions, Machine, matches
from turingstack.machine.notation import Notation
from turingstack.machine.reach import reachable
from turingstack.source.errors import Findings, Warn
from turingstack.source.terminal import quoted
from turingstack.source.text import Source

_MOST_COMPARED = 64  # wildcard rules of a state that are searched for an overlap to warn of


def read(source: Source, warn: Warn) -> Machine:
    automaton, tapes = top_automaton(parse_xml(source))
    working = [state for state in automaton.states if not state.is_final]
    # No version of JFLAP both branches and enters blocks.
    branches = not any(state.inner for state in working) and any(any(_rivals(state)) for state in working)
    doubts = Findings("warning")
    for state in automaton.states:
        if state.is_final and state.arrows:
            doubts.add(state.arrows[0].span, f"this rule never fires: the machine accepts in {quoted(state.name)}")
    for state in () if branches else _all_states(automaton):
        for arrow in _rivals(state):
            doubts.add(arrow.span, "this rule never fires: among building blocks the first that fits holds")
        for arrow in _overlapping_wildcards(state):
            doubts.add(arrow.span, "this wildcard overlaps another rule; the more specific holds, then the earlier")
    doubts.report(warn)
    states, finals, rules = flatten(automaton)
    return Machine(
        start=states[0],
        rules=tuple(dict.fromkeys(rules)),
        tapes=tapes,
        nondeterministic=branches,
        conventions=Conventions(halting=frozenset(finals), accepting=frozenset(finals)),
        notation=Notation(other_blanks=(BLANK_SIGN,)),
        declared_states=tuple(states),
    )


def _all_states(automaton: Automaton) -> Iterator[State]:
    automata = reachable([automaton], lambda each: (state.inner for state in each.states if state.inner))
    return (state for each in automata for state in each.states)


def _rivals(state: State) -> Iterator[Arrow]:
    """The arrows that read just what an earlier one reads, and do something else."""
    effects: dict[object, object] = {}
    for arrow in state.arrows:
        effect = (arrow.writes, arrow.moves, arrow.target, arrow.stores)
        if effects.setdefault(arrow.reads, effect) != effect:
            yield arrow


def _overlapping_wildcards(state: State) -> Iterator[Arrow]:
    wild = [arrow for arrow in state.arrows if any(isinstance(read, AnyExcept) for read in arrow.reads)]
    for arrow in wild[:_MOST_COMPARED]:
        if any(other.reads != arrow.reads and all(map(_meet, arrow.reads, other.reads)) for other in state.arrows):
            yield arrow


def _meet(first: str | AnyExcept, second: str | AnyExcept) -> bool:
    if isinstance(first, str):
        return matches(second, first)
    return not isinstance(second, str) or matches(first, second)

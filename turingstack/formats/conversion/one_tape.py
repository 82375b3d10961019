"""Passes over a spelled-out machine with one tape: where the head starts, where the tape ends, and stay moves."""

from collections.abc import Iterable

from attrs import evolve

from turingstack.formats.conversion.verdicts import with_accepting
from turingstack.machine.draft import Draft
from turingstack.machine.expansion import actions_of, check_size, rows_of
from turingstack.machine.lowering import build_wall, gather_endings, remove_stays
from turingstack.machine.model import Machine, one_tape_rule
from turingstack.machine.table import BLANK, LEFT, RIGHT, STAY


def _draft_of(machine: Machine) -> Draft:
    return Draft(machine.start, actions_of(machine, machine.symbols), list(machine.symbols))


def _machine_of(draft: Draft, like: Machine, **conventions: bool) -> Machine:
    return evolve(
        like,
        start=draft.start,
        rules=tuple(one_tape_rule(*row) for row in rows_of(draft.actions)),
        conventions=evolve(like.conventions, **conventions),  # type: ignore[arg-type]
        declared_states=tuple(draft.actions),
        declared_symbols=tuple(draft.alphabet),
    )


def _with_gathered_verdict(machine: Machine) -> Machine:
    return machine if machine.conventions.accepting is None else with_accepting(machine, ["accept"])


def _scan(draft: Draft, state: str, symbols: Iterable[str], move: int, next_state: str | None = None) -> None:
    draft.actions[state] |= {symbol: (symbol, move, next_state or state) for symbol in symbols}


def starting_leftmost(machine: Machine) -> Machine:
    """Walk to the input's last cell, which is the one before the first blank.

    before   [a] b c
    after     a b [c]
    """
    draft = _draft_of(machine)
    first, written = draft.start, [symbol for symbol in draft.alphabet if symbol != BLANK]
    draft.start = draft.new_state("find_last_cell")
    _scan(draft, draft.start, written, RIGHT)
    _scan(draft, draft.start, [BLANK], LEFT, first)
    return _machine_of(draft, machine, starts_leftmost=True)


def without_stays(machine: Machine) -> Machine:
    if all(rule.moves != (STAY,) for rule in machine.rules):
        return machine
    draft = _draft_of(machine)
    remove_stays(draft)
    return _machine_of(draft, machine)


def on_two_way_tape(machine: Machine) -> Machine:
    """A marker left of the input is the end of the tape, until the machine halts.

    before      [a] b
    after    |- [a] b
    """
    draft = _draft_of(machine)
    plain = list(draft.alphabet)
    wall = build_wall(draft, gather_endings(draft, machine.conventions), [])
    first, draft.start, place = draft.start, draft.new_state("start"), draft.new_state("place_wall")
    _scan(draft, draft.start, plain, LEFT, place)
    draft.actions[place][BLANK] = (wall, RIGHT, first)
    return _with_gathered_verdict(_machine_of(draft, machine, left_wall=False))


def on_one_way_tape(machine: Machine) -> Machine:
    """Cell 0 holds a marker. A state that reaches it leaves its tag there, and the tape is shifted right to make room.
    A blank that the machine writes is a symbol of its own, so that the first true blank ends what has to be shifted.

    before   [|-] a b
    during   tag  _ a [b]
    after    |-  [_] a b
    """
    draft = _draft_of(machine)
    endings = gather_endings(draft, machine.conventions)
    tidying = {last: draft.new_state(f"tidy_{last}") for last in endings}
    draft.rename(tidying)
    draft.actions |= {last: {} for last in endings}
    written = [symbol for symbol in draft.alphabet if symbol != BLANK]
    wall, gap = draft.new_symbol("|-"), draft.new_symbol("gap")
    for by_symbol in draft.actions.values():
        by_symbol |= {read: (gap, move, after) for read, (write, move, after) in by_symbol.items() if write == BLANK}
        if BLANK in by_symbol:
            by_symbol[gap] = by_symbol[BLANK]
    _build_shift(draft, written, wall, gap)
    marked = {symbol: draft.new_symbol(f"^{symbol}") for symbol in (*written, gap)}
    for last, tidy in tidying.items():
        _build_tidying(draft, tidy, last, marked, wall, gap)
    return _with_gathered_verdict(_machine_of(draft, machine, left_wall=True))


def _build_shift(draft: Draft, written: list[str], wall: str, gap: str) -> None:
    """The run begins with a shift too, which frees cell 0."""
    cells = [*written, gap]
    check_size(len(cells) ** 2)
    arriving = [after for by_symbol in draft.actions.values() for _, move, after in by_symbol.values() if move == LEFT]
    tags = {state: draft.new_symbol(f"tag_{state}") for state in dict.fromkeys([draft.start, *arriving])}
    carrying = {symbol: draft.new_state(f"carry_{number}") for number, symbol in enumerate(cells)}
    back = draft.new_state("shifted")
    for symbol, state in carrying.items():
        draft.actions[state] = {read: (symbol, RIGHT, carrying[read]) for read in cells} | {BLANK: (symbol, LEFT, back)}
    _scan(draft, back, cells, LEFT)
    for state, tag in tags.items():
        draft.actions[state][wall] = (tag, RIGHT, carrying[gap])
        draft.actions[back][tag] = (wall, RIGHT, state)
    first, draft.start = draft.start, draft.new_state("start")
    draft.actions[draft.start] = {read: (tags[first], RIGHT, carrying[read or gap]) for read in (BLANK, *written)}


def _build_tidying(draft: Draft, tidy: str, last: str, marked: dict[str, str], wall: str, gap: str) -> None:
    """Mark the head's cell, erase the marker and the written blanks, and return.

    before   |- _ [a] b _
    after         [a] b
    """
    rewind, sweep, back = (draft.new_state(f"{job}_{last}") for job in ("rewind", "sweep", "come_back"))
    draft.actions[tidy] |= {read: (marked[read or gap], LEFT, rewind) for read in (BLANK, *marked)}
    _scan(draft, rewind, marked, LEFT)
    draft.actions[rewind][wall] = (BLANK, RIGHT, sweep)
    _scan(draft, sweep, [*marked, *marked.values()], RIGHT)
    draft.actions[sweep] |= {gap: (BLANK, RIGHT, sweep), BLANK: (BLANK, LEFT, back)}
    _scan(draft, back, [BLANK, *marked], LEFT)
    draft.actions[back] |= {mark: (BLANK if symbol == gap else symbol, STAY, last) for symbol, mark in marked.items()}

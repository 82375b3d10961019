"""Nondeterministic runs."""

from itertools import pairwise, product

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from tests.machine.naive import ending, first_moment, machine, machines, moment_of, next_moments, words
from turingstack.machine.model import Conventions
from turingstack.vm.outcome import Limits
from turingstack.vm.simulator import Simulator

ENGINES = ["native", "reference"]
DEPTH = 6

choosing = machines(st.integers(1, 3), nondeterministic=True)
each_engine = pytest.mark.parametrize("engine", ENGINES)


def guessing(*lines, **options):
    return machine(*lines, nondeterministic=True, **options)


def is_goal(machine, moment):
    ways = machine.conventions
    if next_moments(machine, moment):
        return False
    if ways.accepting is None:
        return moment.state in ways.halting or not ways.halting
    return ending(machine, moment.state)[1] == "accept"


def levels(machine, word):
    """What all branches reach after 0, 1, 2... steps. Nothing is remembered from one level to the next."""
    level = {first_moment(machine, word)}
    for _ in range(DEPTH + 1):
        yield level
        level = {following for moment in level for following in next_moments(machine, moment)}


def branch_of(run):
    moments = {}
    while run.status == "running":
        moments[run.engine.steps] = moment_of(run)
        run.advance(1)
    return list((moments | {run.engine.steps: moment_of(run)}).values())


@settings(max_examples=300)
@given(choosing, words, st.sampled_from(ENGINES))
def test_the_search_finds_what_trying_every_branch_finds(machine, word, engine):
    run = Simulator(machine, engine).start(word, Limits(DEPTH))
    branch, outcome = branch_of(run), run.outcome()
    assert branch[0] == first_moment(machine, word)
    assert all(after in next_moments(machine, before) for before, after in pairwise(branch))

    reached = list(levels(machine, word))
    shortest = next((n for n, level in enumerate(reached) if any(is_goal(machine, each) for each in level)), None)
    all_halt = not any(next_moments(machine, moment) for moment in reached[-1])
    state, verdict, added = ending(machine, branch[-1].state)
    steps = len(branch) - 1 + added
    if shortest is not None:
        assert (len(branch) - 1, is_goal(machine, branch[-1])) == (shortest, True)
    if outcome.status == "halted":
        assert not next_moments(machine, branch[-1])
        assert (outcome.state, outcome.verdict, outcome.steps) == (state, verdict, steps)
        assert is_goal(machine, branch[-1]) == (shortest is not None)
    elif shortest is not None or all_halt:
        assert (outcome.status, steps) == ("limit", DEPTH + 1)  # for a failed look-up that counts


@settings(max_examples=300)
@given(choosing, words)
def test_a_finished_search_has_seen_every_branch(machine, word):
    """If no branch accepts, they all halt just when none is longer than there are configurations."""
    outcome = Simulator(machine).start(word, Limits(max_configurations=25)).finish()
    level = {first_moment(machine, word)}
    if outcome.status == "limit" or outcome.verdict == "accept" or machine.conventions.accepting is None:
        return
    for _ in range(outcome.configurations):
        assert not any(is_goal(machine, moment) for moment in level)
        level = {following for moment in level for following in next_moments(machine, moment)}
    assert outcome.status == ("runs_forever" if level else "halted")


@settings(max_examples=200)
@given(choosing, words, st.none() | st.integers(0, 30), st.integers(1, 30), st.integers(1, 300))
def test_the_native_search_is_the_python_one(machine, word, steps, cells, configurations):
    limits = Limits(steps, cells, None, configurations)
    native, reference = (Simulator(machine, engine).start(word, limits) for engine in ENGINES)
    assert native.finish()._replace(tapes=()) == reference.finish()._replace(tapes=())
    assert (native.engine.choices, moment_of(native)) == (reference.engine.choices, moment_of(reference))


@each_engine
def test_the_middle_of_a_doubled_word_is_guessed(engine):
    rules = ["q a_ aa >> q", "q b_ bb >> q", "q *_ ** -< back", "back *_ ** -> same", "back *a ** -< back"]
    rules += ["back *b ** -< back", "same aa ** >> same", "same bb ** >> same", "same __ ** -- yes"]
    simulator = Simulator(guessing(*rules), engine)
    for word in ("".join(letters) for length in range(7) for letters in product("ab", repeat=length)):
        half = len(word) // 2
        outcome = simulator.start(word).finish()
        assert outcome.verdict == ("accept" if word[:half] == word[half:] else "reject")
        assert outcome.verdict == "reject" or outcome.steps == 3 * half + 3


@each_engine
def test_an_endless_branch_does_not_hide_one_that_accepts(engine):
    simulator = Simulator(guessing("q * x > away", "away * x > away", "q a a > r", "r a a > r", "r _ _ - yes"), engine)
    assert simulator.start("aaa").finish()[:3] == ("halted", "yes", 4)
    assert simulator.start("aaa", Limits(4)).finish().verdict == "accept"
    assert simulator.start("aaa", Limits(3)).finish()[:3] == ("limit", "away", 3)


@each_engine
def test_branches_that_meet_are_not_taken_for_a_cycle(engine):
    meeting = ("q a a - r", "q a a - s", "s a a - r", "r a a > end")
    assert Simulator(guessing(*meeting), engine).start("a").finish().verdict == "reject"
    outcome = Simulator(guessing(*meeting, "r a a - s"), engine).start("a").finish()
    assert (outcome.status, outcome.verdict, outcome.endless) == ("runs_forever", None, True)


@each_engine
@pytest.mark.parametrize(
    ("limits", "cause"),
    [
        (Limits(max_steps=5), "the limit of 5 steps was reached"),
        (Limits(max_cells=7), "the tape outgrew the limit of 7 cells"),
        (Limits(max_configurations=70_000), "the search outgrew the limit of 70,000 configurations"),
        (Limits(timeout=1e-9), "the time limit of 1e-09 s was reached"),
    ],
)
def test_each_limit_ends_a_search(engine, limits, cause):
    outcome = Simulator(guessing("q _ a > q", "q _ b > q"), engine).start("", limits).finish()
    assert (outcome.status, outcome.cause, outcome.verdict) == ("limit", cause, None)


def test_without_a_verdict_a_proper_halt_is_sought():
    rules = ("q a a > stuck", "q a b > r", "r _ _ > halt", "q a a > s", "s _ _ > t", "t _ _ > u")
    halts = Conventions(halting=frozenset({"halt"}))
    assert Simulator(guessing(*rules, conventions=halts)).start("a").finish().state == "halt"
    assert Simulator(guessing(*rules, conventions=Conventions())).start("a").finish().state == "stuck"


def test_the_native_modules_are_what_runs():
    pytest.importorskip("turingstack.vm._kernel")
    run = Simulator(guessing("q a a > q")).start("a")
    assert (type(run.engine._loop).__name__, type(run._search).__name__) == ("NativeLoop", "NativeSearch")

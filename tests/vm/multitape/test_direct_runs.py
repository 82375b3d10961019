"""Deterministic runs on several tapes."""

import pickle
from collections import Counter
from itertools import pairwise

import pytest
from attrs import evolve
from hypothesis import given, settings
from hypothesis import strategies as st

from tests.machine.naive import ending, machine, machines, moment_of, next_moments, walk, words
from turingstack.vm.engine import Stop
from turingstack.vm.outcome import Limits
from turingstack.vm.simulator import Simulator

ENGINES = ["native", "reference"]
engines = st.sampled_from(ENGINES)
several = machines(st.integers(2, 4))


@settings(max_examples=300)
@given(several, st.lists(words, min_size=1, max_size=3), st.integers(0, 150), engines)
def test_a_run_is_the_naive_walk(machine, words, most, engine):
    simulator = Simulator(machine, engine)
    for word in words:
        moments = walk(machine, word, most)
        run = simulator.start(word, Limits(most))
        outcome = run.finish()
        assert moment_of(run) == moments[-1]
        state, verdict, added = ending(machine, moments[-1].state)
        if next_moments(machine, moments[-1]) or len(moments) - 1 + added > most:
            assert (outcome.status, outcome.steps, outcome.verdict) == ("limit", most, None)
        else:
            expected = ("halted", state, len(moments) - 1 + added, verdict)
            assert (outcome.status, outcome.state, outcome.steps, outcome.verdict) == expected


@settings(max_examples=150)
@given(several, words, st.integers(9, 25), engines)
def test_the_cell_limit_counts_all_tapes(machine, word, most_cells, engine):
    run = Simulator(machine, engine).start(word, Limits(60, most_cells))
    outcome = run.finish()
    visited = {(0, cell) for cell in range(len(word))}
    for moment in walk(machine, word, 60):
        visited.update(enumerate(moment.heads))
        if len(visited) > most_cells:
            break
    assert (moment_of(run), outcome.cells) == (moment, len(visited))
    assert ("cells" in outcome.cause) == (len(visited) > most_cells)


@settings(max_examples=150)
@given(several, words, engines)
def test_a_run_stops_at_breakpoints_and_charges_its_states(machine, word, engine):
    states = [moment.state for moment in walk(machine, word, 40)]
    entries = [(step, after) for step, (before, after) in enumerate(pairwise(states), 1) if before != after]
    run = Simulator(machine, engine).start(word, Limits(40))
    run.engine.watch(range(len(machine.states)), [len(machine.states) - 1])
    stops = []
    while run.status == "running":
        if run.advance() == Stop.WATCH:
            stops.append(run.engine.steps)
    assert stops == [step for step, state in entries if state == machine.states[-1]]
    steps, entered = Counter(), Counter()
    for state, charge in run.engine.charges().items():
        steps[machine.states[state or 0]] += charge[0]
        entered[machine.states[state or 0]] += charge[1]
    assert (+steps, +entered) == (Counter(states[:-1]), Counter(state for _, state in entries))


@settings(max_examples=100)
@given(several, words, st.integers(0, 8), engines)
def test_a_snapshot_can_be_returned_to_twice(machine, word, step, engine):
    run = Simulator(machine, engine).start(word, Limits(200))
    run.follows_endless_scans = True
    run.advance(step)
    then, snapshot = moment_of(run), pickle.loads(pickle.dumps(run.engine.snapshot()))
    for _ in range(2):
        run.finish()
        assert moment_of(run) == walk(machine, word, 200)[-1]
        run.engine.restore(snapshot)
        run.resume()
        assert moment_of(run) == then


@pytest.mark.parametrize("engine", ENGINES)
def test_heads_that_drift_over_blanks_are_proved_endless(engine):
    simulator = Simulator(machine("q a__ *b* >-- q", "q *** *** >-< q"), engine)
    assert simulator.start("a").finish().status == "runs_forever"
    outcome = simulator.start("a", Limits(10**30)).finish()
    assert (outcome.status, outcome.steps, outcome.endless) == ("limit", 10**30, True)
    assert [(tape.head, tape.symbols()) for tape in outcome.tapes] == [(10**30, ["a"]), (0, ["b"]), (1 - 10**30, [])]


@pytest.mark.parametrize("engine", ENGINES)
def test_tapes_grow_both_ways(engine):
    outcome = Simulator(machine("q __ ab <> q"), engine).start("", Limits(40_000)).finish()
    assert [tape.written for tape in outcome.tapes] == [range(-39_999, 1), range(40_000)]
    assert [set(tape.symbols()) for tape in outcome.tapes] == [{"a"}, {"b"}]
    assert outcome.tapes[1].read(-100_000, 2)[-3:] == ["", "b", "b"]
    assert outcome.tapes[1].read(-100_000, -99_998) == outcome.tapes[1].read(100_000, 100_002) == ["", ""]


@pytest.mark.parametrize("engine", ENGINES)
def test_a_run_sees_nothing_of_the_one_before(engine):
    simulator = Simulator(machine("q a_ ab -- r", "r ** cd <> r", "q b_ ** <> s", "s ** ** <> s"), engine)
    for word, steps in (("a", 20_000), ("b", 10**20), ("a", 3), ("z" * 50_000, 0)):
        simulator.start(word, Limits(steps)).finish()
        tapes = simulator.start("z").finish().tapes
        assert [[cell for cell in tape.read(-60_000, 60_000) if cell] for tape in tapes] == [["z"], []]


def test_more_combinations_of_symbols_than_are_remembered():
    word = [f"s{number}" for number in range(2200)]
    marking = machine("q _**** ***** <---- yes", "q ***** *x*** >>--- q")
    outcome = Simulator(evolve(marking, declared_symbols=tuple(word))).start(word).finish()
    assert (outcome.verdict, outcome.steps) == ("accept", 2201)
    assert [tape.symbols() for tape in outcome.tapes[:3]] == [word, ["x"] * 2200, []]

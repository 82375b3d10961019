"""The native kernel against the stepper."""

import random
from array import array

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from turingstack.machine.executable import Channel, Port
from turingstack.machine.table import RuleTable
from turingstack.vm.engine import Stop
from turingstack.vm.kernel import Kernel
from turingstack.vm.stepper import Stepper

VARIANTS = [{}, {"portable": True}, {"skip": False}]
seeds = st.integers(0, 2**32).map(random.Random)


def table_of(rules, symbol_count):
    states, reads, writes, moves, nexts = zip(*rules, strict=True) if rules else [()] * 5
    return RuleTable(
        ["", *map(str, range(1, symbol_count))],
        max((*states, *nexts, 0)) + 1,
        *(array("I", column) for column in (states, reads, writes)),
        array("b", moves),
        array("I", nexts),
    )


def random_table(chance, state_count, symbol_count, scanning, missing=0.02):
    rules = []
    for state in range(state_count):
        direction = chance.choice((-1, 1))
        for symbol in range(symbol_count):
            if chance.random() < (scanning if symbol else scanning / 8):
                rules.append((state, symbol, symbol, direction if chance.random() < 0.95 else -direction, state))
            elif chance.random() > missing:
                move = chance.choice((-1, 1, -1, 1, -1, 1, 0))
                rules.append((state, symbol, chance.randrange(symbol_count), move, chance.randrange(state_count)))
    chance.shuffle(rules)
    for state, symbol, *_ in rules[:2]:  # the later of two like rules holds
        rules.append((state, symbol, chance.randrange(symbol_count), 1, chance.randrange(state_count)))
    return table_of(rules, symbol_count)


def advance(engine, budget):
    goal = engine.steps + budget
    while (stop := engine.run(goal - engine.steps)) == Stop.SLICE:
        pass
    return stop


def configuration(engine):
    tape = list(engine.cells(*engine.written()))
    return engine.state, engine.head, engine.steps, engine.visited(), engine.written(), tape


def check_engines(table, cells, head, budgets, max_cells=10**9, ports=(), left_wall=False, prepare=lambda engine: None):
    histories = []
    for engine in [Stepper(table, ports, left_wall), *(Kernel(table, ports, left_wall, **kind) for kind in VARIANTS)]:
        engine.reset(cells, head, max_cells)
        prepare(engine)
        history = []
        for budget in budgets:
            stop = advance(engine, budget)
            if stop == Stop.ENDLESS:
                engine.coast(10**30)
            sent = [engine.drain(channel) for channel in Channel]
            history.append((stop, configuration(engine), sent, engine.last_watched, engine.charges()))
            if stop in (Stop.HALTED, Stop.CELLS, Stop.ENDLESS):
                break
        histories.append(history)
    for history in histories[1:]:
        assert history == histories[0]
    return histories[0]


@settings(max_examples=300)
@given(seeds, st.booleans(), st.sampled_from([0, 0.5, 0.9]), st.sampled_from([30, 10**9]))
def test_random_machines(chance, left_wall, scanning, max_cells):
    symbol_count = chance.choice((1, 2, 2, 3, 5, 12))
    table = random_table(chance, chance.randint(1, 6), symbol_count, scanning)
    cells = [chance.randrange(symbol_count + (chance.random() < 0.01) * 3) for _ in range(chance.choice((0, 3, 200)))]
    head = chance.randint(0 if left_wall else -2, len(cells) + 1)
    check_engines(table, cells, head, [chance.choice((0, 1, 7, 300, 2000)) for _ in range(5)], max_cells, (), left_wall)


@settings(max_examples=25)
@given(seeds)
def test_alphabets_with_more_kinds_than_a_byte_holds(chance):
    table = random_table(chance, 24, 700, chance.choice((0.5, 0.98)), missing=0)
    cells = [chance.randrange(700) for _ in range(3000)]
    check_engines(table, cells, 1500, [3000] * 3)


def shuttle_table(chance, marks):
    """States cross the filler, symbol 1, and some of the marks; they move, drop and erase marks, and turn at blanks."""
    rules, count = [], 6
    for state in range(count):
        direction = 1 if state % 2 else -1
        rules += [(state, 1, 1, direction, state), (state, 0, 0, -direction, (state + 1) % count)]
        for mark in range(2, 2 + marks):
            if chance.random() < 0.5:
                rules.append((state, mark, mark, direction, state))
            else:
                write = chance.choice((1, mark, chance.randrange(2, 2 + marks)))
                rules.append((state, mark, write, chance.choice((-1, 1)), chance.randrange(2 * count)))
        drop = chance.randrange(2, 2 + marks)
        rules += [(count + state, symbol, drop, direction, state) for symbol in range(1, 2 + marks)]
        rules.append((count + state, 0, 1, direction, state))
    return table_of(rules, 2 + marks)


def sparse_tape(chance, length, marks):
    cells = array("I", [1]) * length
    for _ in range(chance.choice((3, 40))):
        cells[chance.randrange(length)] = chance.randrange(2, 2 + marks)
    return cells


@settings(max_examples=25)
@given(seeds, st.sampled_from([300, 5000]), st.sampled_from([2, 5, 30]))
def test_limits_fall_inside_long_scans(chance, length, marks):
    budgets = [chance.randrange(4 * length) for _ in range(6)]
    check_engines(shuttle_table(chance, marks), sparse_tape(chance, length, marks), length // 2, budgets)


def test_a_tape_that_reaches_the_third_index_level_against_the_stepper():
    chance = random.Random(7)
    history = check_engines(shuttle_table(chance, 3), sparse_tape(chance, 600_000, 3), 10, [700_001, 600_000])
    assert [stop for stop, *_ in history] == [Stop.STEPS, Stop.STEPS]


@pytest.mark.parametrize(("length", "runs", "rounds"), [(20_000, 60, 100), (900_000, 8, 20), (35_000_000, 1, 3)])
def test_every_index_level_against_the_plain_loop(length, runs, rounds):
    """Too long for the stepper; the plain loop is checked against it above."""
    for seed in range(runs):
        chance = random.Random(seed)
        marks = chance.choice((2, 5))
        table, cells = shuttle_table(chance, marks), sparse_tape(chance, length, marks)
        skipping, plain = Kernel(table), Kernel(table, skip=False)
        for engine in (skipping, plain):
            engine.reset(cells, length // 3, 10**9)
        for _ in range(rounds):
            budget = chance.randrange(2 * length)
            assert advance(skipping, budget) == advance(plain, budget)
            assert (skipping.state, skipping.head, skipping.steps) == (plain.state, plain.head, plain.steps)
        assert skipping.cells(*skipping.visited()) == plain.cells(*plain.visited())


def boxed_table(chance, state_count, symbol_count):
    """A random machine that turns round at blanks, so that it works long in one place."""
    table = random_table(chance, state_count, symbol_count, chance.choice((0, 0.3)), missing=0)
    inside = [rule for rule in table.rows() if rule[1] > 2]
    rules = [(state, read, max(write, 3), move, then) for state, read, write, move, then in inside]
    for state in range(state_count):
        rules += [(state, end, end, way, chance.randrange(state_count)) for end, way in ((1, 1), (2, -1))]
    return table_of(rules, symbol_count)


@settings(max_examples=40)
@given(seeds, st.booleans())
def test_remembered_windows(chance, watching):
    symbol_count = chance.choice((5, 6))
    table = boxed_table(chance, chance.randint(3, 9), symbol_count)
    cells = [1, *(chance.randrange(3, symbol_count) for _ in range(chance.choice((5, 30, 100)))), 2]
    budgets = [9000, *(chance.choice((1, 50, 3000)) for _ in range(4))]
    check_engines(table, cells, 2, budgets, prepare=lambda engine: engine.watch([1] if watching else []))


@settings(max_examples=150)
@given(seeds, st.booleans())
def test_long_runs_against_the_plain_loop(chance, left_wall):
    table = random_table(chance, chance.randint(2, 7), chance.choice((2, 3, 4)), chance.choice((0, 0.3)), missing=0)
    skipping, plain = Kernel(table, (), left_wall), Kernel(table, (), left_wall, skip=False)
    for _ in range(4):
        budget = chance.randrange(60_000)
        assert advance(skipping, budget) == advance(plain, budget)
        assert configuration(skipping) == configuration(plain)


def test_a_counter_is_run_by_windows():
    bits, zero, one, end = 24, 1, 2, 3
    increment = [(0, one, zero, -1, 0), (0, zero, one, 1, 1), (1, zero, zero, 1, 1), (1, end, end, -1, 0)]
    kernel, slices = Kernel(table_of(increment, 4)), 1
    kernel.reset([zero] * bits + [end], bits - 1, 100)
    while kernel.run() == Stop.SLICE:
        slices += 1
    assert (kernel.steps, kernel.head, list(kernel.cells(0, bits))) == (2 ** (bits + 2) - 4 - bits, -1, [zero] * bits)
    assert slices < 8  # one action at a time takes over 20


@settings(max_examples=150)
@given(seeds, st.booleans())
def test_ports_and_watched_states(chance, left_wall):
    table = random_table(chance, 7, 18, 0.4, missing=0)
    hexadecimal, octets = tuple(table.symbols[1:17]), tuple(map(str, range(1, 257)))
    ports = [
        Port(1, Channel.OUTPUT, True, hexadecimal),
        Port(2, Channel.ERROR, True, octets),
        Port(3, Channel.INPUT, False, chance.choice((hexadecimal, octets)), end="17"),
    ]
    watched, breakpoints = chance.sample(range(7), 3), chance.sample(range(7), chance.randrange(2))

    def prepare(engine):
        for data in (bytes(range(16)) * 3, b"", b"\x0a\xfe"):
            engine.feed(Channel.INPUT, data)
        engine.watch(watched, breakpoints)

    history = check_engines(table, [1, 2, 3], 0, [50] * 12, 10**9, ports, left_wall, prepare)
    _, (_, _, steps, *_), _, _, charges = history[-1]
    assert sum(charged for charged, _ in charges.values()) == steps


@pytest.mark.parametrize("make", [Stepper, Kernel])
@settings(max_examples=40)
@given(seeds)
def test_a_restored_machine_goes_the_same_way(make, chance):
    table = random_table(chance, 5, 17, 0.3, missing=0)
    engine = make(table, [Port(1, Channel.INPUT, False, tuple(table.symbols[1:]))])
    engine.reset([1, 2, 99], 0, 10**9)
    engine.feed(Channel.INPUT, chance.randbytes(200))
    advance(engine, 40)
    snapshot, before = engine.snapshot(), configuration(engine)
    after = advance(engine, 300), configuration(engine)
    engine.restore(snapshot)
    assert configuration(engine) == before
    assert (advance(engine, 300), configuration(engine)) == after


@pytest.mark.parametrize("make", [Stepper, Kernel])
def test_cells_can_be_sampled_beyond_the_tape(make):
    engine = make(table_of([], 4))
    engine.reset([1, 2, 3, 7, 2], 0, 100)
    assert list(engine.cells(-3, 9, 2)) == [0, 0, 2, 7, 0, 0]
    assert list(engine.cells(10**30, 10**30 + 2)) == [0, 0]


def test_memory_follows_the_rules_and_not_states_times_symbols():
    chance = random.Random(1)
    rules = [(state, chance.randrange(70_000), 1, 1, state // 2) for state in range(50_000) for _ in range(3)]
    assert Kernel(table_of(rules, 70_000)).table_bytes < 100 * len(rules)

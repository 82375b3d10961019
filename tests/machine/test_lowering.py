"""Direct runs and lowered machines, each against a naive walk of the model."""

import pytest
from hypothesis import assume, given, settings
from hypothesis import strategies as st

from turingstack.formats import tur
from turingstack.machine.lowering import lower_to_base
from turingstack.machine.model import ANY, KEEP, AnyExcept, Conventions, Machine, one_tape_rule
from turingstack.machine.notation import Notation
from turingstack.machine.shrinking import stripped
from turingstack.machine.summary import summarise
from turingstack.machine.table import LEFT, RIGHT, STAY
from turingstack.source.errors import SourceError
from turingstack.vm.outcome import Limits
from turingstack.vm.simulator import Simulator

MOST_STEPS = 60

states = st.sampled_from(["q", "start", "accept", "reject", "halt"])
symbols = st.sampled_from(["", "a", "|-"])
rules = st.builds(
    one_tape_rule,
    states,
    symbols | st.sampled_from([ANY, AnyExcept(frozenset("a"))]),
    symbols | st.just(KEEP),
    st.sampled_from([LEFT, STAY, RIGHT]),
    states,
)


@st.composite
def machines(draw):
    stuck_state = draw(st.none() | states)
    conventions = Conventions(
        starts_leftmost=draw(st.booleans()),
        left_wall=draw(st.booleans()),
        halting=draw(st.frozensets(states, max_size=1)),
        accepting=draw(st.none() | st.frozensets(states, max_size=2)),
        stuck_state=stuck_state,
        stuck_is_step=stuck_state is not None and draw(st.booleans()),
    )
    written = draw(st.lists(rules, min_size=3, max_size=14))
    return Machine(start=written[0].state, rules=tuple(written), conventions=conventions, declared_symbols=("a",))


def walk(machine, word):
    """State, steps, verdict and the cells that are not blank by their distance from the head; None if it goes on."""
    ways = machine.conventions
    tape = {index: char for index, char in enumerate(word) if char != "_"}
    head, state = 0 if ways.starts_leftmost else max(len(word) - 1, 0), machine.start
    for steps in range(MOST_STEPS):
        read = tape.get(head, "")
        rule = next((rule for rule in machine.rules if rule.state == state and rule.fits([read])), None)
        if state in ways.halting or rule is None:
            if state not in ways.halting and ways.stuck_state is not None:
                state, steps = ways.stuck_state, steps + ways.stuck_is_step
            verdict = None if ways.accepting is None else "accept" if state in ways.accepting else "reject"
            return state, steps, verdict, {index - head: symbol for index, symbol in tape.items() if symbol}
        tape[head] = read if rule.writes[0] is KEEP else rule.writes[0]
        head, state = max(head + rule.moves[0], 0 if ways.left_wall else -MOST_STEPS), rule.next
    return None


def around_head(tape):
    return {index - tape.head: symbol for index, symbol in zip(tape.written, tape.symbols(), strict=True) if symbol}


@settings(max_examples=250)
@given(
    machines(), st.lists(st.text("az_", max_size=4), min_size=1, max_size=3), st.sampled_from(["native", "reference"])
)
def test_a_direct_run_keeps_the_machines_conventions(machine, words, engine):
    simulator = Simulator(machine, engine)
    for word in words:
        expected = walk(machine, word)
        outcome = simulator.start(word, Limits(MOST_STEPS if expected else MOST_STEPS - 1)).finish()
        assert outcome.status == ("halted" if expected else "limit")
        if expected:
            assert (outcome.state, outcome.steps, outcome.verdict, around_head(outcome.tapes[0])) == expected


@settings(max_examples=400)
@given(machines(), st.text("az_", max_size=4), st.booleans())
def test_lowering_keeps_verdict_tape_and_head(machine, word, strip):
    expected = walk(machine, word)
    assume(expected)
    lowered = lower_to_base(machine, "z")
    code = tur.decode(tur.encode(stripped(lowered) if strip else lowered))
    outcome = Simulator(code).start(word, Limits(10_000)).finish()
    assert (outcome.status, outcome.verdict, around_head(outcome.tapes[0])) == ("halted", *expected[2:])
    assert outcome.verdict in (None, outcome.state)


@pytest.mark.parametrize("prepare", [lambda machine: machine, lower_to_base])
def test_input_follows_the_machines_notation(prepare):
    rules = (one_tape_rule("q", "on", "a", RIGHT, "q"),)
    notation = Notation(blank="BLANK", splits_words=True, ignores_case=True, default_input="on x")
    simulator = Simulator(prepare(Machine(start="q", rules=rules, notation=notation)))
    assert simulator.start("ON BLANK A").finish().tapes[0].symbols() == ["a", "", "a"]
    assert simulator.start().finish().tapes[0].symbols() == ["a", "x"]
    strict = Simulator(prepare(Machine(start="q", rules=rules, notation=Notation(alphabet=("on",)))))
    with pytest.raises(SourceError, match="'a' is not in the input alphabet"):
        strict.start("a")


def test_a_marker_places_the_head():
    machine = Machine(start="q", rules=(one_tape_rule("q", ANY, "x", STAY, "end"),), notation=Notation(head_marker="*"))
    assert Simulator(machine).start("a*bc").finish().tapes[0].symbols() == ["a", "x", "c"]
    with pytest.raises(SourceError, match="starts on the input's last cell"):
        Simulator(lower_to_base(machine)).start("a*bc")


def test_the_summary_warns_of_what_cannot_happen():
    rules = (one_tape_rule("q", "a", "a", STAY, "stop"), one_tape_rule("stop", "a", "a", LEFT, "yes"))
    conventions = Conventions(halting=frozenset({"stop"}), accepting=frozenset({"yes"}))
    assert summarise(Machine(start="q", rules=rules, conventions=conventions)).warnings == (
        "1 unreachable state: 'yes'",
        "the rules of 'stop' never fire, as the machine halts there",
        "the machine can never accept",
    )

"""A machine with several tapes against its one-tape form."""

from itertools import pairwise, product

import pytest
from attrs import evolve
from hypothesis import given, settings
from hypothesis import strategies as st

from tests.machine.naive import ending, machine, machines, next_moments, walk, words
from turingstack.formats import tur
from turingstack.machine.lowering import lower_to_base
from turingstack.machine.model import ANY, Conventions
from turingstack.source.errors import SourceError
from turingstack.vm.outcome import Limits
from turingstack.vm.simulator import Simulator

PALINDROMES = machine(
    *(f"copy {bit}_ {bit}{bit} >> copy" for bit in "01"),
    "copy __ __ <- rewind",
    "rewind _* ** >< compare",
    "rewind ** ** <- rewind",
    *(f"compare {bit}{bit} ** >< compare" for bit in "01"),
    "compare __ __ -- yes",
)


def built(machine, input_symbols=None):
    return Simulator(tur.decode(tur.encode(lower_to_base(machine, input_symbols))))


def around_head(tape):
    return {cell - tape.head: symbol for cell, symbol in zip(tape.written, tape.symbols(), strict=True) if symbol}


def unrolled(machine):
    """Few random machines halt after many steps. This one takes ten, whatever it reads, and then the machine's own."""
    last = evolve(machine.rules[-1], reads=(ANY,) * machine.tapes)
    names = [*(f"step{step}" for step in range(10)), machine.start]
    opening = [
        evolve(rule, state=state, next=following)
        for step, (state, following) in enumerate(pairwise(names))
        for rule in (*machine.rules[step % 5 :: 5], last)
    ]
    return evolve(machine, start=names[0], rules=(*opening, *machine.rules))


several = machines(st.integers(2, 4))


@settings(max_examples=200)
@given(several | several.map(unrolled), st.lists(words, min_size=2, max_size=5))
def test_a_machine_with_several_tapes_equals_its_one_tape_form(machine, words):
    simulator = built(machine, "z")
    for word in words:
        last = walk(machine, word, 60)[-1]
        if next_moments(machine, last):
            if Simulator(machine).start(word, Limits(30_000)).finish().status != "halted":
                assert simulator.start(word, Limits(3000)).finish().status == "limit"
            continue
        state, verdict, _ = ending(machine, last.state)
        outcome = simulator.start(word, Limits(1_000_000)).finish()
        assert (outcome.status, outcome.verdict, outcome.state) == ("halted", verdict, verdict or state)
        assert around_head(outcome.tapes[0]) == {cell - last.heads[0]: symbol for cell, symbol in last.tapes[0]}


def test_palindromes_on_one_tape():
    simulator = built(PALINDROMES)
    short = ("".join(bits) for length in range(7) for bits in product("01", repeat=length))
    for word in [*short, "0110" * 100, "0110" * 100 + "0"]:
        outcome = simulator.start(word).finish()
        assert (outcome.verdict == "accept", "".join(outcome.tapes[0].symbols())) == (word == word[::-1], word)
    assert simulator.start("0#^@").finish().tapes[0].symbols() == list("0#^@")


def test_the_machines_names_may_be_those_of_the_pass():
    rules = ("lay_out.1 #_ #@ >< carry_#.1", "carry_#.1 ** ^# -> back_to_tag.1")
    outcome = built(machine(*rules, conventions=Conventions())).start("#").finish()
    assert (outcome.state, outcome.tapes[0].symbols()) == ("back_to_tag.1", ["#", "^"])


def test_rules_do_not_grow_by_a_power_of_the_tapes():
    def size(tapes):
        copies = (f"q {digit}{'_' * (tapes - 1)} {digit * tapes} {'>' * tapes} q" for digit in "0123456789")
        return len(lower_to_base(machine(*copies), "").table)

    assert size(8) < 16 * size(2) < 16_000


def test_a_nondeterministic_machine_is_not_built():
    with pytest.raises(SourceError, match="nondeterministic machine cannot be built"):
        lower_to_base(evolve(PALINDROMES, nondeterministic=True))

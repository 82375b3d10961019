"""Long runs of hand-written machines beside automata-lib (the `bench` extra), in CPU time and without start-up."""

from collections import defaultdict, deque
from collections.abc import Callable, Iterable
from time import process_time

from automata.tm.dtm import DTM
from automata.tm.mntm import MNTM
from automata.tm.ntm import NTM

from tests.folders import PROGRAMS
from turingstack import pipeline
from turingstack.machine.executable import Executable
from turingstack.machine.model import Conventions, Machine, machine_of, one_tape_rule
from turingstack.machine.table import LEFT, RIGHT, STAY
from turingstack.vm.outcome import Outcome
from turingstack.vm.simulator import Simulator

_MOVES = {LEFT: "L", STAY: "N", RIGHT: "R"}
_BLANK = "."
_TRIES = 5


def _load(name: str) -> Machine:
    machine = pipeline.load(PROGRAMS / "machines" / name)
    return machine_of(machine) if isinstance(machine, Executable) else machine


def _counter() -> Machine:
    """Counts in binary until its digits overflow. Its scans are a cell long on average, so skipping does not help."""
    rules = [
        *(one_tape_rule("right", digit, digit, RIGHT, "right") for digit in "01"),
        one_tape_rule("right", "", "", LEFT, "carry"),
        one_tape_rule("carry", "1", "0", LEFT, "carry"),
        one_tape_rule("carry", "0", "1", RIGHT, "right"),
        one_tape_rule("carry", "", "", RIGHT, "done"),
    ]
    return Machine(start="right", rules=tuple(rules))


def _guesser() -> Machine:
    """Guesses a word, and accepts the one that is all ones: the last that a search comes to."""
    rules = [
        *(one_tape_rule("guess", "x", digit, RIGHT, "guess") for digit in "01"),
        one_tape_rule("guess", "", "", LEFT, "check"),
        one_tape_rule("check", "1", "1", LEFT, "check"),
        one_tape_rule("check", "", "", RIGHT, "yes"),
    ]
    conventions = Conventions(accepting=frozenset({"yes"}))
    return Machine(start="guess", rules=tuple(rules), nondeterministic=True, conventions=conventions)


def _theirs(machine: Machine) -> DTM | NTM | MNTM:
    transitions: defaultdict[str, dict] = defaultdict(dict)
    for rule in machine.rules:
        reads, writes = ([symbol or _BLANK for symbol in symbols] for symbols in (rule.reads, rule.writes))
        changes = tuple(zip(writes, map(_MOVES.get, rule.moves), strict=True))
        if machine.tapes > 1:
            transitions[rule.state][tuple(reads)] = [(rule.next, changes)]
        elif machine.nondeterministic:
            transitions[rule.state].setdefault(reads[0], set()).add((rule.next, *changes[0]))
        else:
            transitions[rule.state][reads[0]] = (rule.next, *changes[0])
    parts = {
        "states": set(machine.states),
        "input_symbols": set(machine.symbols[1:]),
        "tape_symbols": {_BLANK, *machine.symbols[1:]},
        "transitions": dict(transitions),
        "initial_state": machine.start,
        "blank_symbol": _BLANK,
        "final_states": set(machine.states) - set(transitions),
    }
    if machine.tapes > 1:
        return MNTM(n_tapes=machine.tapes, **parts)
    return (NTM if machine.nondeterministic else DTM)(**parts)


def _count_steps(configurations: Iterable[object]) -> int:
    return deque(enumerate(configurations), maxlen=1)[0][0]


def _timed(work: Callable[[], object]) -> tuple[float, object]:
    started = process_time()
    result = work()
    return process_time() - started, result


def _ours(machine: Machine, word: str) -> tuple[float, Outcome]:
    """Loading the machine is part of the time."""
    return min((_timed(lambda: Simulator(machine).start(word).finish()) for _ in range(_TRIES)), key=lambda t: t[0])


def _race(machine: Machine, word: str) -> str:
    ours, outcome = _ours(machine, word)
    theirs, steps = _timed(lambda: _count_steps(_theirs(machine).read_input_stepwise(word)))
    assert (outcome.status, outcome.steps) == ("halted", steps)
    work = f"{outcome.configurations:,} configurations" if outcome.configurations else f"{steps:,} steps"
    return f"{ours * 1000:.1f} ms for {work}; automata-lib {theirs:.1f} s; {theirs / ours:,.0f} times faster"


def measure() -> list[tuple[str, str]]:
    return [
        ("19-bit counter", _race(_counter(), "0" * 19)),
        ("palindrome on two tapes", _race(_load("palindrome_two_tapes.txt"), "0110" * 2000)),
        ("guessing 16 bits", _race(_guesser(), "x" * 16)),
    ]

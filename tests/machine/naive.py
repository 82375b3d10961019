"""Random machines with several tapes or choices, and the most naive way to run them."""

from typing import NamedTuple

from hypothesis import strategies as st

from turingstack.machine.model import ANY, KEEP, AnyExcept, Conventions, Machine, Rule
from turingstack.machine.table import LEFT, RIGHT, STAY

MOVES = {"<": LEFT, "-": STAY, ">": RIGHT}
ACCEPTS_AT_ONCE = Conventions(accepting=frozenset({"yes"}), halting=frozenset({"yes"}))


def machine(*lines, conventions=ACCEPTS_AT_ONCE, nondeterministic=False):
    """From lines such as `q a_ *a >> r`, with a character for each tape; `*` is a wildcard and `_` the blank."""
    rules = tuple(
        Rule(
            state,
            tuple(ANY if char == "*" else char.strip("_") for char in reads),
            tuple(KEEP if char == "*" else char.strip("_") for char in writes),
            tuple(MOVES[char] for char in moves),
            next_state,
        )
        for state, reads, writes, moves, next_state in map(str.split, lines)
    )
    tapes = len(rules[0].reads)
    return Machine(
        start=rules[0].state, rules=rules, tapes=tapes, conventions=conventions, nondeterministic=nondeterministic
    )


@st.composite
def machines(draw, tapes, nondeterministic=False):
    return random_machine(draw(st.randoms(use_true_random=True)), draw(tapes), nondeterministic)


def random_machine(random, count, nondeterministic):
    """On `count` tapes. Rules mostly fit and mostly lead on, so that runs are neither over at once nor all endless."""
    states, symbols = ["q", "start", "accept", "reject", "halt"], ["", "a", "|-"]
    reads = [*symbols, "", ANY, ANY, ANY, AnyExcept(frozenset("a")), AnyExcept(frozenset([""]))]
    rules = tuple(
        Rule(
            random.choice(states),
            tuple(random.choices(reads, k=count)),
            tuple(random.choices([*symbols, KEEP], k=count)),
            tuple(random.choices([LEFT, STAY, RIGHT], k=count)),
            random.choice(states),
        )
        for _ in range(random.randint(4, 7) * (count + 1))
    )
    stuck_state = random.choice([None, None, random.choice(states)])
    conventions = Conventions(
        starts_leftmost=random.random() < 0.7,
        left_wall=random.random() < 0.3,
        halting=frozenset(random.sample(states, random.randint(0, 1))) - {rules[0].state},
        accepting=random.choice([None, *(frozenset(random.sample(states, size)) for size in (1, 1, 2))]),
        stuck_state=stuck_state,
        stuck_is_step=stuck_state is not None and random.random() < 0.5,
    )
    return Machine(
        start=rules[0].state,
        rules=rules,
        tapes=count,
        nondeterministic=nondeterministic,
        conventions=conventions,
        declared_symbols=("a",),
    )


words = st.text("aaz_", max_size=5)


class Moment(NamedTuple):
    state: str
    heads: tuple
    tapes: tuple  # each a frozenset of (cell, symbol), without blanks


def first_moment(machine, word):
    head = 0 if machine.conventions.starts_leftmost else max(len(word) - 1, 0)
    cells = frozenset((index, char) for index, char in enumerate(word) if char != "_")
    others = machine.tapes - 1
    return Moment(machine.start, (head, *[0] * others), (cells, *[frozenset()] * others))


def next_moments(machine, moment):
    if moment.state in machine.conventions.halting:
        return []
    scanned = [dict(tape).get(head, "") for head, tape in zip(moment.heads, moment.tapes, strict=True)]
    rules = [rule for rule in machine.rules if rule.state == moment.state and rule.fits(scanned)]
    return [_applied(machine, rule, moment) for rule in (rules if machine.nondeterministic else rules[:1])]


def _applied(machine, rule, moment):
    heads, tapes = [], []
    for head, tape, write, move in zip(moment.heads, moment.tapes, rule.writes, rule.moves, strict=True):
        cells = dict(tape) if write is KEEP else dict(tape) | {head: write}
        tapes.append(frozenset(cell for cell in cells.items() if cell[1]))
        heads.append(max(head + move, 0) if machine.conventions.left_wall else head + move)
    return Moment(rule.next, tuple(heads), tuple(tapes))


def walk(machine, word, most_steps):
    """Every moment of a deterministic run."""
    moments = [first_moment(machine, word)]
    while len(moments) <= most_steps and (following := next_moments(machine, moments[-1])):
        moments += following
    return moments


def ending(machine, state):
    """The last state, the verdict, and the steps that are added on halting in `state`."""
    ways, added = machine.conventions, 0
    if state not in ways.halting and ways.stuck_state is not None:
        state, added = ways.stuck_state, int(ways.stuck_is_step)
    return state, None if ways.accepting is None else "accept" if state in ways.accepting else "reject", added


def moment_of(run):
    tapes = run.tapes()
    cells = (frozenset(cell for cell in zip(tape.written, tape.symbols(), strict=True) if cell[1]) for tape in tapes)
    return Moment(run.executable.table.name(run.engine.state), tuple(tape.head for tape in tapes), tuple(cells))

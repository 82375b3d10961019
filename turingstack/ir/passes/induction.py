"""Counters, and the values that follow them in a straight line.

`a[i]` costs a copy, a product and a sum on each trip; a pointer that steps along with `i` costs one addition of a
constant. A test of `i` is then moved to that pointer or to a count of the trips left, so that `i` itself may die.
"""

from attrs import frozen

from turingstack.ir.conditions import NEGATED, SWAPPED
from turingstack.ir.passes.cleaning import remove_dead_code
from turingstack.ir.passes.facts import verdict
from turingstack.ir.passes.graph import (
    NOWHERE,
    ONE,
    ZERO,
    Block,
    Loop,
    Node,
    Program,
    Routine,
    displaced,
    literal,
    resolved,
    split_sum,
)
from turingstack.ir.passes.hoisting import is_invariant, preheader

_OFTEN = 0.2  # of the trips; twice that where the step is not a constant
_POINTERS = 8  # new ones in a loop
_FAR = 1 << 29  # sums of two numbers below this and an address do not wrap
_LONGEST = 8  # operations between a counter and a value that follows it


@frozen
class Counter:
    phi: Node
    start: Node
    steps: dict[Block, Node]  # by latch

    @property
    def stride(self) -> int | None:
        """The step, if it is always the same constant."""
        steps = set(self.steps.values())
        return step.facts[0] if len(steps) == 1 and (step := steps.pop()).op == "constant" else None


def counters_of(loop: Loop) -> dict[Node, Counter]:
    counters = {}
    for phi in loop.header.phis:
        values = dict(zip(loop.header.predecessors, map(resolved, phi.args), strict=True))
        start = values.pop(preheader(loop))
        steps = {latch: step for latch, value in values.items() if (step := _step(phi, value, loop))}
        if len(steps) == len(values):
            counters[phi] = Counter(phi, start, steps)
    return counters


def _step(phi: Node, value: Node, loop: Loop) -> Node | None:
    if value.op == "add" and phi in value.args and is_invariant(step := value.args[value.args[0] is phi], loop):
        return step
    return ZERO if value is phi else None


class Lines:
    """The values of a loop that are a counter times an invariant plus an invariant."""

    def __init__(self, loop: Loop) -> None:
        self.loop, self.counters = loop, counters_of(loop)
        self.following = {phi: (counter, 0) for phi, counter in self.counters.items()}  # and after how many operations
        self._before = preheader(loop)
        for block in loop.blocks if self.counters else ():
            for node in block.nodes:
                if node.op in ("add", "sub", "mul"):
                    node.args = [resolved(arg) for arg in node.args]
                    varying = [arg for arg in node.args if not is_invariant(arg, loop)]
                    if len(varying) == 1 and varying[0] in self.following:
                        counter, length = self.following[varying[0]]
                        if length < _LONGEST:
                            self.following[node] = counter, length + 1

    def compute(self, op: str, left: Node, right: Node) -> Node:
        """Before the loop."""
        if left.op == "constant" == right.op:
            return literal({"add": int.__add__, "sub": int.__sub__, "mul": int.__mul__}[op](left.detail, right.detail))
        return self._before.add(Node(op, [left, right], None, self.loop.header.end.place))

    def first(self, node: Node) -> Node:
        """Its value on the first trip."""
        if node in self.counters:
            return self.counters[node].start
        return self.compute(node.op, *map(self.first, node.args)) if node in self.following else node

    def change(self, node: Node, step: Node) -> Node:
        """By how much it changes when its counter does by a step."""
        if node in self.counters:
            return step
        is_right = node.args[1] in self.following
        inner = self.change(node.args[is_right], step)
        if node.op == "mul":
            return self.compute("mul", inner, node.args[not is_right])
        return self.compute("sub", ZERO, inner) if node.op == "sub" and is_right else inner

    def add_counter(self, start: Node, steps: dict[Block, Node]) -> Node:
        header = self.loop.header
        phi = header.add(Node("phi", []))
        for block in header.predecessors:
            phi.args.append(
                block.add(Node("add", [phi, steps[block]], None, block.end.place)) if block in steps else start
            )
        return phi


def reduce_strength(routine: Routine, program: Program) -> None:
    """Needs preheaders."""
    for loop in routine.loops:
        lines = Lines(loop)
        if lines.counters:
            _reduce(lines)
    remove_dead_code(routine)


def _reduce(lines: Lines) -> None:
    """Constant addends are left to the lowering, but the first that is used decides the form of the tests."""
    loop, following = lines.loop, lines.following
    weights: dict[Node, float] = {}
    addends: dict[Node, Node] = {}
    firsts: dict[tuple[object, ...], Node] = {}  # an inner loop's start may repeat a value of this one
    twins = {node: firsts.setdefault((node.op, *node.args), node) for node in following if node.op != "phi"}
    for block in loop.blocks:
        for user in block.everything():
            if user not in following and user.op not in ("note", "branch"):
                for arg in user.args:
                    if (arg := resolved(arg)) in following:
                        value, addend = split_sum(arg)
                        value = twins.get(value, value)
                        weights[value] = weights.get(value, 0) + block.weight
                        if user.op in ("load", "store") and arg is user.args[0]:
                            addends.setdefault(value, addend)
    increments = {resolved(arg) for phi in lines.counters for arg in phi.args}
    stand_ins = {phi: (phi, 1, addends[phi]) for phi in lines.counters if phi in addends}
    pointers = {}
    derived = [value for value in weights if value not in lines.counters and value not in increments]
    for value in sorted(derived, key=lambda value: -weights[value])[:_POINTERS]:
        counter = following[value][0]
        steps = {latch: lines.change(value, step) for latch, step in counter.steps.items()}
        is_constant = all(step.op == "constant" for step in steps.values())
        if weights[value] >= _OFTEN * (2 - is_constant) * loop.header.weight:
            pointers[value] = pointer = lines.add_counter(lines.first(value), steps)
            if value.op == "mul" and value.args[0] is counter.phi and value.args[1].op == "constant":
                stand_ins.setdefault(counter.phi, (pointer, value.args[1].facts[0], addends.get(value, ZERO)))
    for block in loop.blocks:
        if block.end.op == "branch" and block.end.args[1].op == "constant":
            _move_test(block, lines, stand_ins)
    for value, first in twins.items():
        if first in pointers:
            value.forward = pointers[first]


def _move_test(block: Block, lines: Lines, stand_ins: dict[Node, tuple[Node, int, Node]]) -> None:
    """`i + c < k` becomes `p + (scale * c + a) < scale * k + a`, where p is `scale * i` and nothing wraps."""
    end = block.end
    tested, bound = resolved(end.args[0]), end.args[1].facts[0]
    if tested not in lines.following or (phi := lines.following[tested][0].phi) not in stand_ins:
        return
    (pointer, scale, addend), (value, offset) = stand_ins[phi], split_sum(tested)
    low, high, _ = tested.facts
    is_near = max(-low, high, abs(bound)) * scale < _FAR and max(-addend.facts[0], addend.facts[1]) < _FAR
    if scale <= 0 or not is_near or offset.op != "constant" or (end.detail[-1] == "u" and min(low, bound) < 0):
        return
    if value is phi:
        value = pointer
    elif pointer is not phi:
        return
    moved = block.add(Node("add", [value, displaced(addend, scale * offset.detail)], None, end.place))
    end.args, end.detail = [moved, displaced(addend, scale * bound)], end.detail[:2]


@frozen
class Trips:
    """A loop whose one latch goes round again until `counter + offset` has come to `bound`, a step of 1 at a time."""

    latch: Block
    counter: Counter
    offset: Node
    bound: Node

    def count(self, lines: Lines) -> Node:
        """How often the latch is reached, unless the loop is left in another way."""
        first = lines.compute("add", self.counter.start, self.offset)
        ends = (self.bound, first) if self.counter.stride == 1 else (first, self.bound)
        return lines.compute("add", lines.compute("sub", *ends), ONE)


def trips_of(lines: Lines) -> Trips | None:
    loop = lines.loop
    latch = loop.latches[0]
    if latch.end.op == "jump" and len(latch.predecessors) == 1 and latch is not loop.header:
        latch = latch.predecessors[0]
    if len(loop.latches) > 1 or latch.end.op != "branch" or sum(map(loop.holds, latch.successors)) != 1:
        return None
    condition = latch.end.detail if loop.holds(latch.successors[0]) else NEGATED[latch.end.detail]
    tested, bound = latch.end.args
    if is_invariant(tested, loop):
        condition, tested, bound = SWAPPED[condition], bound, tested
    phi, offset = split_sum(tested)
    counter = lines.counters.get(phi)
    if counter is None or counter.stride not in (1, -1) or not is_invariant(bound, loop) or latch.loop is not loop:
        return None
    if condition == "ne":
        return Trips(latch, counter, offset, bound)
    towards = "lt" if counter.stride == 1 else "gt"
    if (
        condition[:2] == towards
        and offset is literal(counter.stride)
        and _holds_before(loop, condition, counter.start, bound)
    ):
        return Trips(latch, counter, offset, bound)
    return None


def _holds_before(loop: Loop, condition: str, left: Node, right: Node) -> bool:
    if verdict(condition, left.facts, right.facts):
        return True
    block = preheader(loop)
    while len(block.predecessors) == 1 and block.predecessors[0].end.op == "jump":
        block = block.predecessors[0]
    if len(block.predecessors) != 1 or (guard := block.predecessors[0]).end.op != "branch":
        return False
    taken = guard.end.detail if guard.successors[0] is block else NEGATED[guard.end.detail]
    known = (taken, *guard.end.args)
    return len(set(guard.successors)) == 2 and known in ((condition, left, right), (SWAPPED[condition], right, left))


def count_down(routine: Routine, program: Program) -> None:
    """Needs preheaders. A counter that is only compared with a variable gives way to one that ends at a constant."""
    users = routine.users() if routine.loops else {}
    for loop in routine.loops:
        lines = Lines(loop)
        trips = trips_of(lines)
        if trips is None or trips.bound.block is NOWHERE:
            continue
        end, phi = trips.latch.end, trips.counter.phi
        own = {phi, end, *(user for user in users[phi] if split_sum(user)[0] is phi)}
        if all(user in own for node in own for user in users.get(node, ())):
            left = lines.add_counter(trips.count(lines), dict.fromkeys(trips.counter.steps, literal(-1)))
            end.args, end.detail = [left, ONE], "ne" if loop.holds(trips.latch.successors[0]) else "eq"
    remove_dead_code(routine)

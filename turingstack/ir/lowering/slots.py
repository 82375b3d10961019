"""Gives each register a slot.

The machine works in place and a copy costs several additions, so registers that one flows into the other are joined
wherever their lives allow, the most used pairs first. The groups are then coloured with as few slots as possible.
"""

from collections import defaultdict
from collections.abc import Container, Iterable, Iterator

from attrs import Factory, define, frozen

from turingstack.ir.lowering.code import COMMUTATIVE, IN_PLACE, REVERSIBLE, Block, Step
from turingstack.ir.nodes import Register
from turingstack.tasm.table import MAX_SLOTS

_CROWD = 2 * MAX_SLOTS  # live registers; conflicts grow with their square


@frozen
class Allocation:
    slots: dict[Register, int]
    count: int
    homeless: list[Register]  # those that found no slot


@define(eq=False)
class _Group:
    """Registers in one slot, and all that are live where one of them is written."""

    members: set[Register] = Factory(set)
    conflicts: set[Register] = Factory(set)
    weight: float = 0
    slot: int | None = None

    def clashes(self, other: "_Group") -> bool:
        return not (self.conflicts.isdisjoint(other.members) and other.conflicts.isdisjoint(self.members))

    def absorb(self, other: "_Group") -> None:
        self.members |= other.members
        self.conflicts |= other.conflicts
        self.weight += other.weight
        if self.slot is None:
            self.slot = other.slot


def allocate(
    order: list[Block],
    parameters: list[Register],
    pinned: list[Register],
    *,
    hot_last: bool,
    spillable: Container[Register] | None = None,
) -> Allocation:
    """A pinned register has a slot to itself. With `spillable`, the least used of those are the ones left homeless.

    Where far too many are live at once, no slots are given, and enough are called homeless to make room.
    """
    found = _interference(order, set(pinned))
    if found is None:
        return Allocation({}, 0, _thin_out(order))
    groups, wishes, live_at_entry = found
    for slot, parameter in enumerate(parameters):
        if parameter in live_at_entry or parameter in pinned:
            groups[parameter].slot = slot
            groups[parameter].conflicts |= live_at_entry
    everything = set(groups).union(pinned)
    for register in pinned:
        groups[register].conflicts = set(everything)
    for register, group in groups.items():
        group.members.add(register)
    for _, first, second in sorted(wishes, key=lambda wish: -wish[0]):
        if spillable is None or (first in spillable) == (second in spillable):
            _join(groups, groups[first], groups[second])
    # Registers were met from the function's end; colouring from its start wastes fewer slots.
    distinct = list(dict.fromkeys(reversed(groups.values())))
    if spillable is not None:
        distinct.sort(key=lambda group: (next(iter(group.members)) in spillable, -group.weight))
    colours = _colour(distinct)
    if hot_last:
        free = [colour for colour in colours if colour.slot is None]
        ranked = iter(sorted(free, key=lambda colour: colour.weight))
        colours = [next(ranked) if colour.slot is None else colour for colour in colours]
    slots = {register: slot for slot, colour in enumerate(colours) for register in colour.members}
    return Allocation(slots, len(colours), [register for register in groups if register not in slots])


def _live_on_exit(order: list[Block]) -> list[set[Register]]:
    """By block number. Each register is followed back from its reads to its writes."""
    readers: dict[Register, list[Block]] = defaultdict(list)
    written: list[set[Register | None]] = []
    for block in order:
        targets: set[Register | None] = {None}
        for step in block.steps:
            for register, _ in step.terms:
                if register is not None and register not in targets:
                    readers[register].append(block)
            targets.add(step.target)
        written.append(targets)
    live: list[set[Register]] = [set() for _ in order]
    for register, pending in readers.items():
        while pending:
            for block in pending.pop().predecessors:
                if register not in live[block.number]:
                    live[block.number].add(register)
                    if register not in written[block.number]:
                        pending.append(block)
    return live


def _interference(
    order: list[Block], pinned: set[Register]
) -> tuple[dict[Register, _Group], list[tuple[float, Register, Register]], set[Register]] | None:
    """None if there is a crowd."""
    groups: dict[Register, _Group] = defaultdict(_Group)
    wishes: list[tuple[float, Register, Register]] = []
    live_on_exit = _live_on_exit(order)
    for block in reversed(order):
        live, weight = live_on_exit[block.number], block.weight
        for step in reversed(block.steps):
            if len(live) > _CROWD:
                return None
            target = step.target
            if step.name == "Note" and step.detail[1] not in live:
                step.detail = step.detail[0], None, 0
            if target is not None:
                live.discard(target)
                group = groups[target]
                group.weight += weight
                group.conflicts |= live
                group.conflicts.update(_read_late(step))
                wishes += ((weight * share, target, source) for share, source in _sources(step) if source not in live)
            for register, _ in step.terms:
                if register is not None:
                    groups[register].weight += weight
                    if register not in pinned:
                        live.add(register)
    return groups, wishes, live_on_exit[0]


def _thin_out(order: list[Block]) -> list[Register]:
    """The least used registers of each crowd."""
    weights: dict[Register | None, float] = defaultdict(float)
    for block in order:
        for step in block.steps:
            for register in (step.target, *(register for register, _ in step.terms)):
                weights[register] += block.weight
    ranks = {register: rank for rank, register in enumerate(sorted(weights, key=weights.__getitem__))}
    evicted: dict[Register, None] = {}
    for block, on_exit in zip(order, _live_on_exit(order), strict=True):
        live = on_exit.difference(evicted)
        for step in reversed(block.steps):
            if len(live) > _CROWD:
                ranked = sorted(live, key=ranks.__getitem__)
                evicted.update(dict.fromkeys(ranked[:-MAX_SLOTS]))
                live = set(ranked[-MAX_SLOTS:])
            live.discard(step.target)
            live.update(register for register, _ in step.terms if register and register not in evicted)
    return list(evicted)


def _read_late(step: Step) -> Iterable[Register]:
    """The operand that must outlive the start of the write."""
    if step.name == "Fetch" or (step.name in IN_PLACE and step.name not in REVERSIBLE):
        register = step.terms[-1][0]
        if register is not None and (step.name == "Fetch" or register is not step.terms[0][0]):
            return (register,)
    return ()


def _sources(step: Step) -> Iterator[tuple[float, Register]]:
    """Operands in whose slot the step could work, with how much that is to be wished."""
    if step.name == "WordMove" or step.name in IN_PLACE:
        first, last = step.terms[0][0], step.terms[-1][0]
        has_choice = step.name in REVERSIBLE and first is not None and last is not None
        if first is not None:
            yield 0.4 if has_choice else 1, first
        if step.name in REVERSIBLE and last is not None:
            yield (0.3 if step.name in COMMUTATIVE else 0.2) if has_choice else 1, last


def _join(groups: dict[Register, _Group], first: _Group, second: _Group) -> None:
    if first is second or first.clashes(second):
        return
    if len(first.members) < len(second.members):
        first, second = second, first
    first.absorb(second)
    for register in second.members:
        groups[register] = first


def _colour(groups: list[_Group]) -> list[_Group]:
    """One merged group for each slot. Its `slot` is set where a parameter fixes it."""
    fixed = {group.slot: group for group in groups if group.slot is not None}
    colours = [fixed.get(slot) or _Group() for slot in range(max(fixed, default=-1) + 1)]
    for group in groups:
        if group.slot is None:
            for colour in colours:
                if not colour.clashes(group):
                    colour.absorb(group)
                    break
            else:
                if len(colours) < MAX_SLOTS:
                    colours.append(group)
    return colours

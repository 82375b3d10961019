"""Which rules fit a state and the symbols under the heads.

Wildcards are never spelled out, as that would multiply over the tapes. A combination is worked out when a run first
meets it.
"""

from collections import defaultdict
from functools import lru_cache
from typing import NamedTuple

from turingstack.machine.model import KEEP, Machine, Rule
from turingstack.machine.table import RuleTable

_REMEMBERED_COMBINATIONS = 1 << 16
_FOREIGN = "\0 a symbol of the input alone"


class Action(NamedTuple):
    next: int
    writes: tuple[int, ...]
    moves: tuple[int, ...]
    drifts: bool  # it changes nothing, and moves heads only off blanks: beyond the visited cells it repeats for ever


class Rulebook:
    """States and symbols are numbered as the machine lists them. A symbol beyond those fits only wildcards."""

    def __init__(self, machine: Machine) -> None:
        self.machine = machine
        self.names = RuleTable(list(machine.symbols), len(machine.states), names=machine.states)
        self._states = {state: number for number, state in enumerate(machine.states)}
        self._symbols = {symbol: number for number, symbol in enumerate(machine.symbols)}
        self._exact: defaultdict[tuple[object, ...], list[int]] = defaultdict(list)
        self._wild: defaultdict[str, list[int]] = defaultdict(list)
        for index, rule in enumerate(machine.working_rules):
            is_exact = all(isinstance(read, str) for read in rule.reads)
            (self._exact[rule.state, *rule.reads] if is_exact else self._wild[rule.state]).append(index)
        self.actions = lru_cache(_REMEMBERED_COMBINATIONS)(self._actions)

    def _actions(self, state: int, scanned: tuple[int, ...]) -> tuple[Action, ...]:
        """In the order of their rules, and at most one unless the machine is nondeterministic."""
        machine = self.machine
        name, rules = machine.states[state], machine.working_rules
        symbols = [machine.symbols[number] if number < len(machine.symbols) else _FOREIGN for number in scanned]
        wild = (index for index in self._wild.get(name, ()) if rules[index].fits(symbols))
        fitting = sorted([*self._exact.get((name, *symbols), ()), *wild])[: None if machine.nondeterministic else 1]
        return tuple(dict.fromkeys(self._action(rules[index], scanned) for index in fitting))

    def _action(self, rule: Rule, scanned: tuple[int, ...]) -> Action:
        writes = tuple(
            read if write is KEEP else self._symbols[write] for write, read in zip(rule.writes, scanned, strict=True)
        )
        left_behind = {read for read, move in zip(scanned, rule.moves, strict=True) if move}
        drifts = rule.next == rule.state and writes == scanned and left_behind == {0}
        return Action(self._states[rule.next], writes, rule.moves, drifts and not self.machine.nondeterministic)

"""Spelling out a deterministic one-tape machine's wildcards over an alphabet."""

from collections.abc import Iterable, Iterator, Sequence

from turingstack.machine.model import KEEP, Machine, Rule
from turingstack.machine.table import Row, RuleTable, table_of
from turingstack.source.errors import error_at
from turingstack.source.limits import MAX_EXPANDED_RULES

Action = tuple[str, int, str]  # write, move, next
Actions = dict[str, dict[str, Action]]  # by state, then by the symbol read


def holding_rules(machine: Machine, alphabet: Sequence[str]) -> dict[tuple[str, str], Rule]:
    """The rule that fires for each state and symbol."""
    holding: dict[tuple[str, str], Rule] = {}
    for rule in machine.rules:
        if rule.state in machine.conventions.halting:
            continue
        (read,) = rule.reads
        for symbol in [read] if isinstance(read, str) else (each for each in alphabet if each not in read.excluded):
            holding.setdefault((rule.state, symbol), rule)
        check_size(len(holding))
    return holding


def check_size(rule_count: int) -> None:
    if rule_count > MAX_EXPANDED_RULES:
        raise error_at(
            None, f"spelled out symbol by symbol, the machine is over the limit of {MAX_EXPANDED_RULES:,} rules"
        )


def actions_of(machine: Machine, alphabet: Sequence[str]) -> Actions:
    actions: Actions = {state: {} for state in machine.states}
    for (state, symbol), rule in holding_rules(machine, alphabet).items():
        (write,) = rule.writes
        actions[state][symbol] = (symbol if write is KEEP else write, rule.moves[0], rule.next)
    return actions


def rows_of(actions: Actions) -> Iterator[Row]:
    return ((state, read, *action) for state, by_symbol in actions.items() for read, action in by_symbol.items())


def tabulate(machine: Machine, input_symbols: Iterable[str] = ()) -> RuleTable:
    """The table that takes the machine's own steps, stay moves included. Its conventions are the runner's to keep."""
    alphabet = list(dict.fromkeys([*machine.symbols, *input_symbols]))
    return table_of(machine.start, rows_of(actions_of(machine, alphabet)), alphabet)

"""Writing a bare machine, to be pasted into the editor of turingmachine.io. Every symbol is quoted."""

import re
from collections.abc import Iterator

from turingstack.formats.conversion.fitting import fit, input_word
from turingstack.formats.conversion.spelling import parts_of, rules_by_state
from turingstack.formats.conversion.target import Target, single_characters, without
from turingstack.machine.model import Machine, Rule
from turingstack.machine.table import LEFT
from turingstack.source.errors import Warn

_BARE_STATE = re.compile(r"(?i)(?!(?:null|true|false|yes|no|on|off|y|n)\Z)[a-z][a-z0-9_-]*", re.ASCII)
_SYMBOLS_A_KEY = 32  # YAML allows a key 1,024 characters
_TARGET = Target(
    name="turingmachine-io",
    verdict="name",
    holds_symbol=single_characters(" "),
    spell_state=without(r"^__proto__$"),
    blank=None,
    stays=False,
    default_input=True,
)


def write(machine: Machine, warn: Warn) -> Iterator[str]:
    fitted = fit(machine, _TARGET, warn)
    machine = fitted.machine
    blank = machine.notation.blank
    if blank == "_" or blank in machine.symbols or not _TARGET.holds_symbol(blank):
        blank = " "
    title = " ".join("".join(char if char.isprintable() else " " for char in machine.title).split())
    yield "".join(f"# {line}\n" for line in filter(None, [title, *fitted.legend]))
    if fitted.input is not None:
        yield f"input: {_quoted(input_word(fitted, blank))}\n"
    yield f"blank: {_quoted(blank)}\nstart state: {_state(machine.start)}\ntable:\n"
    for state, rules in rules_by_state(machine).items():
        yield f"  {_state(state)}:\n" + "".join(f"    {entry}\n" for entry in _entries(rules, blank))


def _entries(rules: list[Rule], blank: str) -> Iterator[str]:
    """Symbols with the same instruction share a key."""
    symbols: dict[str, list[str]] = {}
    for rule in rules:
        read, written, move = parts_of(rule)
        instruction = ("L" if move == LEFT else "R") + ("" if rule.next == rule.state else f": {_state(rule.next)}")
        if written != read:
            instruction = f"write: {_quoted(written or blank)}, {instruction}"
        symbols.setdefault(f"{{{instruction}}}" if ":" in instruction else instruction, []).append(read or blank)
    for instruction, reads in symbols.items():
        for start in range(0, len(reads), _SYMBOLS_A_KEY):
            keys = [_quoted(read) for read in reads[start : start + _SYMBOLS_A_KEY]]
            yield f"{keys[0] if len(keys) == 1 else '[' + ', '.join(keys) + ']'}: {instruction}"


def _state(name: str) -> str:
    return name if _BARE_STATE.fullmatch(name) else _quoted(name)


def _quoted(text: str) -> str:
    return "'" + text.replace("'", "''") + "'"

"""Delta notation: a rule a line, as in `Δ(start, 1) = (0, →, go_to_end)`."""

import json
import re
from collections.abc import Iterator
from itertools import islice

from turingstack.formats.tur import overridden_rules
from turingstack.machine.executable import Executable
from turingstack.machine.table import LEFT, RIGHT, Row, RuleTable, table_of
from turingstack.source.errors import Diagnostic, SourceError, Warn, error_at, warning_at
from turingstack.source.terminal import quoted
from turingstack.source.text import Source, Span

_MOVES = {"→": RIGHT, "->": RIGHT, "R": RIGHT, "←": LEFT, "<-": LEFT, "L": LEFT}
_CURLY_QUOTES = "“”„‘’"
_GAP = r"[^\S\n]*+"
_STRING = r'"(?:[^"\\\x00-\x1f]|\\["\\/bfnrt]|\\u[0-9a-fA-F]{4})*+"'
_WORD = rf'(?![{_CURLY_QUOTES}])[^\s,()";]++'
_STATE, _SYMBOL = f"({_STRING}|{_WORD})", f"({_STRING}|{_WORD}|)"
_PARTS = (  # of a rule, each with what an error calls it
    ("[Δ∆d]", "a rule, such as d(start, 1) = (0, R, next)"),
    (r"\(", "'('"),
    (_STATE, "a state"),
    (",", "','"),
    (_SYMBOL, "a symbol"),
    (r"\)", "')'"),
    ("=", "'='"),
    (r"\(", "'('"),
    (_SYMBOL, "a symbol"),
    (",", "','"),
    (f"({'|'.join(_MOVES)})", "a move: ->, <-, R, L or an arrow"),
    (",", "','"),
    (_STATE, "the next state"),
    (r"\)", "')'"),
    (r"(?:;[^\n]*+)?(?:\n|\Z)", "the end of the line"),
)
_FILLER = r"(?:\s++|;[^\n]*+)*+"
_RULE = re.compile(_GAP.join(pattern for pattern, _ in _PARTS) + _FILLER)
_BARE = re.compile(rf"""[^\s,()\[\]{{}}"';{_CURLY_QUOTES}]+""")
_IDLE_START = "; The start state has no rules."  # the one machine that rules alone cannot spell
_MOST_WARNINGS = 20


def read(source: Source, warn: Warn) -> Executable:
    first = next(_rows(source), None)
    table = table_of(first[0] if first else "start", _rows(source))
    assert table.names is not None
    if table.names[0] != "start" and ("start" in table.names or source.text.startswith(_IDLE_START)):
        table = table_of("start", _rows(source))
    if first is None:
        warn(warning_at(None, f"{source.name} has no rules"))
    _warn_of_overridden_rules(table, source, warn)
    return Executable(table)


def _matches(source: Source) -> Iterator[re.Match[str]]:
    text = source.text
    filler = re.match(_FILLER, text)
    offset = filler.end() if filler else 0
    while offset < len(text):
        match = _RULE.match(text, offset)
        if match is None:
            raise _syntax_error(source, offset)
        yield match
        offset = match.end()


class _Unquoted(dict[str, str]):
    def __missing__(self, field: str) -> str:
        self[field] = text = json.loads(field) if field.startswith('"') else field
        return text


def _rows(source: Source) -> Iterator[Row]:
    plain = _Unquoted()
    for match in _matches(source):
        state, read, write, move, next_state = match.groups()
        yield plain[state], plain[read], plain[write], _MOVES[move], plain[next_state]


def rule_spans(source: Source) -> dict[tuple[str, str], Span]:
    """Where the rule that holds for each state and symbol stands."""
    plain = _Unquoted()
    return {(plain[each[1]], plain[each[2]]): Span(source, each.start(), each.end(5)) for each in _matches(source)}


def _syntax_error(source: Source, offset: int) -> SourceError:
    """Match the rule again, part by part, to see which one fails."""
    text, expected = source.text, "a rule"
    for pattern, expected in _PARTS:  # noqa: B007
        while text[offset : offset + 1].isspace() and text[offset] != "\n":
            offset += 1
        match = re.compile(pattern).match(text, offset)
        if match is None:
            break
        offset = match.end()
    found = text[offset : offset + 1]
    if found and found in _CURLY_QUOTES:
        message = 'a curly quote; write a plain " instead'
    elif found == '"' and not re.compile(_STRING).match(text, offset):
        message = "this is not a valid JSON string"
    else:
        message = f"expected {expected}, found {quoted(found) if found.strip() else 'the end of the line'}"
    return error_at(Span(source, offset, offset + 1), message)


def _warn_of_overridden_rules(table: RuleTable, source: Source, warn: Warn) -> None:
    overridden = sorted(overridden_rules(table))
    if not overridden:
        return
    shown = set(overridden[:_MOST_WARNINGS])
    for index, match in enumerate(islice(_matches(source), max(shown) + 1)):
        if index in shown:
            state, symbol = quoted(table.name(table.states[index])), quoted(table.symbols[table.reads[index]])
            message = f"a later rule for state {state} and symbol {symbol} overrides this one"
            warn(warning_at(Span(source, match.start(), match.end()), message))
    if len(overridden) > len(shown):
        warn(Diagnostic(f"{len(overridden) - len(shown):,} more rules are overridden", severity="warning"))


def write(executable: Executable, *, ascii_only: bool = False) -> Iterator[str]:
    """The text, in pieces of many lines."""
    table = executable.table
    states = {state: _spelled(name, ascii_only) for state, name in _names_with_start(table).items()}
    symbols = [symbol and _spelled(symbol, ascii_only) for symbol in table.symbols]
    delta, arrows = ("d", {LEFT: "<-", RIGHT: "->"}) if ascii_only else ("Δ", {LEFT: "←", RIGHT: "→"})
    if len(table) and 0 not in table.states and 0 not in table.nexts:
        yield _IDLE_START + "\n"
    if executable.ports or executable.is_process:
        yield "; These are the rules alone. The ports and the rest of the metadata are in the machine code only.\n"
    rows = table.rows()
    while lines := [
        f"{delta}({states[state]}, {symbols[read]}) = ({symbols[written]}, {arrows[move]}, {states[next_state]})\n"
        for state, read, written, move, next_state in islice(rows, 4096)
    ]:
        yield "".join(lines)


def _names_with_start(table: RuleTable) -> dict[int, str]:
    """Names by which a reader finds state 0 to be the start."""
    names = table.distinct_names()
    taken = set(names.values())
    if names[0] != "start" and "start" in taken:
        spare = "start_"
        while spare in taken:
            spare += "_"
        names = {state: spare if name == "start" else name for state, name in names.items()}
    if len(table) and table.states[0] != 0:
        names[0] = "start"
    return names


def _spelled(text: str, ascii_only: bool) -> str:
    escaped = not text.isprintable() or (ascii_only and not text.isascii())
    return text if _BARE.fullmatch(text) and not escaped else json.dumps(text, ensure_ascii=escaped)

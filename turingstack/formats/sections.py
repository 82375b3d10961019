"""The metadata sections of a `.tur` file: each a type byte, a JSON object with a `version`, and FF.

A decoder turns such an object into fields of an `Executable`. Whatever it raises for a malformed one is one of
MALFORMED. A released version's shape never changes; `docs/machine-code.md` describes each.
"""

import json
from collections.abc import Callable, Iterator
from enum import IntEnum
from typing import TYPE_CHECKING, Any, TypeVar

from attrs import asdict

from turingstack.machine.executable import Channel, Executable, Fault, Port
from turingstack.machine.notation import Notation
from turingstack.machine.table import Numbering
from turingstack.source.text import Place

if TYPE_CHECKING:
    from turingstack.machine.debug import DebugInfo

VERSION = 1
MALFORMED = (ValueError, TypeError, LookupError, RecursionError)
_MOST_SLOTS = 1 << 32

T = TypeVar("T")
Json = dict[str, Any]


class Section(IntEnum):
    PORTS = 1
    FAULTS = 2
    PROCESS = 3
    VERDICTS = 4
    DEBUG = 5
    NOTATION = 6


class UnknownVersionError(Exception):
    pass


def encode_sections(executable: Executable, state_count: int) -> Iterator[bytes]:
    for section, content in _contents(executable, state_count):
        payload = json.dumps({"version": VERSION, **content}, separators=(",", ":"))
        yield bytes([section]) + payload.encode("ascii") + b"\xff"


def _contents(executable: Executable, state_count: int) -> Iterator[tuple[Section, Json]]:
    if ports := [port for port in executable.ports if port.state < state_count]:
        digit_sets = list(dict.fromkeys(port.digits for port in ports))
        rows = [[port.state, port.channel, port.sends, digit_sets.index(port.digits), port.end] for port in ports]
        yield Section.PORTS, {"digits": digit_sets, "ports": rows}
    if faults := [fault for fault in executable.faults if fault.state < state_count]:
        texts = Numbering()
        rows = [[fault.state, texts[fault.cause], *_place_row(fault.place, texts)] for fault in faults]
        yield Section.FAULTS, {"texts": list(texts), "faults": rows}
    if executable.is_process:
        yield Section.PROCESS, {"pure": executable.pure}
    if executable.accepting is not None:
        yield Section.VERDICTS, {"accepting": sorted(state for state in executable.accepting if state < state_count)}
    if executable.notation is not None:
        yield Section.NOTATION, asdict(executable.notation)
    if (debug := executable.debug) is not None:
        yield Section.DEBUG, _debug_content(debug)


def _place_row(place: Place | None, texts: Numbering) -> tuple[int | None, int]:
    return (texts[place.file], place.line) if place else (None, 0)


def _debug_content(debug: "DebugInfo") -> Json:
    texts = Numbering()
    instructions = [
        [each.state, texts[each.name], each.line, texts[each.function], *_place_row(each.origin, texts)]
        for each in debug.instructions
    ]
    return {
        "tasm_name": debug.tasm_name,
        "tasm": debug.tasm,
        "texts": list(texts),
        "instructions": instructions,
        "variables": [[v.name, v.type_name, v.shape, v.slots, v.address, v.live] for v in debug.variables],
        "sources": debug.sources,
        "callers": debug.callers,
        "memory_start": debug.memory_start,
    }


def decode_section(section: Section, payload: bytes, state_count: int) -> Json:
    """The section's fields of an `Executable`."""
    content = _typed(json.loads(payload.decode()), dict)
    if _typed(content["version"], int) != VERSION:
        raise UnknownVersionError(content["version"])
    return _DECODERS[section](content, range(state_count))


def _typed(value: object, kind: type[T]) -> T:
    if not isinstance(value, kind):
        raise TypeError(f"expected {kind.__name__}")
    return value


def _all(values: object, kind: type[T]) -> tuple[T, ...]:
    return tuple(_typed(value, kind) for value in _typed(values, list))


def _within(value: object, allowed: range) -> int:
    return allowed.index(_typed(value, int))


def _place(file: int | None, line: object, texts: tuple[str, ...]) -> Place | None:
    return None if file is None else Place(texts[file], _typed(line, int))


def _ports(content: Json, states: range) -> Json:
    digit_sets = [_all(digits, str) for digits in content["digits"]]
    if any(len(digits) not in (16, 256) or len(set(digits)) < len(digits) for digits in digit_sets):
        raise ValueError("a port has 16 or 256 different digits")
    ports = tuple(
        Port(_within(state, states), Channel(channel), _typed(sends, bool), digit_sets[digits], _typed(end, str))
        for state, channel, sends, digits, end in content["ports"]
    )
    return {"ports": ports}


def _faults(content: Json, states: range) -> Json:
    texts = _all(content["texts"], str)
    faults = tuple(
        Fault(_within(state, states), texts[cause], _place(file, line, texts))
        for state, cause, file, line in content["faults"]
    )
    return {"faults": faults}


def _process(content: Json, states: range) -> Json:
    return {"is_process": True, "pure": _typed(content["pure"], bool)}


def _verdicts(content: Json, states: range) -> Json:
    return {"accepting": frozenset(_within(state, states) for state in content["accepting"])}


def _notation(content: Json, states: range) -> Json:
    notation = Notation(
        blank=_typed(content["blank"], str),
        other_blanks=_all(content["other_blanks"], str),
        alphabet=None if content["alphabet"] is None else _all(content["alphabet"], str),
        default_input=None if content["default_input"] is None else _typed(content["default_input"], str),
        head_marker=_typed(content["head_marker"], str),
        splits_words=_typed(content["splits_words"], bool),
        ignores_case=_typed(content["ignores_case"], bool),
        plain_symbols=_typed(content["plain_symbols"], bool),
        blank_cell=_typed(content["blank_cell"], str),
    )
    return {"notation": notation}


def _debug(content: Json, states: range) -> Json:
    from turingstack.machine.debug import DebugInfo, InstructionInfo, VariableInfo

    texts = _all(content["texts"], str)
    instructions = tuple(
        InstructionInfo(
            state if state is not None and _typed(state, int) in states else None,
            texts[name],
            _typed(line, int),
            _place(file, origin_line, texts),
            texts[function],
        )
        for state, name, line, function, file, origin_line in content["instructions"]
    )
    variables = tuple(
        VariableInfo(
            _typed(name, str),
            _typed(type_name, str),
            _typed(shape, str),
            tuple(_within(slot, range(_MOST_SLOTS)) for slot in _typed(slots, list)),
            None if address is None else _typed(address, int),
            tuple((_typed(start, int), _typed(stop, int)) for start, stop in live),
        )
        for name, type_name, shape, slots, address, live in content["variables"]
    )
    callers = _typed(content["callers"], list)
    debug = DebugInfo(
        _typed(content["tasm_name"], str),
        _typed(content["tasm"], str),
        instructions,
        variables,
        tuple((_typed(name, str), _typed(text, str)) for name, text in content["sources"]),
        tuple(None if each is None else _within(each, range(len(instructions))) for each in callers),
        _typed(content["memory_start"], int),
    )
    return {"debug": debug}


_DECODERS: dict[Section, Callable[[Json, range], Json]] = {
    Section.PORTS: _ports,
    Section.FAULTS: _faults,
    Section.PROCESS: _process,
    Section.VERDICTS: _verdicts,
    Section.DEBUG: _debug,
    Section.NOTATION: _notation,
}

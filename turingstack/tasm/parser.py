"""From TASM text to a program. Every error that can be found without running it is reported here, all in one go."""

import re
from collections.abc import Callable, Sequence
from functools import partial
from itertools import pairwise
from typing import Any

from attrs import evolve

from turingstack.machine.debug import VariableInfo
from turingstack.source.errors import Diagnostic, SourceError
from turingstack.source.text import Place, Source, Span
from turingstack.tasm import operands
from turingstack.tasm.checker import check
from turingstack.tasm.lexer import field_range, fields
from turingstack.tasm.operands import READERS, BadField, Reference, quoted
from turingstack.tasm.program import Instruction, Memory, Program, Target
from turingstack.tasm.table import MEMORY_LIMIT, MEMORY_STARTS, OPCODES, Kind, Opcode

_MNEMONICS = {name.lower(): opcode for name, opcode in OPCODES.items()}
_MOST_ERRORS = 50

_Reader = Callable[[str], Any]
_Action = Callable[[], object]


def parse(source: Source) -> Program:
    return _Parser(source).parse()


class _Parser:
    """Turns each distinct line into an action once. Compiled programs repeat most of their lines."""

    def __init__(self, source: Source) -> None:
        self.source = source
        self.program = Program([], source=source)
        self.errors: list[tuple[int, int, str]] = []  # line, field, message
        self.line = 0
        self.file: str | None = None
        self.origin: Place | None = None
        self.function = ""
        self.jumps: list[int] = []  # the instructions that hold a Reference
        self.settings: dict[str, int] = {}  # the line of each directive that may stand once
        self.data: list[tuple[int, bytes, int]] = []  # address, bytes, line
        self.variable_lines: list[int] = []
        self.operands: dict[tuple[Kind, str], Any] = {}

    def parse(self) -> Program:
        actions: dict[str, _Action] = {}
        for self.line, text in enumerate(self.source.text.split("\n"), 1):  # noqa: B020
            try:
                action = actions.get(text)
                if action is None:
                    action = actions[text] = self.read_line(fields(text))
                action()
            except BadField as error:
                self.errors.append((self.line, error.number, error.message))
        self.resolve_jumps()
        if not self.errors:  # these checks would only echo an earlier error
            self.check_directives()
            self.place_data()
            for problem in check(self.program):
                self.errors.append((self.program.instructions[problem.index].line, problem.field, problem.message))
        if self.errors:
            raise self.failure()
        return self.program

    def failure(self) -> SourceError:
        diagnostics = []
        for line, field, message in sorted(self.errors)[:_MOST_ERRORS]:
            offset = self.source.line_span(line).start
            start, end = field_range(self.source.line(line), field)
            diagnostics.append(Diagnostic(message, Span(self.source, offset + start, offset + end)))
        if len(self.errors) > _MOST_ERRORS:
            diagnostics.append(Diagnostic(f"{len(self.errors) - _MOST_ERRORS} more errors follow", severity="note"))
        return SourceError(*diagnostics)

    def read_line(self, line: list[str]) -> _Action:
        if not line:
            return lambda: None
        if line[0][0] == ":":
            if line[0] == ":":
                raise BadField("expected a label's name straight after the colon")
            if len(line) > 1:
                self.errors.append((self.line, 1, "a label stands on a line of its own"))
            return partial(self.add_label, operands.label(line[0][1:]))
        if line[0][0] == ".":
            return self.read_directive(line)
        try:
            return self.read_instruction(line)
        except BadField:
            self.add_instruction("Halt", ())  # it keeps its number, so that the jumps across it stay right
            raise

    def read_instruction(self, line: list[str]) -> _Action:
        opcode = _MNEMONICS.get(line[0].lower())
        if opcode is None:
            raise BadField(f"unknown instruction {quoted(line[0])}{_suggestion(line[0])}")
        kinds = opcode.kinds(len(line) - 1)
        if kinds is None:
            most = len(line) if opcode.repeated else len(opcode.operands + opcode.optional) + 1
            raise BadField(f"{opcode.name} takes {_usage(opcode)}", min(len(line), most))
        values = []
        for number, key in enumerate(zip(kinds, line[1:], strict=True), 1):
            if key not in self.operands:
                self.operands[key] = _read(READERS[key[0]], line, number)
            values.append(self.operands[key])
        jumps = Kind.LABEL in kinds or Kind.OFFSET in kinds
        return partial(self.add_jump if jumps else self.add_instruction, opcode.name, tuple(values))

    def add_instruction(self, name: str, values: tuple[Any, ...]) -> None:
        self.program.instructions.append(Instruction(name, values, self.line, self.origin, self.function))

    def add_jump(self, name: str, values: tuple[Any, ...]) -> None:
        self.jumps.append(len(self.program.instructions))
        self.add_instruction(name, values)

    def add_label(self, name: str) -> None:
        if name in self.program.labels:
            raise BadField(f"the label {quoted(name)} is repeated")
        self.program.labels[name] = len(self.program.instructions)

    def resolve_jumps(self) -> None:
        instructions = self.program.instructions
        for index in self.jumps:
            jump = instructions[index]
            values = tuple(
                self.target(index, field, value) if type(value) is Reference else value
                for field, value in enumerate(jump.operands, 1)
            )
            instructions[index] = Instruction(jump.name, values, jump.line, jump.origin, jump.function)

    def target(self, index: int, field: int, reference: Reference) -> Target:
        program = self.program
        target = program.labels.get(reference.label) if reference.label else index + reference.distance
        if target is not None and 0 <= target <= len(program.instructions):
            return Target(target, reference.label)
        message = f"unknown label {quoted(reference.label)}" if target is None else "the jump leaves the program"
        self.errors.append((program.instructions[index].line, field, message))
        return Target(index)

    def read_directive(self, line: list[str]) -> _Action:
        match name := line[0].lower():
            case ".process" | ".pure" | ".small":
                return partial(self.set_once, name, *_arguments(line))
            case ".memory":
                return partial(self.set_memory, *_arguments(line, operands.word, operands.word))
            case ".data":
                return partial(self.add_data, *_arguments(line, operands.word, _bytes))
            case ".file":
                return partial(setattr, self, "file", *_arguments(line, operands.text))
            case ".line":
                return partial(self.set_origin, *(_arguments(line, operands.word) if line[1:] else [None]))
            case ".function":
                return partial(setattr, self, "function", *_arguments(line, operands.text))
            case ".source":
                return partial(self.add_source, *_arguments(line, operands.text, operands.text))
            case ".variable":
                return partial(self.add_variable, _variable(line))
        raise BadField(f"unknown directive {quoted(line[0])}")

    def set_once(self, name: str) -> None:
        if name in self.settings:
            raise BadField(f"`{name}` is repeated")
        self.settings[name] = self.line

    def set_memory(self, start: int, end: int) -> None:
        self.set_once(".memory")
        if start not in MEMORY_STARTS:
            raise BadField(f"memory starts at {' or '.join(map(str, MEMORY_STARTS))}", 1)
        if not start <= end <= MEMORY_LIMIT:
            raise BadField(f"memory ends between its start and {MEMORY_LIMIT}", 2)
        self.program.memory = Memory(start, end)

    def add_data(self, address: int, data: bytes) -> None:
        self.data.append((address, data, self.line))

    def set_origin(self, line: int | None) -> None:
        if line is None:
            self.origin = None
        elif self.file is None:
            raise BadField("`.line` needs a `.file` before it")
        else:
            self.origin = Place(self.file, line)

    def add_source(self, name: str, text: str) -> None:
        self.program.sources[name] = self.program.sources.get(name, "") + text

    def add_variable(self, variable: VariableInfo) -> None:
        self.program.variables.append(variable)
        self.variable_lines.append(self.line)

    def check_directives(self) -> None:
        program, settings = self.program, self.settings
        program.is_process, program.pure, program.small = (name in settings for name in (".process", ".pure", ".small"))
        if program.pure and not program.is_process:
            self.errors.append((settings[".pure"], 0, "`.pure` needs `.process`"))
        for name in (".process", ".memory"):
            if name in settings and not program.has_frames:
                self.errors.append((settings[name], 0, f"`{name}` needs a program that begins with Enter"))
        for variable, line in zip(program.variables, self.variable_lines, strict=True):
            if not all(start <= end <= len(program.instructions) for start, end in variable.live):
                self.errors.append((line, 1, "the variable's range is not within the program"))

    def place_data(self) -> None:
        memory = self.program.memory
        if memory is None:
            self.errors += [(line, 0, "`.data` needs a `.memory` line") for _, _, line in self.data[:1]]
            return
        for address, data, line in self.data:
            if not memory.start <= address <= memory.end - len(data):
                self.errors.append((line, 1, "the data lie outside the memory"))
        for (address, data, line), (following, _, other) in pairwise(sorted(row for row in self.data if row[1])):
            if address + len(data) > following:
                self.errors.append((max(line, other), 1, f"the data overlap those of line {min(line, other)}"))
        self.program.memory = evolve(memory, data=tuple((address, data) for address, data, _ in self.data))


def _read(reader: _Reader, line: Sequence[str], number: int) -> Any:
    try:
        return reader(line[number])
    except BadField as error:
        raise BadField(error.message, number) from None


def _arguments(line: Sequence[str], *readers: _Reader) -> list[Any]:
    if len(line) - 1 != len(readers):
        count = ("no operand", "one operand", "two operands", "three operands")[len(readers)]
        raise BadField(f"`{line[0].lower()}` takes {count}", min(len(line), len(readers) + 1))
    return [_read(reader, line, number) for number, reader in enumerate(readers, 1)]


def _bytes(field: str) -> bytes:
    if field[0] == '"':
        return operands.unicode_text(field).encode()
    try:
        return bytes.fromhex(field)
    except ValueError:
        raise BadField(f"expected pairs of hex digits or a string, not {quoted(field)}") from None


def _variable(line: Sequence[str]) -> VariableInfo:
    """.variable "name" "type" "shape" {%slot | @address | first..end}"""
    name, type_name, shape = _arguments(line[:4], operands.text, operands.text, operands.text)
    slots, address, live = [], None, []
    for number, field in enumerate(line[4:], 4):
        if field[0] == "%":
            slots.append(_read(operands.slot, line, number).number)
        elif address is None and re.fullmatch("@-?[0-9]{1,10}", field):
            address = int(field[1:])
        elif match := re.fullmatch(r"([0-9]{1,10})\.\.([0-9]{1,10})", field):
            live.append((int(match[1]), int(match[2])))
        else:
            raise BadField(f"expected a %slot, one @address or a range such as 3..9, not {quoted(field)}", number)
    return VariableInfo(name, type_name, shape, tuple(slots), address, tuple(live))


def _usage(opcode: Opcode) -> str:
    def spelled(kinds: tuple[Kind, ...]) -> str:
        return " ".join(kind.name for kind in kinds)

    parts = [
        spelled(opcode.operands),
        f"[{spelled(opcode.optional)}]" if opcode.optional else "",
        f"[{spelled(opcode.repeated)}]..." if opcode.repeated else "",
    ]
    return " ".join(filter(None, parts)) or "no operand"


def _suggestion(mnemonic: str) -> str:
    from difflib import get_close_matches

    if mnemonic.endswith(":"):
        return "; a label is written with its colon first"
    matches = get_close_matches(mnemonic[:40].lower(), _MNEMONICS, 1, 0.7)
    return f"; did you mean {_MNEMONICS[matches[0]].name}?" if matches else ""

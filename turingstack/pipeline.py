"""The one table of languages and formats, and the stages that lead from each to a machine.

    C, Splinter, IR -> optimise -> lower -> TASM text -> parse -> assemble -> Executable
    a hand-written machine -> Machine -> lower_to_base -> Executable

A stage is imported when it is first used, so that running machine code pays for no compiler.
"""

import os
import re
from collections.abc import Callable, Sequence
from importlib import import_module
from typing import TYPE_CHECKING, Any, Literal, NamedTuple, TypeVar

from turingstack.machine.executable import Executable
from turingstack.source.errors import (
    Diagnostic,
    SourceError,
    TuringError,
    Warn,
    about_file,
    error_at,
    ignore_warning,
    warning_at,
)
from turingstack.source.reading import FilePath, decode_source, read_bytes
from turingstack.source.text import Source

if TYPE_CHECKING:
    from pathlib import Path

    from turingstack.ir.nodes import Module
    from turingstack.machine.model import Machine

T = TypeVar("T")
Level = Literal["0", "2", "s"]


class Format(NamedTuple):
    """What `reader` is depends on `stage`:

    | stage   | reader                                                                                     |
    |---------|--------------------------------------------------------------------------------------------|
    | ir      | (sources, *, include_dirs, defines, pure, sandboxed, warn) -> ir.Module                     |
    | tasm    | (source) -> Program                                                                        |
    | machine | (source, warn) -> Machine or Executable                                                    |
    | code    | (data, name, warn) -> Executable                                                           |
    """

    name: str
    stage: Literal["ir", "tasm", "machine", "code"]
    reader: str  # "module:function" under turingstack; empty for a format that is only written
    extensions: tuple[str, ...]  # these mean this format, unless one that `shares` them has its signature in the text
    shares: tuple[str, ...] = ()  # extensions under which its signature is tried before any other
    signature: str = ""  # a regular expression that is searched for in the text; the first row to match wins
    writer: str = ""  # "module:function"
    inline: bool = False  # text with its signature may stand in place of a file's name
    openings: tuple[str, ...] = ()  # under an extension that it `shares`, text that begins so is in this format


# fmt: off
FORMATS = (
    Format("tur", "code", "formats.tur:decode", (".tur",), writer="formats.tur:encode"),
    Format("tml", "machine", "languages.tml.compiler:read", (), writer="languages.tml.writer:write",
           shares=(".tml", ".tm"), openings=("[",), signature=r'\A\s*+\[\s*+["\]]'),
    Format("turings-assembler", "machine", "languages.turings_assembler.compiler:read", (),
           writer="languages.turings_assembler.writer:write", shares=(".tml", ".tm"), openings=("{", "--"),
           signature=r"\A(?:\s++|--[^\n]*+)*+\{\s*+states\s*+:"),
    Format("tmsl-table", "machine", "formats.tmsl_table:read", (".tm",), writer="formats.tmsl_table:write",
           shares=(".tm",), signature=r"\A(?=[\w\s]*\bs0\s)(?:(?:\s*+\w++){4}\s++(?:left|right|stay)\b|\s*+\Z){20}"),
    Format("tmsl", "machine", "languages.tmsl.compiler:read", (".tmsl", ".tml"), writer="languages.tmsl.writer:write",
           signature=r"\A(?:\s++|/\*(?s:.*?)\*/)*+\w++(?:\s*+,\s*+\w++)++(?:\s++|/\*(?s:.*?)\*/)*+"
                     r"(?:(?:if|unless|while|until)\s*+\(|(?:left|right|write)\b)"),
    Format("dot", "machine", "", (".dot", ".gv"), writer="formats.dot:write"),
    Format("delta", "machine", "formats.delta:read", (".delta",), writer="formats.delta:write",
           signature=r"(?m)^[ \t]*[Δ∆d][ \t]*\([^\n]{1,200}\)[ \t]*=[ \t]*\("),
    Format("c", "ir", "languages.c.compiler:compile_c", (".c", ".i"),
           signature=r'(?m)^[ \t]*(?:#[ \t]*include[ \t]*[<"]|(?:int|void)\s+main\s*\()'),
    Format("splinter", "ir", "languages.splinter.compiler:compile_splinter", (".spl",),
           signature=r"\bvoid\s+Loop\s*\(\s*int\s+list\b"),
    Format("jflap", "machine", "formats.jflap.reader:read", (".jff", ".jflap"), writer="formats.jflap.writer:write",
           shares=(".tm",), signature=r"\A\s*+<(?s:.*?)(?<=<)structure[\s>]"),
    Format("turingmachine-io", "machine", "formats.turingmachine_io.reader:read", (".yaml", ".yml"),
           writer="formats.turingmachine_io.writer:write", shares=(".tm", ".txt"),
           signature=r"""(?m)(?:^|^\{|", )[ \t]*+["']?(?:start state|source code)["']?[ \t]*+:"""),
    Format("ugarte", "machine", "formats.ugarte:read", (), writer="formats.ugarte:write", shares=(".tm", ".txt"),
           signature=r"(?mi)^[ \t]*+(?:init|accept)(?![ \t]++:[ \t]++\S[ \t]++[lr*][ \t])[ \t]*+:[^;{}\n]++$"),
    Format("bbchallenge", "machine", "formats.bbchallenge:read", (), writer="formats.bbchallenge:write",
           shares=(".tm",), inline=True,
           signature=r"\A\s*+(?:(?:https?://)?bbchallenge\.org/|(?=\d[LR][A-Z]|---))[\w-]++(?:[&?]\S*+)?\s*+\Z"),
    Format("morphett", "machine", "formats.morphett:read", (), writer="formats.morphett:write", shares=(".tm",),
           signature=r"(?m)^[ \t]*+[^\s;]++(?:[ \t]++[^\s;]){2}[ \t]++[lrLR*.][ \t]++[^\s;]++[ \t!]*+(?:;|$)"
                     r'|^#Q *= *\{|^; Morphett|\A\s*+\{(?s:.*?)"initialtape"'),
    Format("tasm", "tasm", "tasm.parser:parse", (".tasm",),
           signature=r"(?mi)^[ \t]*(?:\.process$|Push(?:Int|Octet|Null)\b)"),
    Format("ir", "ir", "ir.reading:read_ir", (".ir",)),
)
# fmt: on

_MACHINE_CODE_MAGIC = b"TURING"
_RECOGNISED_CHARACTERS = 1 << 18


class Options(NamedTuple):
    format: str | None = None  # by `--from`
    level: Level = "2"
    pure: bool = False
    include_dirs: "Sequence[Path]" = ()
    defines: Sequence[str] = ()
    sandboxed: bool = False  # a source can read no other file
    warn: Warn = ignore_warning
    start: str | None = None  # this and the next are settings that Morphett's page keeps outside a file
    one_way: bool = False


DEFAULTS = Options()


class File(NamedTuple):
    """A file that has been read and recognised."""

    name: str
    format: Format
    content: Source | bytes  # bytes for machine code alone
    doubt: str = ""  # to go with any error in it, where its format was only a guess

    @property
    def source(self) -> Source:
        assert isinstance(self.content, Source)
        return self.content


def format_named(name: str) -> Format:
    for format in FORMATS:
        if format.name == name.lower():
            return format
    raise error_at(None, f"there is no format '{name}'; the formats are {', '.join(each.name for each in FORMATS)}")


def resolve(function: str) -> Any:
    """A row's reader or writer."""
    module, _, name = function.partition(":")
    return getattr(import_module(f"turingstack.{module}"), name)


def open_file(path: FilePath, format_name: str | None = None, warn: Warn = ignore_warning) -> File:
    name = str(path)
    if not os.path.exists(name):
        for format in FORMATS:
            if format.inline and format_name in (None, format.name) and re.search(format.signature, name):
                return File(name, format, Source("<argument>", name))
    return file_of(name, read_bytes(path), format_name, warn)


def file_of(name: str, data: bytes, format_name: str | None = None, warn: Warn = ignore_warning) -> File:
    extension = os.path.splitext(name)[1].lower()
    if format_name is None and (extension == ".tur" or _looks_like_machine_code(data)):
        format_name = "tur"
    format = None if format_name is None else format_named(format_name)
    if format is not None and format.stage == "code":
        return File(name, format, data)
    source = decode_source(name, data, warn)
    doubt = ""
    if format is None:
        format = _recognise(source, extension)
        doubt = _doubt(format, source, extension)
    if not format.reader:
        raise TuringError(about_file(name, f"the format {format.name} can be written but not read"))
    return File(name, format, source, doubt)


def _looks_like_machine_code(data: bytes) -> bool:
    """A text may begin with the same word, but holds no NUL."""
    return data.startswith(_MACHINE_CODE_MAGIC) and 0 in data


def _recognise(source: Source, extension: str) -> Format:
    tests: tuple[Callable[[Format], bool], ...] = (
        lambda format: extension in format.shares and _has_opening(format, source),
        lambda format: extension in format.shares and _has_signature(format, source),
        lambda format: extension in format.extensions,
        lambda format: _has_signature(format, source),
    )
    for test in tests:
        if found := next(filter(test, FORMATS), None):
            return found
    considered = ", ".join(format.name for format in FORMATS if format.reader)
    raise TuringError(about_file(source.name, f"cannot tell the format (considered: {considered}); --from decides"))


def _has_opening(format: Format, source: Source) -> bool:
    return source.text.lstrip().startswith(format.openings)


def _has_signature(format: Format, source: Source) -> bool:
    return bool(format.signature and re.search(format.signature, source.text[:_RECOGNISED_CHARACTERS]))


def _doubt(format: Format, source: Source, extension: str) -> str:
    """Under an extension of several formats, one that does not show its signature is only the likeliest."""
    considered = [each.name for each in FORMATS if extension in each.extensions + each.shares]
    if len(considered) < 2 or _has_signature(format, source):
        return ""
    return f"the file was read as {format.name} (considered: {', '.join(considered)}); --from decides"


def open_files(paths: Sequence[FilePath], options: Options = DEFAULTS) -> list[File]:
    files = [open_file(path, options.format, options.warn) for path in paths]
    if len(files) > 1 and any(file.format.name != "c" for file in files):
        raise error_at(None, "only C files can be built together; give one source at a time")
    return files


def load(path: FilePath, options: Options = DEFAULTS) -> "Executable | Machine":
    """Any file, ready to run. A hand-written machine stays as it was written."""
    return to_machine(open_files([path], options), options)


def to_ir(files: Sequence[File], options: Options = DEFAULTS) -> "Module":
    from turingstack.ir.passes import optimize

    first = files[0]
    if first.format.stage != "ir":
        raise TuringError(about_file(first.name, f"{first.format.name} is not compiled through the IR"))

    def work() -> "Module":
        module = resolve(first.format.reader)(
            [file.source for file in files],
            include_dirs=options.include_dirs,
            defines=options.defines,
            pure=options.pure,
            sandboxed=options.sandboxed,
            warn=options.warn,
        )
        return optimize(module, options.level)

    return _deeply(first, work)


def to_tasm(files: Sequence[File], options: Options = DEFAULTS) -> Source:
    first = files[0]
    if first.format.stage == "tasm":
        return first.source
    if first.format.stage != "ir":
        raise TuringError(about_file(first.name, f"{first.format.name} is not compiled through TASM"))
    from turingstack.ir.lowering import lower
    from turingstack.tasm.printer import print_program

    text = _deeply(first, lambda: print_program(lower(to_ir(files, options), level=options.level, pure=options.pure)))
    return Source(os.path.splitext(first.name)[0] + ".tasm", text)


def to_machine(files: Sequence[File], options: Options = DEFAULTS) -> "Executable | Machine":
    first = files[0]
    machine: Executable | Machine
    match first.format.stage:
        case "code":
            machine = resolve(first.format.reader)(first.content, first.name, options.warn)
        case "machine":
            machine = _deeply(first, lambda: resolve(first.format.reader)(first.source, options.warn))
        case _:
            from turingstack.assembler.assemble import assemble
            from turingstack.tasm.parser import parse

            if first.format.stage == "tasm" and not first.source.text.strip():
                options.warn(warning_at(None, f"{first.name} has no instructions"))
            machine = _deeply(first, lambda: assemble(parse(to_tasm(files, options)), pure=options.pure))
    if options.start is not None or options.one_way:
        machine = _with_page_settings(first, machine, options)
    if options.pure and isinstance(machine, Executable) and machine.ports:
        raise TuringError(about_file(first.name, "this machine has ports; build its source with --pure"))
    return machine


def _with_page_settings(file: File, machine: "Executable | Machine", options: Options) -> "Machine":
    from attrs import evolve

    if isinstance(machine, Executable):
        raise TuringError(
            about_file(file.name, "--start and --one-way are for hand-written machines, not machine code")
        )
    if options.start not in (None, *machine.states):
        raise TuringError(about_file(file.name, f"the machine has no state '{options.start}' to start in"))
    conventions = evolve(machine.conventions, left_wall=machine.conventions.left_wall or options.one_way)
    return evolve(machine, start=machine.start if options.start is None else options.start, conventions=conventions)


def to_executable(files: Sequence[File], options: Options = DEFAULTS) -> Executable:
    """Any file as a machine in the base format."""
    machine = to_machine(files, options)
    if isinstance(machine, Executable):
        return machine
    from turingstack.machine.lowering import lower_to_base

    return lower_to_base(machine)


def _deeply(file: File, work: Callable[[], T]) -> T:
    from turingstack.source.depth import with_deep_stack

    try:
        return with_deep_stack(file.name, work)
    except SourceError as error:
        if not file.doubt:
            raise
        raise SourceError(*error.diagnostics, Diagnostic(file.doubt, severity="note")) from None

"""The public API, which `turingstack` exports. See `docs/python-api.md`."""

import os
from collections.abc import Sequence
from pathlib import Path
from typing import Literal

from attrs import field, frozen

from turingstack import pipeline
from turingstack.formats import tur
from turingstack.machine import model
from turingstack.machine.executable import Executable
from turingstack.machine.lowering import lower_to_base
from turingstack.machine.shrinking import stripped
from turingstack.source.errors import FileError as FileError
from turingstack.source.errors import MachineCodeError as MachineCodeError
from turingstack.source.errors import SourceError as SourceError
from turingstack.source.errors import TuringError as TuringError
from turingstack.source.limits import MAX_CONFIGURATIONS
from turingstack.source.reading import source_of
from turingstack.vm.display import json_object
from turingstack.vm.host import Host
from turingstack.vm.outcome import Limits
from turingstack.vm.simulator import Simulator
from turingstack.vm.streams import Buffers

Paths = Sequence[str | os.PathLike[str]]


@frozen(eq=False)
class Machine:
    """A Turing machine, from `assemble`, `decode` or `load`."""

    _machine: Executable | model.Machine = field(repr=False)

    @property
    def rule_count(self) -> int:
        return len(self._machine.table if isinstance(self._machine, Executable) else self._machine.rules)

    @property
    def state_count(self) -> int:
        return self._machine.table.state_count if isinstance(self._machine, Executable) else len(self._machine.states)


@frozen(kw_only=True)
class Result:
    """How a run ended: what `turing run --json` prints, and the cause of a fault or limit."""

    status: Literal["halted", "limit", "fault", "runs_forever"]
    verdict: Literal["accept", "reject"] | None
    state: str
    steps: int
    tape: list[str] | None
    head: int
    tapes: list[list[str] | None]
    output: bytes
    error_output: bytes
    exit_code: int | None
    cause: str


def compile(
    source: str,
    *,
    language: str = "c",
    name: str = "<source>",
    level: Literal["0", "2", "s"] = "2",
    pure: bool = False,
    include_dirs: Paths = (),
    defines: Sequence[str] = (),
) -> str:
    """From a program's text to TASM text."""
    options = _options(None, level, pure, include_dirs, defines)
    return pipeline.to_tasm([_file(name, language, source)], options).text


def assemble(tasm: str, *, name: str = "<tasm>", pure: bool = False) -> Machine:
    """From TASM text to a machine."""
    return Machine(pipeline.to_machine([_file(name, "tasm", tasm)], pipeline.Options(pure=pure)))


def load(
    path: str | os.PathLike[str],
    *,
    format: str | None = None,
    level: Literal["0", "2", "s"] = "2",
    pure: bool = False,
    include_dirs: Paths = (),
    defines: Sequence[str] = (),
) -> Machine:
    """Read or build a file in any language or format."""
    return Machine(pipeline.load(os.fspath(path), _options(format, level, pure, include_dirs, defines)))


def encode(machine: Machine, *, strip: bool = False) -> bytes:
    """The bytes of a `.tur` file."""
    inner = machine._machine
    executable = inner if isinstance(inner, Executable) else lower_to_base(inner)
    return tur.encode(stripped(executable) if strip else executable)


def decode(data: bytes) -> Machine:
    """From the bytes of a `.tur` file."""
    return Machine(tur.decode(bytes(data)))


def run(
    machine: Machine,
    tape: str | Sequence[str] | None = None,
    *,
    stdin: bytes = b"",
    arguments: Sequence[str] = (),
    max_steps: int | None = None,
    max_cells: int | None = None,
    timeout: float | None = None,
    max_configurations: int | None = None,
    engine: Literal["native", "plain", "reference"] = "native",
) -> Result:
    """Run on a word, a character a cell, or on a list of cells. A program reads `stdin` if it is given no tape."""
    if engine not in ("native", "plain", "reference"):
        raise ValueError(f"there is no engine {engine!r}")
    if (max_steps is not None and max_steps < 0) or (max_cells is not None and max_cells < 1):
        raise ValueError("max_steps is at least 0, and max_cells at least 1")
    if max_configurations is not None and not 1 <= max_configurations <= MAX_CONFIGURATIONS:
        raise ValueError(f"max_configurations is from 1 to {MAX_CONFIGURATIONS:,}")
    streams, limits = Buffers(stdin), Limits(max_steps, max_cells, timeout, max_configurations)
    outcome = Simulator(machine._machine, engine).start(tape, limits, streams, Host(["program", *arguments])).finish()
    fields = json_object(outcome, None)
    fields.setdefault("tapes", [fields["tape"]])
    fields.update(output=bytes(streams.output), error_output=bytes(streams.errors), cause=outcome.cause)
    return Result(**{name: fields[name] for name in Result.__annotations__})


def _options(
    format: str | None, level: pipeline.Level, pure: bool, include_dirs: Paths, defines: Sequence[str]
) -> pipeline.Options:
    if level not in ("0", "2", "s"):
        raise ValueError(f"level is '0', '2' or 's', not {level!r}")
    return pipeline.Options(format, level, pure, [Path(each) for each in include_dirs], defines)


def _file(name: str, format_name: str, text: str) -> pipeline.File:
    return pipeline.File(name, pipeline.format_named(format_name), source_of(name, text))

"""What `vm` and `run` do once their arguments are read. It imports only what the run at hand needs."""

import os
import signal
import sys
from collections.abc import Sequence
from contextlib import suppress
from time import perf_counter
from typing import TYPE_CHECKING, NamedTuple

from turingstack import pipeline
from turingstack.cli import INTERRUPTED
from turingstack.cli.console import Console, can_show, complain, has_colour, is_terminal, show, warn
from turingstack.machine.executable import Channel, Executable
from turingstack.machine.notation import Notation
from turingstack.source.errors import Diagnostic, FileError, TuringError, about_file, error_at
from turingstack.source.reading import read_source
from turingstack.source.terminal import counted, printable, quoted
from turingstack.source.text import Place, Source, Span
from turingstack.vm.display import DRAWING_CHARACTERS, display, json_object, tape_file
from turingstack.vm.inputs import Input, tape_file_cells
from turingstack.vm.outcome import Limits, Outcome
from turingstack.vm.run import Run
from turingstack.vm.simulator import EngineName, Simulator
from turingstack.vm.streams import Buffers

if TYPE_CHECKING:
    from pathlib import Path

    from turingstack.vm.host import Host

_EXIT_STATUSES = {"limit": 124, "runs_forever": 124, "fault": 125, "running": INTERRUPTED}
_END_KEY = "Ctrl-Z" if sys.platform == "win32" else "Ctrl-D"


class Request(NamedTuple):
    """The options of a run, under the names that `cli.options` gives them."""

    symbols: Sequence[str] = ()
    word: str | None = None
    tape: "Path | None" = None
    tape_out: "Path | None" = None
    max_steps: int | None = None
    max_cells: int | None = None
    timeout: float | None = None
    max_configurations: int | None = None
    engine: EngineName = "native"
    as_json: bool = False
    stats: bool = False
    branch: bool = False
    arguments: Sequence[str] = ()
    read_dirs: "Sequence[Path]" = ()
    write_dirs: "Sequence[Path]" = ()
    frames: "Path | None" = None
    keys: "Path | None" = None
    repeatable_clock: bool = False

    def limits(self) -> Limits:
        return Limits(self.max_steps, self.max_cells, self.timeout, self.max_configurations)

    def input(self, notation: Notation | None = None) -> Input:
        if bool(self.symbols) + (self.word is not None) + (self.tape is not None) > 1:
            raise error_at(None, "give the input in one way only: as symbols, by --word or by --tape")
        if self.tape is not None:
            return tape_file_cells(read_source(self.tape, warn), notation)
        return list(map(_as_typed, self.symbols)) or (self.word and _as_typed(self.word))

    def host(self, file: str) -> "Host":
        from turingstack.vm.host import Host, Recording, parse_keys

        screen = Recording(self.frames, () if self.keys is None else parse_keys(read_source(self.keys, warn)))
        program = os.path.splitext(os.path.basename(file))[0]
        return Host([program, *self.arguments], self.read_dirs, self.write_dirs, screen, self.repeatable_clock)


def _as_typed(argument: str) -> str:
    """In an ASCII locale Python leaves other letters as bytes, and they would match no symbol."""
    with suppress(UnicodeError):
        return argument.encode("ascii", "surrogateescape").decode()
    return argument


class _KeepingConsole(Console):
    """For --json, which prints a program's output inside its object."""

    def __init__(self) -> None:
        super().__init__()
        self.kept = Buffers()

    def write(self, channel: Channel, data: bytes) -> None:
        if channel == Channel.OUTPUT:
            self.kept.write(channel, data)
        else:
            super().write(channel, data)


def execute(file: str, options: pipeline.Options, request: Request) -> int:
    """Returns the exit status."""
    if request.tape_out is not None:
        from turingstack.cli.saving import output_path

        output_path(request.tape_out, [file], "")
    machine = pipeline.load(file, options._replace(warn=warn))
    given = request.input(machine.notation)
    executable = machine if isinstance(machine, Executable) else None
    ports = executable.ports if executable else ()
    is_process = executable is not None and executable.is_process
    needs_host = request.read_dirs or request.write_dirs or any(port.channel == Channel.HOST for port in ports)
    host = request.host(file) if needs_host else None
    if executable and executable.pure and given is None and is_terminal(sys.stdin):
        complain(f"note: a pure program's input is its first tape: type it and end with {_END_KEY}, or give --word ''")

    if request.branch and executable is not None:
        raise TuringError(about_file(file, "--branch is for a hand-written machine; turing trace shows any run"))

    console = _KeepingConsole() if request.as_json else Console()
    simulator = Simulator(machine, request.engine, warn)
    run = simulator.start(given, request.limits(), console, host)
    started = perf_counter()
    outcome = _finish(run, console)
    seconds = perf_counter() - started

    unsaved = _save_tape(request.tape_out, outcome)
    more: dict[str, object] = {}
    if request.branch:
        from turingstack.cli.branch import report_branch

        more = report_branch(outcome, simulator, given, request, machine.notation or Notation())
    if isinstance(console, _KeepingConsole):
        _show_json(outcome, console.kept.output if is_process or ports else None, more)
    elif not is_process:
        text = display(outcome, colour=has_colour(sys.stdout), ascii_only=not can_show(DRAWING_CHARACTERS, sys.stdout))
        show("\n" * console.is_in_mid_line + text)
    elif console.is_in_mid_line and is_terminal(sys.stdout) and (outcome.status != "halted" or request.stats):
        complain("")
    if outcome.status in ("fault", "running") or (outcome.status != "halted" and not request.as_json):
        complain(describe_ending(file, outcome, executable))
    if request.stats:
        searched = "" if outcome.configurations is None else f"configurations: {outcome.configurations}\n"
        complain(f"steps: {outcome.steps}\ncells: {outcome.cells}\n{searched}time: {seconds:.3f} s")
    if unsaved:
        raise unsaved
    return exit_status_of(outcome)


def _save_tape(path: "Path | None", outcome: Outcome) -> FileError | None:
    """A failure is returned, so that the result of a long run is still shown."""
    if path is None or outcome.status != "halted":
        return None
    from turingstack.cli.saving import is_standard_output, save

    try:
        save(path, tape_file(outcome.tapes[0]))
        if is_standard_output(path):
            show("\n")
    except FileError as error:
        return error
    return None


def exit_status_of(outcome: Outcome) -> int:
    return _EXIT_STATUSES.get(outcome.status, (outcome.exit_code or 0) & 0xFF)


def _finish(run: Run, console: Console) -> Outcome:
    """After Ctrl-C the outcome's status is still "running"."""
    usual_handler = signal.getsignal(signal.SIGINT)
    if usual_handler is signal.default_int_handler:
        signal.signal(signal.SIGINT, lambda *_: run.interrupt())
    try:
        return run.finish(lambda _: console.progress(run.progress))
    except KeyboardInterrupt:
        return run.outcome()
    finally:
        if usual_handler is signal.default_int_handler:
            signal.signal(signal.SIGINT, usual_handler)
        console.clear_progress()
        if run.host is not None:
            run.host.close()


def _show_json(outcome: Outcome, output: bytearray | None, more: dict[str, object]) -> None:
    import json

    if outcome.status != "running":
        show(json.dumps(json_object(outcome, output) | more) + "\n")


def describe_ending(file: str, outcome: Outcome, executable: Executable | None) -> str:
    """For a run that did not simply halt."""
    where = f"in state {quoted(outcome.state, 100)} after {counted(outcome.steps, 'step')}"
    if outcome.configurations is not None:
        if outcome.status == "running":
            return f"interrupted after a search of {counted(outcome.configurations, 'configuration')}"
        where = f"one branch is {where}"
    if outcome.status == "running":
        return f"interrupted {where}, with the head on cell {outcome.tapes[0].head}"
    if outcome.status != "fault":
        endless = "; it would never halt" if outcome.endless and outcome.status == "limit" else ""
        return about_file(file, f"{outcome.cause} ({where}{endless})")
    if (place := outcome.place) is None:
        return about_file(file, outcome.cause)
    cause = outcome.cause
    if executable and not _source_named(place.file, executable) and (call := _calling_line(executable, outcome)):
        place, cause = call, f"{cause} (in the library, at {place.file}:{place.line})"
    source = executable and _source_named(place.file, executable)
    if not source:
        return printable(f"{place.file}:{place.line}:1: error: {cause}")
    line = source.line_span(place.line)
    return Diagnostic(cause, Span(source, line.end - len(source.line(place.line).lstrip()), line.end)).render()


def _calling_line(executable: Executable, outcome: Outcome) -> Place | None:
    from turingstack.tools.backtrace import calling_line

    with suppress(TuringError):
        return calling_line(executable.debug, outcome.tapes[0]) if executable.debug else None
    return None


def _source_named(name: str, executable: Executable) -> Source | None:
    with suppress(TuringError):  # damaged debug information must not hide the fault
        if (debug := executable.debug) is not None:
            text = dict([(debug.tasm_name, debug.tasm), *debug.sources]).get(name)
            return None if text is None else Source(name, text)
    return None

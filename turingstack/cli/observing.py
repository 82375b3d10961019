"""A run that is looked at, by `graph`, `plot` or `profile`. Standard output is theirs; a program's goes aside."""

import signal
from collections.abc import Callable
from typing import TYPE_CHECKING

from turingstack.cli.console import Console, complain, warn
from turingstack.cli.running import Request, describe_ending, exit_status_of
from turingstack.machine.executable import Channel, Executable
from turingstack.vm.outcome import Outcome
from turingstack.vm.simulator import Simulator

if TYPE_CHECKING:
    from turingstack.machine.model import Machine


class _AsideConsole(Console):
    def write(self, channel: Channel, data: bytes) -> None:
        super().write(Channel.ERROR, data)


class Observation:
    def __init__(self, file: str, machine: "Executable | Machine", request: Request) -> None:
        self._file = file
        self._executable = machine if isinstance(machine, Executable) else None
        self._console = _AsideConsole()
        self._host = request.host(file) if self._executable and self._executable.ports else None
        simulator = Simulator(machine, request.engine, warn)
        self.run = simulator.start(request.input(machine.notation), request.limits(), self._console, self._host)

    def finish(self, advance: Callable[[], object], until: Callable[[], bool] = lambda: False) -> Outcome:
        """Ctrl-C ends the run, with the status "running", and what was seen so far is kept."""
        run, usual_handler = self.run, signal.getsignal(signal.SIGINT)
        if usual_handler is signal.default_int_handler:
            signal.signal(signal.SIGINT, lambda *_: run.interrupt())
        try:
            while run.status == "running" and not until():
                advance()
                self._console.progress(run.progress)
        except KeyboardInterrupt:
            pass
        finally:
            if usual_handler is signal.default_int_handler:
                signal.signal(signal.SIGINT, usual_handler)
            self._console.clear_progress()
            if self._host is not None:
                self._host.close()
        if self._console.is_in_mid_line:
            complain("")
        return run.outcome()

    def conclude(self, outcome: Outcome) -> int:
        """Say why the run did not halt, and return the exit status."""
        if outcome.status != "halted":
            complain(describe_ending(self._file, outcome, self._executable))
        return exit_status_of(outcome)

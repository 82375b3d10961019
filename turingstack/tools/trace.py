"""A run as text, a line for each configuration: the tape, with `[STATE]` before the head's cell."""

from collections.abc import Collection, Iterator

from attrs import frozen

from turingstack.machine.notation import Notation
from turingstack.machine.table import BLANK
from turingstack.source.terminal import printable
from turingstack.vm.outcome import Outcome, Tape
from turingstack.vm.run import Run


@frozen
class Spelling:
    blank: str = "_"
    between_cells: str = ""

    @staticmethod
    def of(symbols: Collection[str], notation: Notation) -> "Spelling":
        """Cells are set apart where a symbol is not one character, and `_` is the blank unless it is a symbol."""
        own_blank = notation.blank if len(notation.blank.strip()) == 1 else "□"
        blank = next((each for each in ("_", own_blank) if each not in symbols), "BLANK")
        return Spelling(blank, " " if any(len(printable(symbol)) > 1 for symbol in (blank, *symbols)) else "")


def trace(run: Run, spelling: Spelling) -> Iterator[str]:
    """Take `run` from its first step to its end. The lines come as they arise, without their line ends."""
    run.follows_endless_scans = True
    run.advance(0)
    shown = -1
    while run.status == "running":
        if run.engine.steps > shown:  # a port may end a slice before its step
            shown = run.engine.steps
            yield configuration(_state(run), run.tapes(), spelling)
        run.advance(1)
    outcome = run.outcome()
    if (outcome.state, outcome.steps) != (_state(run), run.engine.steps):  # it is stuck, and enters a state for that
        yield configuration(_state(run), outcome.tapes, spelling)
    if outcome.status == "halted" or run.engine.steps > shown:
        yield last_line(outcome, spelling)


def _state(run: Run) -> str:
    return run.executable.table.name(run.engine.state)


def last_line(outcome: Outcome, spelling: Spelling) -> str:
    heading = f"{(outcome.verdict or 'halt').capitalize()}: " if outcome.status == "halted" else ""
    return heading + configuration(outcome.state, outcome.tapes, spelling)


def configuration(state: str, tapes: Collection[Tape], spelling: Spelling) -> str:
    return printable(" | ".join(_tape_with(f"[{state}]", tape, spelling) for tape in tapes))


def _tape_with(marker: str, tape: Tape, spelling: Spelling) -> str:
    """From cell 0, or from the head or a written cell left of it, up to the last cell that is written."""
    start = min(0, tape.head, tape.written.start)
    symbols = tape.read(start, tape.written.stop) if tape.written else ()
    cells = [spelling.blank if symbol == BLANK else symbol for symbol in symbols]
    cells.insert(tape.head - start, marker)
    return spelling.between_cells.join(cells)

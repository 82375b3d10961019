"""The errors that users see. Each renders itself and knows the command's exit status."""

from typing import Literal

from attrs import frozen

from turingstack.source.text import Span


@frozen
class Diagnostic:
    message: str
    span: Span | None = None
    severity: Literal["error", "warning", "note"] = "error"
    notes: tuple["Diagnostic", ...] = ()

    def render(self) -> str:
        """`file:line:column: error: cause`, the line, a caret under it, then the notes."""
        if self.span is None:
            lines = [f"{self.severity}: {self.message}"]
        else:
            source = self.span.source
            number, column = source.position(self.span.start)
            line = source.line(number).replace("\t", " ")
            heading = f"{source.name}:{number}:{column}: {self.severity}: {self.message}"
            lines = [heading, line, " " * (column - 1) + "^"]
        return "\n".join(lines + [note.render() for note in self.notes])


class TuringError(Exception):
    """Anything that is the input's fault. `str()` gives the whole message."""

    exit_status = 1


class SourceError(TuringError):
    """One or more errors in a source."""

    def __init__(self, *diagnostics: Diagnostic) -> None:
        super().__init__(*diagnostics)
        self.diagnostics = diagnostics

    def __str__(self) -> str:
        return "\n".join(diagnostic.render() for diagnostic in self.diagnostics)


def error_at(span: Span | None, message: str) -> SourceError:
    return SourceError(Diagnostic(message, span))


class FileError(TuringError):
    """A file cannot be read or written."""

    exit_status = 2


class MachineCodeError(TuringError):
    """A `.tur` file is malformed."""

    exit_status = 3

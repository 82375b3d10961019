"""The checks on TMLanguage's functions. They hold for code that never runs, too."""

from collections.abc import Iterator
from graphlib import CycleError, TopologicalSorter

from turingstack.languages.structured.tree import Block, Call, Definition, If, Program, Statement, While
from turingstack.source.errors import Diagnostic, Findings, SourceError, Warn, error_at
from turingstack.source.terminal import quoted

_MOST_NAMED = 8


def checked_functions(program: Program, warn: Warn) -> dict[str, Definition]:
    """After this, every call that the program can reach has a definition, and inlining ends."""
    functions: dict[str, Definition] = {}
    calls: dict[str, list[Call]] = {}
    reached: set[str] = set()
    for statement in _calls_and_definitions(program.body):
        if isinstance(statement, Call):
            _check_defined(statement, calls, reached)
        elif first := functions.get(statement.name):
            raise SourceError(
                Diagnostic(
                    f"function {quoted(statement.name)} is defined twice",
                    statement.span,
                    notes=(Diagnostic("the first definition is here", first.span, "note"),),
                )
            )
        else:
            functions[statement.name], calls[statement.name] = statement, list(_calls_in(statement))
    _check_no_recursion(calls)
    doubts = Findings("warning")
    for call in (call for made in calls.values() for call in made if call.name not in functions):
        doubts.add(call.span, f"function {quoted(call.name)} is never defined")
    doubts.report(warn)
    return functions


def _calls_and_definitions(block: Block) -> Iterator[Call | Definition]:
    """In text order, without entering the definitions."""
    waiting: list[Statement] = [block]
    while waiting:
        match waiting.pop():
            case Block(statements):
                waiting += reversed(statements)
            case If(_, body) | While(_, body):
                waiting.append(body)
            case Call() | Definition() as found:
                yield found


def _calls_in(function: Definition) -> Iterator[Call]:
    for statement in _calls_and_definitions(function.body):
        if isinstance(statement, Definition):
            raise error_at(statement.span, f"a function cannot be defined inside another ({quoted(function.name)})")
        yield statement


def _check_defined(outermost: Call, calls: dict[str, list[Call]], reached: set[str]) -> None:
    waiting = [outermost]
    while waiting:
        call = waiting.pop()
        if call.name not in calls:
            notes = () if call is outermost else (Diagnostic("it is needed by this call", outermost.span, "note"),)
            raise SourceError(Diagnostic(f"function {quoted(call.name)} is not defined yet", call.span, notes=notes))
        if call.name not in reached:
            reached.add(call.name)
            waiting += reversed(calls[call.name])


def _check_no_recursion(calls: dict[str, list[Call]]) -> None:
    try:
        TopologicalSorter({name: [call.name for call in made] for name, made in calls.items()}).prepare()
    except CycleError as error:
        cycle = error.args[1][::-1]
        closing = next(call for call in calls[cycle[-2]] if call.name == cycle[-1])
        path = " calls ".join(map(quoted, cycle[:_MOST_NAMED])) + (" ..." if len(cycle) > _MOST_NAMED else "")
        raise error_at(closing.span, f"recursion is not possible, as every call is inlined: {path}") from None

"""The static checks of Turing's Assembler, and the machine of a listing that passes them: a rule for each command."""

from turingstack.languages.turings_assembler.parser import Command, Listing, parse
from turingstack.machine.model import Conventions, Machine, one_tape_rule
from turingstack.machine.notation import Notation
from turingstack.machine.table import BLANK
from turingstack.source.errors import Findings, Warn
from turingstack.source.grammar import Token
from turingstack.source.terminal import quoted
from turingstack.source.text import Source


def read(source: Source, warn: Warn) -> Machine:
    listing = parse(source, warn)
    _check(listing)
    accept, reject = listing.accept.value, listing.reject.value
    return Machine(
        start=listing.start.value,
        rules=tuple(
            one_tape_rule(state.value, _symbol(read), _symbol(write), move, next_state.value, span)
            for state, read, write, move, next_state, span in listing.commands
        ),
        conventions=Conventions(
            left_wall=True, halting=frozenset({accept, reject}), accepting=frozenset({accept}), stuck_state=reject
        ),
        notation=Notation(alphabet=tuple(dict.fromkeys(map(_symbol, listing.alphabet)))),
        declared_states=tuple(state.value for state in listing.states),
        declared_symbols=tuple(map(_symbol, listing.tape_alphabet)),
    )


def _symbol(token: Token) -> str:
    return BLANK if token.value == "_" else token.value


def _check(listing: Listing) -> None:
    errors = Findings()
    declared = {
        "STATE": ({state.value for state in listing.states}, "states"),
        "SYMBOL": ({"_", *(symbol.value for symbol in listing.tape_alphabet)}, "tape-alpha"),
    }

    def check_declared(*tokens: Token) -> None:
        for token in dict.fromkeys(tokens):
            names, entry = declared[token.type]
            if token.value not in names:
                errors.add(token.span, f"{token.type.lower()} {quoted(token.value)} is not declared in '{entry}'")

    check_declared(listing.start, listing.accept, listing.reject)
    for role, state in (("start", listing.start), ("accept", listing.accept)):
        if state.value == listing.reject.value:
            errors.add(listing.reject.span, f"the reject state cannot also be the {role} state")
    for symbol in listing.alphabet:
        check_declared(symbol)
        if symbol.value == "_":
            errors.add(symbol.span, "the blank '_' cannot be in 'alpha'")
    firsts: dict[tuple[str, str], Command] = {}
    for command in listing.commands:
        check_declared(command.state, command.read, command.write, command.next)
        if (first := firsts.setdefault((command.state.value, command.read.value), command)) is not command:
            case = f"state {quoted(command.state.value)} and symbol {quoted(command.read.value)}"
            errors.add(command.span, f"a second command for {case}; the first is on line {first.span.place.line}")
    errors.raise_any()

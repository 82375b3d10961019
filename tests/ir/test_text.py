import pytest

from turingstack.ir.interpreter import Outcome, interpret
from turingstack.ir.parser import parse_module
from turingstack.ir.printer import print_module
from turingstack.ir.verifier import MalformedModuleError, verify
from turingstack.source.errors import SourceError
from turingstack.source.text import Place

EVERY_FORM = r"""entry @main
constant @"odd name" size 4 align 1 data "hi\u00ff"
global @table size 8 align 4 pointer 0 @pair pointer 4 @"odd name"+1

function @pair(%a, %b)  at "a.c" 1
start:
  %sum = add %a, %b  at "a.c" 2
  %less = lt %a, %b
  return %sum, %less  at nowhere

function @main()
  buffer $jump size 16 align 4
start:
  %again = set_jump($jump)
  switch %again, bad, 0: first, -1: second
first:
  %f = load4 @table
  %byte = receive(0)
  %x, %y = call %f(-1, %byte)
  store1 $jump+15, %x
  send_block(1, $jump+15, 1)
  long_jump($jump, -1)
  jump bad
second:
  %status = %y
  branch geu %again, 5, good, bad
good:
  exit %status
bad:
  fail "wrong"
"""


def test_printing_undoes_parsing():
    module = parse_module(EVERY_FORM)
    verify(module)
    assert print_module(module) == EVERY_FORM


def test_interpreter_runs_every_form():
    assert interpret(parse_module(EVERY_FORM), b"b") == Outcome(b"a", b"", 1)


def main(body):
    return parse_module(f"function @main()\nstart:\n{body}\n")


@pytest.mark.parametrize(
    ("expression", "value"),
    [("div -7, 2", -3), ("rem -7, 2", -1), ("div 0x80000000, -1", 1 << 31), ("mulhu -1, -1", -2), ("shr -8, 33", -4)]
    + [("extend 0x180, 8", -128), ("extend 0x17f, 8", 127), ("lt -1, 0", 1), ("ltu -1, 0", 0), ("shru -1, 31", 1)],
)
def test_interpreter_arithmetic(expression, value):
    assert interpret(main(f"%x = {expression}\n%same = eq %x, {value}\nexit %same")).status == 1


@pytest.mark.parametrize(
    ("line", "fault"),
    [("%x = rem 1, 0", "division by zero"), ("%x = load4 0", "null pointer"), ("store1 -1, 0", "address out of range")],
)
def test_interpreter_faults_name_their_place(line, fault):
    assert interpret(main(f'{line} at "a.c" 7\nexit 0 at "a.c" 8')) == Outcome(b"", b"", None, fault, Place("a.c", 7))


def test_interpreter_stops_endless_runs():
    assert interpret(main("jump start"), max_steps=100).fault == "step limit"


@pytest.mark.parametrize(
    ("body", "problem"),
    [
        ("jump away", "no block away"),
        ("exit @nothing", "nothing is not defined"),
        ("return", "never return"),
        ("send(0, 1)\nexit 0", "the channel must be"),
        ("%x = extend 1, 32\nexit 0", "from 1 to 31"),
        ("switch 1, start, 2: start, 2: start", "distinct words"),
    ],
)
def test_verifier_names_the_problem(body, problem):
    with pytest.raises(MalformedModuleError, match=problem):
        verify(main(body))


@pytest.mark.parametrize(
    ("body", "message"),
    [
        ("%x = add 1 2", "3:12: error: expected ','"),
        ("%x = 1", "expected a terminator"),
        ("exit $b", "declared buffer"),
    ],
)
def test_parser_errors_are_located(body, message):
    with pytest.raises(SourceError, match=message):
        main(body)

"""Random well-typed expressions, each with its meaning as a Python function of the variables.

They are written with as few parentheses as the grammar allows, and assign, share, grow and output as they go.
"""

import operator
from collections.abc import Callable
from copy import deepcopy
from typing import NamedTuple

from tests.languages.splinter.running import program

INT, BOOL, ROW, TABLE = "int", "bool", "int list", "int list list"
_ELEMENTS = {ROW: INT, TABLE: ROW}
_HOLDERS = {INT: ROW, ROW: TABLE}
_GLOBALS = {"g": (INT, 5), "row": (ROW, [7, 8, 9]), "table": (TABLE, [[1, 2], [3, 4, 5, 6]])}
_LOCALS = {"x": (INT, -3), "p": (BOOL, True), "a": (ROW, [1, 0]), "b": (ROW, [2, 3]), "m": (TABLE, [[0, 1], [1, 1]])}
_FUNCTIONS = """
int Shown(int n) { output [n]; return n }
int list Swap(int list next, int n) { int list old = row; row = next; next = [n, n]; table[0] = next; return old }
void Show(int list a) { output [#a]; output [a[0]]; output [a[1]] }
"""
_STATEMENTS = {INT: "output [{}];", BOOL: "output [if {} {{1}} else {{0}}];", ROW: "Show({});"}
_NUMBERS = [0, 1, 2, 3, 7, 10, 255, 65536, 1515870811, 2147483647]
_LOOSEST, _SUM, _PREFIX, _TIGHTEST = 0, 8, 10, 11


class Fault(Exception):
    pass


class Term(NamedTuple):
    text: str
    level: int
    meaning: Callable

    def within(self, level):
        return self.text if self.level >= level else f"({self.text})"


def _wrapped(number):
    return (number + 2**31) % 2**32 - 2**31


def _divide(left, right):
    if right == 0:
        raise Fault("division by zero")
    return abs(left) // abs(right) * (1 if (left < 0) == (right < 0) else -1)


_BINARY = {  # level, operands, result, meaning
    "||": (1, BOOL, BOOL, operator.or_),
    "&&": (2, BOOL, BOOL, operator.and_),
    "|": (3, INT, INT, operator.or_),
    "^": (4, INT, INT, operator.xor),
    "&": (5, INT, INT, operator.and_),
    "==": (6, INT, BOOL, operator.eq),
    "!=": (6, INT, BOOL, operator.ne),
    "<>": (6, BOOL, BOOL, operator.ne),
    "<": (7, INT, BOOL, operator.lt),
    "<=": (7, INT, BOOL, operator.le),
    ">": (7, INT, BOOL, operator.gt),
    ">=": (7, INT, BOOL, operator.ge),
    "+": (_SUM, INT, INT, operator.add),
    "-": (_SUM, INT, INT, operator.sub),
    "*": (9, INT, INT, operator.mul),
    "/": (9, INT, INT, _divide),
}


def _read(cells, index):
    if not 0 <= index < len(cells):
        raise Fault("index out of bounds")
    if cells[index] is None:
        raise Fault("this cell is unset")
    return cells[index]


def _write(cells, index, value):
    cells += [None] * (index + 1 - len(cells))
    cells[index] = value
    return value


def _set(state, name, value):
    state[name] = value
    return value


def _shown(state, number):
    state["output"].append(number)
    return number


def _swap(state, number, following):
    old, state["row"] = state["row"], following
    _write(state["table"], 0, [number, number])
    return old


def _applied(sign, left, right):
    level, _, result, function = _BINARY[sign]

    def meaning(state):
        if sign in (">", ">="):
            second = right.meaning(state)
            return function(left.meaning(state), second)
        value = function(left.meaning(state), right.meaning(state))
        return _wrapped(value) if result == INT else value

    return Term(f"{left.within(level)} {sign} {right.within(level + 1)}", level, meaning)


class Generator:
    def __init__(self, random):
        self._random = random

    def term(self, type, depth):
        if depth <= 0:
            return self._random.choice([self._variable, self._literal])(type, 0)
        kinds = [self._literal, self._assignment, self._choice]
        kinds += [self._binary] * 4 + [self._prefix] if type in (INT, BOOL) else [self._variable]
        kinds += [self._cell, self._cell, self._cell_assignment, self._call] if type in _HOLDERS else []
        return self._random.choice(kinds)(type, depth - 1)

    def _variable(self, type, depth):
        name = self._random.choice([name for name, (kind, _) in (_GLOBALS | _LOCALS).items() if kind == type])
        return Term(name, _TIGHTEST, lambda state: state[name])

    def _literal(self, type, depth):
        if type in _ELEMENTS:
            terms = [self.term(_ELEMENTS[type], depth - 1) for _ in range(self._random.choice([2, 2, 3, 4]))]
            text = f"[{', '.join(term.text for term in terms)}]"
            return Term(text, _TIGHTEST, lambda state: [term.meaning(state) for term in terms])
        value = self._random.choice(_NUMBERS if type == INT else [True, False])
        return Term(str(value).lower(), _TIGHTEST, lambda _: value)

    def _binary(self, type, depth):
        sign = self._random.choice([sign for sign, row in _BINARY.items() if row[2] == type])
        return _applied(sign, self.term(_BINARY[sign][1], depth), self.term(_BINARY[sign][1], depth))

    def _prefix(self, type, depth):
        if type == BOOL:
            truth = self.term(BOOL, depth)
            return Term("!" + truth.within(_PREFIX), _PREFIX, lambda state: not truth.meaning(state))
        kind = self._random.choice([INT, INT, ROW, TABLE])
        term = self.term(kind, depth)
        if kind == INT:
            return Term("-" + term.within(_SUM + 1), _SUM, lambda state: _wrapped(-term.meaning(state)))
        return Term("#" + term.within(_PREFIX), _PREFIX, lambda state: len(term.meaning(state)))

    def _place(self, type, depth, mask):
        index = _applied("&", self.term(INT, depth - 1), Term(str(mask), _TIGHTEST, lambda _: mask))
        cells = self.term(_HOLDERS[type], depth)
        text = f"{cells.within(_TIGHTEST)}[{index.text}]"
        return cells, index, Term(text, _TIGHTEST, lambda state: _read(cells.meaning(state), index.meaning(state)))

    def _cell(self, type, depth):
        return self._place(type, depth, self._random.choice([1, 1, 1, 3]))[2]

    def _assigned(self, target, type, depth):
        sign, value = self._random.choice(["", "", *"+-*/"]) if type == INT else "", self.term(type, depth)
        return f"{target.text} {sign}= {value.text}", _applied(sign, target, value) if sign else value

    def _assignment(self, type, depth):
        target = self._variable(type, depth)
        text, value = self._assigned(target, type, depth)
        return Term(text, _LOOSEST, lambda state: _set(state, target.text, value.meaning(state)))

    def _cell_assignment(self, type, depth):
        cells, index, target = self._place(type, depth, self._random.choice([1, 3, 11]))
        text, value = self._assigned(target, type, depth)
        return Term(text, _LOOSEST, lambda state: _write(*(term.meaning(state) for term in (cells, index, value))))

    def _choice(self, type, depth):
        test, yes, no = self.term(BOOL, depth), self.term(type, depth), self.term(type, depth)
        text = f"if {test.text} {{{type} kept = {yes.text}; kept}} else {{{no.text}}}"
        return Term(text, _TIGHTEST, lambda state: (yes if test.meaning(state) else no).meaning(state))

    def _call(self, type, depth):
        number = self.term(INT, depth)
        if type == INT:
            return Term(f"Shown({number.text})", _TIGHTEST, lambda state: _shown(state, number.meaning(state)))
        row = self.term(ROW, depth)
        text = f"Swap({row.text}, {number.text})"
        return Term(text, _TIGHTEST, lambda state: _swap(state, number.meaning(state), row.meaning(state)))


def random_program(random, statements, may_fail):
    """The text, and its output or the cause of its fault."""
    state = deepcopy({name: value for name, (_, value) in (_GLOBALS | _LOCALS).items()}) | {"output": []}
    above, lines = (
        [f"{type} {name} = {str(value).lower()};" for name, (type, value) in variables.items()]
        for variables in (_GLOBALS, _LOCALS)
    )
    fault = None
    while statements and not fault:
        term, before = Generator(random).term(type := random.choice([INT, INT, BOOL, ROW]), 3), deepcopy(state)
        try:
            value = term.meaning(state)
            state["output"] += [len(value), _read(value, 0), _read(value, 1)] if type == ROW else [int(value)]
        except Fault as error:
            if not may_fail:
                state = before
                continue
            fault = str(error)
        lines.append(_STATEMENTS[type].format(term.text))
        statements -= 1
    text = program("\n".join(lines), above="\n".join(above) + _FUNCTIONS)
    return text, fault or "".join(f"{number}\n" for number in state["output"])

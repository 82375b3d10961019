"""Random C programs over all integer types, each with a model of what it computes.

An expression or a statement is its text and a function of the variables' values. The model shares no code with the
compiler. It leaves nothing undefined but signed overflow, which wraps here as under `gcc -fwrapv`.
"""

import operator
from collections.abc import Callable
from typing import NamedTuple


class Type(NamedTuple):
    name: str
    width: int
    signed: bool
    rank: int

    def hold(self, value):
        if self.name == "_Bool":
            return int(value != 0)
        value %= 1 << self.width
        return value - (1 << self.width) if self.signed and value >> self.width - 1 else value


class Expression(NamedTuple):
    text: str
    type: Type
    value: Callable


class Statement(NamedTuple):
    text: str
    run: Callable  # gives "break", "continue" or None


_SIZES = {"char": 8, "short": 16, "int": 32, "long": 32, "long long": 64}
TYPES = [Type("_Bool", 1, False, 0), Type("char", 8, True, 1)] + [
    Type(f"{sign} {name}", width, sign == "signed", rank)
    for rank, (name, width) in enumerate(_SIZES.items(), 1)
    for sign in ("signed", "unsigned")
]
INT = next(type_ for type_ in TYPES if type_.name == "signed int")
_FIELDS = [Type("signed int", 5, True, 0), Type("unsigned int", 11, False, 0), Type("signed int", 27, True, 0)]


def promoted(type_):
    return INT if type_.rank < INT.rank else type_


def common(one, other):
    one, other = promoted(one), promoted(other)
    if one.signed == other.signed:
        return max(one, other, key=lambda type_: type_.rank)
    signed, unsigned = (one, other) if one.signed else (other, one)
    if unsigned.rank >= signed.rank:
        return unsigned
    if signed.width > unsigned.width:
        return signed
    return next(type_ for type_ in TYPES if type_.rank == signed.rank and not type_.signed)


def _quotient(left, right):
    return -(-left // right) if (left < 0) != (right < 0) else left // right


_ARITHMETIC = {
    "+": operator.add, "-": operator.sub, "*": operator.mul, "&": operator.and_, "|": operator.or_, "^": operator.xor,
    "/": _quotient, "%": lambda left, right: left - _quotient(left, right) * right,
    "<<": operator.lshift, ">>": operator.rshift,
}  # fmt: skip
_COMPARISONS = {
    "<": operator.lt, "<=": operator.le, ">": operator.gt, ">=": operator.ge, "==": operator.eq, "!=": operator.ne,
}  # fmt: skip


def constant(number, type_=INT):
    value = type_.hold(number)
    return Expression(f"(({type_.name}){value % (1 << 64):#x}ULL)", type_, lambda _: value)


def unary(symbol, operand):
    type_ = INT if symbol == "!" else promoted(operand.type)
    apply = {"-": operator.neg, "+": operator.pos, "~": operator.invert, "!": operator.not_}[symbol]
    return Expression(f"({symbol}{operand.text})", type_, lambda state: type_.hold(apply(operand.value(state))))


def cast(type_, operand):
    return Expression(f"(({type_.name}){operand.text})", type_, lambda state: type_.hold(operand.value(state)))


def binary(symbol, left, right):
    text = f"({left.text} {symbol} {right.text})"
    if symbol in ("&&", "||"):
        decide = all if symbol == "&&" else any
        return Expression(text, INT, lambda state: int(decide(side.value(state) for side in (left, right))))
    inner = promoted(left.type) if symbol in ("<<", ">>") else common(left.type, right.type)
    type_, apply = (INT, _COMPARISONS[symbol]) if symbol in _COMPARISONS else (inner, _ARITHMETIC[symbol])
    return Expression(
        text, type_, lambda state: type_.hold(apply(inner.hold(left.value(state)), inner.hold(right.value(state))))
    )


def choice(test, yes, no):
    type_ = common(yes.type, no.type)
    text = f"({test.text} ? {yes.text} : {no.text})"
    return Expression(text, type_, lambda state: type_.hold((yes if test.value(state) else no).value(state)))


def _defined(symbol, left, right):
    """A right operand that is like the given one, and for which the operator is defined."""
    if symbol in ("<<", ">>"):
        return binary("&", right, constant(promoted(left.type).width - 1))
    if symbol in ("/", "%"):
        is_safe = binary("&&", right, binary("!=", right, constant(-1)))
        return choice(is_safe, right, constant(7))
    return right


def _variable(name, type_):
    return Expression(name, type_, lambda state: state[name])


def _assignment(target, text, value):
    return Statement(f"{text};", lambda state: state.update({target.text: target.type.hold(value.value(state))}))


def _run_all(statements, state):
    return next(filter(None, (statement.run(state) for statement in statements)), None)


class Program:
    """It reads its variables' first values, so that the optimiser cannot know them, and writes `trace` as it goes."""

    def __init__(self, random, statements):
        self._random = random
        self._locals = [_variable(f"local{index}", type_) for index, type_ in enumerate(TYPES)]
        self._members = [_variable(f"record.m{index}", type_) for index, type_ in enumerate(TYPES)]
        self._fields = [_variable(f"pointer->f{index}", type_) for index, type_ in enumerate(_FIELDS)]
        self._variables = self._locals + self._members + self._fields
        self._body = [self._statement(2, 0) for _ in range(statements)]
        self._body += [self._show(variable) for variable in self._variables]
        first = [self._number() % (1 << 64) for _ in self._variables]
        self.input = b"".join(number.to_bytes(8, "big") for number in first)
        state = {each.text: each.type.hold(number) for each, number in zip(self._variables, first, strict=True)}
        state["trace"] = self.trace = []
        _run_all(self._body, state)

    @property
    def text(self):
        members = [f"{each.type.name} m{index};" for index, each in enumerate(self._members)]
        members += [f"{each.type.name} f{index} : {each.type.width};" for index, each in enumerate(self._fields)]
        return "\n".join(
            [
                "int getchar(void), putchar(int);",
                "typedef unsigned long long bits;",
                "bits next(void) { bits n = 0; for (int i = 0; i < 8; i++) n = n << 8 | getchar(); return n; }",
                "void show(bits n) { for (int i = 0; i < 8; i++, n >>= 8) putchar(n & 255); }",
                f"struct {{ {' '.join(members)} }} record, *pointer = &record;",
                "int main(void) {",
                *(f"{each.type.name} {each.text};" for each in self._locals),
                *(f"{each.text} = next();" for each in self._variables),
                *(statement.text for statement in self._body),
                "}",
            ]
        )

    def __repr__(self):
        return self.text

    def _number(self):
        random = self._random
        near_power = (1 << random.choice((0, 1, 4, 7, 8, 15, 16, 31, 32, 63))) + random.randint(-1, 1)
        return random.choice((1, -1)) * random.choice((near_power, random.getrandbits(random.choice((4, 16, 32, 64)))))

    def _expression(self, depth):
        random = self._random
        if depth == 0:
            is_constant = random.random() < 0.35
            return constant(self._number(), random.choice(TYPES)) if is_constant else random.choice(self._variables)
        first, second, third = (self._expression(random.randrange(depth)) for _ in range(3))
        match random.randrange(8):
            case 0:
                return unary(random.choice("-+~!"), first)
            case 1:
                return cast(random.choice(TYPES), first)
            case 2:
                return choice(first, second, third)
            case 3:
                return binary(random.choice([*_COMPARISONS, "&&", "||"]), first, second)
        symbol = random.choice(list(_ARITHMETIC))
        return binary(symbol, first, _defined(symbol, first, second))

    @staticmethod
    def _show(shown):
        return Statement(f"show({shown.text});", lambda state: state["trace"].append(shown.value(state) % (1 << 64)))

    def _statement(self, depth, loops):
        random = self._random
        target, value = random.choice(self._variables), self._expression(3)
        match random.randrange(9 if depth else 6):
            case 0:
                return _assignment(target, f"{target.text} = {value.text}", value)
            case 1:
                symbol = random.choice(list(_ARITHMETIC))
                value = _defined(symbol, target, value)
                return _assignment(target, f"{target.text} {symbol}= {value.text}", binary(symbol, target, value))
            case 2:
                return self._step(target, random.choice("+-"), is_postfix=random.random() < 0.5)
            case 3 if loops:
                jump = random.choice(("break", "continue"))
                return Statement(f"if ({value.text}) {jump};", lambda state: jump if value.value(state) else None)
            case 6:
                yes, no = self._block(depth, loops), self._block(depth, loops)
                text = f"if ({value.text}) {yes.text} else {no.text}"
                return Statement(text, lambda state: (yes if value.value(state) else no).run(state))
            case 7:
                return self._loop(random.randint(1, 3), self._block(depth, loops + 1))
            case 8:
                return self._switch(binary("%", value, constant(3)), [self._block(depth, loops) for _ in range(4)])
        return self._show(value)

    def _block(self, depth, loops):
        inner = [self._statement(depth - 1, loops) for _ in range(self._random.randint(1, 2))]
        return Statement(f"{{ {' '.join(each.text for each in inner)} }}", lambda state: _run_all(inner, state))

    def _step(self, target, sign, is_postfix):
        parts = [self._show(target), _assignment(target, "", binary(sign, target, constant(1)))]
        text = f"show({target.text}{sign * 2});" if is_postfix else f"show({sign * 2}{target.text});"
        return Statement(text, lambda state: _run_all(parts if is_postfix else parts[::-1], state))

    def _loop(self, count, body):
        def run(state):
            any(body.run(state) == "break" for _ in range(count))

        forms = (
            f"for (int i = 0; i < {count}; i++) {body.text}",
            f"{{ int i = {count}; while (i--) {body.text} }}",
            f"{{ int i = {count}; do {body.text} while (--i); }}",
        )
        return Statement(self._random.choice(forms), run)

    def _switch(self, selector, blocks):
        labels = self._random.sample([-2, -1, 0, 1, 2, None], len(blocks))
        stops = [Statement("break;", lambda _: "break"), Statement("", lambda _: None)]
        arms = [(block, self._random.choice(stops)) for block in blocks]
        held = [None if label is None else selector.type.hold(label) for label in labels]

        def run(state):
            entry = next((held.index(key) for key in (selector.value(state), None) if key in held), len(arms))
            jump = _run_all([part for arm in arms[entry:] for part in arm], state)
            return None if jump == "break" else jump

        cases = (
            f"{'default' if label is None else f'case {label}'}: {block.text} {stop.text}"
            for label, (block, stop) in zip(labels, arms, strict=True)
        )
        return Statement(f"switch ({selector.text}) {{ {' '.join(cases)} }}", run)

"""Random programs on slots and memory equal the interpreter, in each size of machine."""

import random

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from tests.assembler.words.lockstep import check
from turingstack.tasm.table import CONDITIONS
from turingstack.tasm.word_semantics import ARITHMETIC

pytest.importorskip("turingstack.vm.kernel")

SLOTS = 4
SEEDS = st.integers(0, 2**32)
EDGES = [0, 1, 2, 15, 16, 0xFF, 0x100, 0x7FFFFFFF, 0x80000000, 0x10000000, 0x0FFFFFFF, -1, -2, -16, -17]
# The last has a memory large enough for the larger families of states.
MACHINES = pytest.mark.parametrize(
    "header", ["", ".small", ".pure", ".memory 4096 4352"], ids=["plain", "small", "pure", "large"]
)


def word(dice):
    if dice.random() < 0.3:
        return dice.choice(EDGES)
    number = dice.getrandbits(dice.randint(1, 32)) & dice.choice([-1, -1, 0xF0F00F0F, 0xFFFF0000])
    return number * dice.choice([1, 1, -1]) % 2**32


def slot(dice):
    return f"%{dice.randrange(SLOTS)}"


def value(dice):
    return dice.choice([slot(dice), slot(dice), word(dice), dice.randint(1, 40)])


def arithmetic(dice, number):
    name, target, operand = dice.choice(list(ARITHMETIC)), slot(dice), value(dice)
    yield f"WordMove {dice.choice([target, slot(dice)])} {word(dice)}"
    if name in ("WordExtend", "WordSubtractFrom"):
        operand = dice.randint(1, 31) if name == "WordExtend" else word(dice)
    elif ("Divide" in name or "Remainder" in name) and isinstance(operand, str):
        yield f"Branch eq {operand} 0 skip{number}"
    elif "Divide" in name or "Remainder" in name:
        operand = operand or 3
    yield f"{name} {target} {operand}"
    yield f":skip{number}"


def branch(dice, number):
    condition, left, right, first = dice.choice(CONDITIONS), slot(dice), value(dice), word(dice)
    near = (first + dice.choice([0, 0, 1, -1, 16, -256, 2**31, word(dice)])) % 2**32
    yield f"WordMove {left} {first}"
    if isinstance(right, str) and condition not in ("any", "none"):
        yield f"WordMove {right} {near}"
    else:
        right = near
    if dice.random() < 0.2:
        cases = {near, *(word(dice) % 2**32 for _ in range(5))}
        yield f"Switch {left} no{number} " + " ".join(f"{case} {dice.choice(['yes', 'no'])}{number}" for case in cases)
    else:
        yield f"Branch {condition} {left} {right} yes{number}"
    yield from (f":no{number}", "Send 1 78", f":yes{number}", f"Send 1 {slot(dice)}")


def program(header, lines, slots=SLOTS):
    return "\n".join([".process", header, f"Enter {slots}", *lines])


@MACHINES
@settings(max_examples=6)
@given(seed=SEEDS)
def test_arithmetic_and_branches(header, seed):
    dice = random.Random(seed)
    lines = [line for number in range(150) for line in dice.choice([arithmetic, branch])(dice, number)]
    check(program(header, [*lines, f"Exit {value(dice)}"]))


def access(dice, start, end):
    def place(register, size):
        address = dice.choice([start, end - size, dice.randint(start, end - size), dice.randint(start, start + 40)])
        lines.append(f"WordMove {register} {address}")
        return dice.choice([register, register, address])

    lines, size, count = [], dice.choice([1, 2, 4]), dice.choice([0, 1, 2, 5, 20])
    one, other, third = dice.sample([f"%{number}" for number in range(SLOTS)], 3)
    lines.append(f"WordMove {third} {word(dice)}")
    last = dice.choice(
        [
            lambda: f"Fetch {size} {dice.choice([one, other, other])} {place(one, size)}",
            lambda: f"Store {size} {place(one, size)} {dice.choice([third, third, one, word(dice), 1])}",
        ]
        * 3
        + [
            lambda: f"Copy {place(one, count or 1)} {place(other, count or 1)} {count}",
            lambda: f"Fill {place(one, count or 1)} {dice.choice([third, 0, 0xFF])} {count}",
            lambda: f"SendBlock 1 {place(one, count or 1)} {count}",
        ]
    )()
    return [*lines, last]


@pytest.mark.parametrize("flags", ["", ".small", ".pure"])
@pytest.mark.parametrize(("start", "end"), [(16, 96), (16, 0x1210), (256, 0x340), (4096, 0x11200)])
@settings(max_examples=2)
@given(seed=SEEDS)
def test_memory(flags, start, end, seed):
    dice = random.Random(seed)
    data = f".data {start + 3} {dice.randbytes(50).hex()}\n.data {end - 8} {dice.randbytes(8).hex()}"
    lines = [line for _ in range(80) for line in access(dice, start, end)]
    ending = [f"ReceiveBlock 0 {end - 21}", f"SendBlock 1 {start} {end - start}", "Exit %0"]
    stdin = dice.randbytes(dice.choice([0, 1, 20, 21]))
    check(program(f"{flags}\n.memory {start} {end}\n{data}", lines + ending), stdin, every_step=end < 256)


def function(dice, number, count):
    for _ in range(4):
        if number + 1 < count and dice.random() < 0.6:
            callee = dice.randrange(number + 1, count)
            operands = " ".join(
                [dice.choice([slot(dice), "_"]), *(str(value(dice)) for _ in range(dice.randint(0, 6)))]
            )
            if dice.random() < 0.5:
                yield f"Invoke f{callee} {operands}"
            else:
                yield from (f"WordMove %1 {7 * callee}", f"InvokeSlot %1 {operands}")
        else:
            yield f"WordAdd {slot(dice)} {value(dice)}"
        yield f"Receive 0 {slot(dice)}" if dice.random() < 0.2 else f"Send 1 {value(dice)}"
    yield dice.choice(["Leave", f"Leave {value(dice)}", f"Leave {slot(dice)}"]) if number else "Exit %0"


@MACHINES
@settings(max_examples=8)
@given(seed=SEEDS, stdin=st.binary(max_size=4))
def test_calls(header, seed, stdin):
    dice = random.Random(seed)
    count = dice.randint(2, 12)
    lines = list(function(dice, 0, count))
    for number in range(1, count):
        lines += [f":f{number}", f"Enter {dice.randint(SLOTS, 6)} {7 * number}", *function(dice, number, count)]
    check(program(header, lines), stdin, every_step="memory" not in header)

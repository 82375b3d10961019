"""What is known of a word: its lowest and highest value as a signed number, and the bits that may be set."""

from collections.abc import Callable

from turingstack.ir.conditions import NEGATED
from turingstack.ir.nodes import WORD_MASK
from turingstack.tasm.table import MEMORY_LIMIT
from turingstack.tasm.word_semantics import quotient, signed

Facts = tuple[int, int, int]

LOWEST, HIGHEST = -(1 << 31), (1 << 31) - 1
ANYTHING: Facts = LOWEST, HIGHEST, WORD_MASK


def exactly(word: int) -> Facts:
    return signed(word), signed(word), word


def between(low: int, high: int, bits: int = WORD_MASK) -> Facts:
    """Bounds that do not fit in a word tell nothing. Bounds and bits sharpen each other."""
    if low < LOWEST or high > HIGHEST:
        low, high = LOWEST, HIGHEST
    if low >= 0:
        bits &= (1 << high.bit_length()) - 1
    if bits <= HIGHEST:
        return max(low, 0), min(high, bits), bits
    return low, high, bits


def of_address(offset: int) -> Facts:
    return between(signed(offset) + 1, signed(offset) + MEMORY_LIMIT)


def either(a: Facts, b: Facts) -> Facts:
    return min(a[0], b[0]), max(a[1], b[1]), a[2] | b[2]


def both(a: Facts, b: Facts) -> Facts:
    """Where the two contradict each other the code is never run, and the first will do."""
    facts = between(max(a[0], b[0]), min(a[1], b[1]), a[2] & b[2])
    return facts if facts[0] <= facts[1] else a


def _from_lowest(bits: int) -> int:
    """The lowest set bit and all above it."""
    return -(bits & -bits) & WORD_MASK


def _add(a: Facts, b: Facts) -> Facts:
    bits = a[2] | b[2]
    return between(a[0] + b[0], a[1] + b[1], _from_lowest(bits) if a[2] & b[2] else bits)


def _multiply(a: Facts, b: Facts) -> Facts:
    products = a[0] * b[0], a[0] * b[1], a[1] * b[0], a[1] * b[1]
    bits = a[2] * b[2] & WORD_MASK if b[0] == b[1] and b[2].bit_count() == 1 else _from_lowest(a[2] * b[2])
    return between(min(products), max(products), bits)


def _multiply_high(a: Facts, b: Facts) -> Facts:
    return between(0, (a[1] if a[0] >= 0 else WORD_MASK) * (b[1] if b[0] >= 0 else WORD_MASK) >> 32)


def _divide(a: Facts, b: Facts) -> Facts:
    if b[0] < 0 or b[1] == 0:
        return ANYTHING
    quotients = [quotient(dividend, divisor) for dividend in a[:2] for divisor in (max(b[0], 1), b[1])]
    return between(min(quotients), max(quotients))


def _remainder(a: Facts, b: Facts) -> Facts:
    most = max(-b[0], b[1], 1) - 1
    return between(min(max(a[0], -most), 0), max(min(a[1], most), 0))


def _remainder_unsigned(a: Facts, b: Facts) -> Facts:
    return between(0, min(a[1] if a[0] >= 0 else WORD_MASK, max(b[1] - 1, 0) if b[0] >= 0 else WORD_MASK))


def _bitwise(a: Facts, b: Facts, bits: int) -> Facts:
    """Bits that repeat the sign in both operands do so in the result."""
    limit = 1 << max(~a[0], a[1], ~b[0], b[1]).bit_length()
    return between(-limit, limit - 1, bits)


def _or(a: Facts, b: Facts) -> Facts:
    low, high, bits = _bitwise(a, b, a[2] | b[2])
    return max(a[0], b[0]) if low >= 0 else low, high, bits


def _shift_right(a: Facts, b: Facts) -> Facts:
    if b[0] != b[1]:
        return between(min(a[0], 0), max(a[1], 0))
    count = b[0] & 31
    return between(a[0] >> count, a[1] >> count, signed(a[2]) >> count & WORD_MASK)


def _shift_right_unsigned(a: Facts, b: Facts) -> Facts:
    if a[0] >= 0:
        return _shift_right(a, b)
    return between(LOWEST, HIGHEST, a[2] >> (b[0] & 31)) if b[0] == b[1] else ANYTHING


RESULTS: dict[str, Callable[[Facts, Facts], Facts]] = {
    "add": _add,
    "sub": lambda a, b: between(a[0] - b[1], a[1] - b[0], _from_lowest(a[2] | b[2])),
    "mul": _multiply,
    "mulhu": _multiply_high,
    "div": _divide,
    "divu": lambda a, b: between(0, (a[1] if a[0] >= 0 else WORD_MASK) // max(b[0], 1)),
    "rem": _remainder,
    "remu": _remainder_unsigned,
    "and": lambda a, b: _bitwise(a, b, a[2] & b[2]),
    "or": _or,
    "xor": lambda a, b: _bitwise(a, b, a[2] | b[2]),
    "shl": lambda a, b: between(LOWEST, HIGHEST, _from_lowest(a[2])),
    "shr": _shift_right,
    "shru": _shift_right_unsigned,
    "extend": lambda a, b: between(-(1 << b[0] - 1), (1 << b[0] - 1) - 1, _from_lowest(a[2])),
    "compare": lambda a, b: (0, 1, 1),
}


def _unsigned(facts: Facts) -> tuple[int, int]:
    return (facts[0] & WORD_MASK, facts[1] & WORD_MASK) if facts[0] >= 0 or facts[1] < 0 else (0, facts[2])


def verdict(condition: str, a: Facts, b: Facts) -> bool | None:
    """Whether the condition holds, if that is certain."""
    if condition in ("ne", "ge", "le", "geu", "leu"):
        opposite = verdict(NEGATED[condition], a, b)
        return None if opposite is None else not opposite
    if condition == "eq":
        if a[1] < b[0] or b[1] < a[0] or (b[0] == b[1] and b[0] & WORD_MASK & ~a[2]):
            return False
        return True if a[0] == a[1] == b[0] == b[1] else None
    less, more = (a, b) if condition[0] == "l" else (b, a)
    lower, upper = (_unsigned(less), _unsigned(more)) if condition[-1] == "u" else (less, more)
    return True if lower[1] < upper[0] else False if lower[0] >= upper[1] else None


def given(condition: str, a: Facts, b: Facts) -> Facts:
    """What is known of the left operand where the condition holds."""
    low, high, _ = b
    if condition == "eq":
        return both(a, b)
    if condition == "ne":
        return both(a, (a[0] + (a[0] == low), a[1] - (a[1] == low), WORD_MASK)) if low == high else a
    strict, is_unsigned = condition[1] == "t", condition[-1] == "u"
    if condition[0] == "l":
        return a if is_unsigned and low < 0 else both(a, (0 if is_unsigned else LOWEST, high - strict, WORD_MASK))
    return a if is_unsigned and min(a[0], low) < 0 else both(a, (low + strict, HIGHEST, WORD_MASK))

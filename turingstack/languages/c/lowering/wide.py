"""Arithmetic on 64-bit integers as pairs of words."""

from turingstack.ir import nodes as ir
from turingstack.ir.nodes import Address, Condition, Operator, Value
from turingstack.languages.c.lowering.builder import Builder, Words

BITWISE = {"&": Operator.AND, "|": Operator.OR, "^": Operator.XOR}
# For each comparison, its signed and its unsigned condition.
CONDITIONS = {
    "==": (Condition.EQUAL, Condition.EQUAL),
    "!=": (Condition.NOT_EQUAL, Condition.NOT_EQUAL),
    "<": (Condition.LESS, Condition.LESS_UNSIGNED),
    "<=": (Condition.LESS_EQUAL, Condition.LESS_EQUAL_UNSIGNED),
    ">": (Condition.GREATER, Condition.GREATER_UNSIGNED),
    ">=": (Condition.GREATER_EQUAL, Condition.GREATER_EQUAL_UNSIGNED),
}


def compute(code: Builder, operator: str, left: Words, right: Words, signed: bool) -> Words:
    match operator:
        case "+":
            low = code.add(left[0], right[0])
            carry = 0 if 0 in (left[0], right[0]) else code.compare(Condition.LESS_UNSIGNED, low, right[0])
            return low, code.add(code.add(left[1], right[1]), carry)
        case "-":
            borrow = 0 if right[0] == 0 else code.compare(Condition.LESS_UNSIGNED, left[0], right[0])
            high = code.binary(Operator.SUBTRACT, code.binary(Operator.SUBTRACT, left[1], right[1]), borrow)
            return code.binary(Operator.SUBTRACT, left[0], right[0]), high
        case "*":
            return _multiply(code, left, right)
        case "<<" | ">>":
            return _shift(code, operator, left, right[0], signed)
        case "/" | "%":
            return _divide(code, operator, left, right, signed)
    return tuple(code.binary(BITWISE[operator], one, other) for one, other in zip(left, right, strict=True))


def _power_of_two(words: Words) -> int | None:
    low, high = words
    if isinstance(low, int) and isinstance(high, int) and (low | high << 32).bit_count() == 1:
        return (low | high << 32).bit_length() - 1
    return None


def _multiply(code: Builder, left: Words, right: Words) -> Words:
    if (exponent := _power_of_two(right)) is not None:
        return _shift(code, "<<", left, exponent, False)
    high = code.binary(Operator.MULTIPLY_HIGH, left[0], right[0])
    for one_high, other_low in ((left[1], right[0]), (right[1], left[0])):
        if one_high in code.signs or one_high == ir.WORD_MASK:
            # A word of sign bits is 0 or -1, so the product of two widened `int`s needs no more multiplications.
            high = code.binary(Operator.SUBTRACT, high, code.binary(Operator.AND, one_high, other_low))
        else:
            high = code.add(high, code.binary(Operator.MULTIPLY, one_high, other_low))
    return code.binary(Operator.MULTIPLY, left[0], right[0]), high


def _shift(code: Builder, operator: str, value: Words, count: Value, signed: bool) -> Words:
    if not isinstance(count, int):
        routine = "__ashldi3" if operator == "<<" else "__ashrdi3" if signed else "__lshrdi3"
        return code.call(Address(routine), (*value, count), 2)
    low, high = value
    count %= 64
    if count == 0:
        return value
    if operator == "<<":
        if count >= 32:
            return 0, code.binary(Operator.SHIFT_LEFT, low, count - 32)
        return code.binary(Operator.SHIFT_LEFT, low, count), _straddling(code, value, 32 - count)
    right = Operator.SHIFT_RIGHT if signed else Operator.SHIFT_RIGHT_UNSIGNED
    if count >= 32:
        return code.binary(right, high, count - 32), code.sign(high) if signed else 0
    return _straddling(code, value, count), code.binary(right, high, count)


def _straddling(code: Builder, value: Words, start: int) -> Value:
    """The 32 bits from bit `start`, which is 1 to 31."""
    low = code.binary(Operator.SHIFT_RIGHT_UNSIGNED, value[0], start)
    return code.binary(Operator.OR, low, code.binary(Operator.SHIFT_LEFT, value[1], 32 - start))


def _divide(code: Builder, operator: str, left: Words, right: Words, signed: bool) -> Words:
    if not signed and (exponent := _power_of_two(right)) is not None:
        if operator == "/":
            return _shift(code, ">>", left, exponent, False)
        mask = (1 << exponent) - 1
        return compute(code, "&", left, (mask & ir.WORD_MASK, mask >> 32), False)
    if not any(isinstance(word, int) and word for word in right):
        # Tested here, so that the fault names the user's line.
        fault, sound = code.new_label("fault"), code.new_label("divide")
        branch(code, "==", right, (0, 0), False, fault, sound)
        code.start(fault)
        code.end(ir.Fail("division by zero", place=code.place))
        code.start(sound)
    routine = f"__{'' if signed else 'u'}{'div' if operator == '/' else 'mod'}di3"
    return code.call(Address(routine), left + right, 2)


def branch(code: Builder, operator: str, left: Words, right: Words, signed: bool, if_true: str, if_false: str) -> None:
    """The high words decide, unless they are equal."""
    condition, low_condition = CONDITIONS[operator][not signed], CONDITIONS[operator][1]
    if right == (0, 0) and operator in ("<", ">="):
        code.branch(condition, left[1], 0, if_true, if_false)
        return
    by_low = code.new_label("low")
    if operator in ("==", "!="):
        code.branch(Condition.EQUAL, left[1], right[1], by_low, if_false if operator == "==" else if_true)
    else:
        by_high = code.new_label("high")
        code.branch(Condition.EQUAL, left[1], right[1], by_low, by_high)
        code.start(by_high)
        code.branch(condition, left[1], right[1], if_true, if_false)
    code.start(by_low)
    code.branch(low_condition, left[0], right[0], if_true, if_false)

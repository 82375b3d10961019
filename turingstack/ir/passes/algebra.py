"""Rewrites one operation as a simpler one, given what is known of its operands.

The normal form has a literal on the right, a constant addend outermost, and left shifts as products. So `a[i + 1]` and
`a[i]` share `i * 4`, and differ by a constant, which the lowering gets almost for free.
"""

from collections.abc import Callable

from turingstack.ir.conditions import NEGATED, SWAPPED
from turingstack.ir.instructions import INSTRUCTIONS
from turingstack.ir.nodes import WORD_MASK
from turingstack.ir.passes.facts import HIGHEST
from turingstack.ir.passes.graph import DIVISIONS, NOWHERE, ZERO, Node, displaced, literal, split_sum
from turingstack.tasm.word_semantics import ARITHMETIC

# Gives a node for an operation, itself simplified.
Build = Callable[[str, Node, Node], Node]
Test = tuple[str, Node, Node]

COMMUTATIVE = frozenset(("add", "mul", "mulhu", "and", "or", "xor"))
_UNSIGNED = {"div": "divu", "rem": "remu", "shr": "shru"}


def rewritten(op: str, a: Node, b: Node, build: Build) -> Node | None:
    """None if the operation is in normal form."""
    if op in DIVISIONS and b is ZERO:
        return None
    if a.op == "constant" == b.op:
        return literal(ARITHMETIC[INSTRUCTIONS[op]](a.detail, b.detail))
    if op in COMMUTATIVE and (a.op == "constant" or (a.block is NOWHERE and b.block is not NOWHERE)):
        return build(op, b, a)
    if op in _UNSIGNED and a.facts[0] >= 0 and (op == "shr" or b.facts[0] >= 0):
        return build(_UNSIGNED[op], a, b)
    if op == "add":
        return _sum(a, b, build)
    if op == "sub":
        return _difference(a, b, build)
    if b.op == "constant":
        return _WITH_CONSTANT[op](a, b.detail, build)
    if a is b and op in ("and", "or", "xor"):
        return ZERO if op == "xor" else a
    if op in ("shl", "shr", "shru") and (count := low_bits(b, 31)) is not b:
        return build(op, a, count)
    return None


def low_bits(node: Node, mask: int) -> Node:
    """A value that has the same bits under a mask, perhaps with less work."""
    while node.op in ("and", "extend") and node.args[1].op == "constant":
        kept = node.args[1].detail if node.op == "and" else (1 << node.args[1].detail) - 1
        if mask & ~kept:
            break
        node = node.args[0]
    return node


def _constant_of(node: Node, op: str) -> int | None:
    """The right operand, if the node is this operation with a constant."""
    return node.args[1].detail if node.op == op and node.args[1].op == "constant" else None


def _sum(a: Node, b: Node, build: Build) -> Node | None:
    if b is ZERO:
        return a
    (left, first), (right, second) = split_sum(a), split_sum(b)
    if first.op == "address" == second.op:
        return None
    if right is not ZERO and first is ZERO is second:
        if a.op == "sub" and a.args[1] is b:
            return a.args[0]
        if b.op == "sub" and b.args[1] is a:
            return b.args[0]
        if b.op == "sub" and b.args[0] is ZERO:
            return build("sub", a, b.args[1])
        return build("mul", a, literal(2)) if a is b else None
    if right is ZERO and first is ZERO:
        if a.op == "sub" and a.args[0].op == "constant":
            return build("sub", displaced(b, a.args[0].detail), a.args[1])
        return None
    offset = displaced(first, second.detail) if second.op == "constant" else displaced(second, first.detail)
    return offset if left is ZERO is right else build("add", build("add", left, right), offset)


def _difference(a: Node, b: Node, build: Build) -> Node | None:
    if b.op == "constant":
        return build("add", a, literal(-b.detail))
    if a is b:
        return ZERO
    (left, first), (right, second) = split_sum(a), split_sum(b)
    if second.op == "address":
        if first.op != "address" or first.detail.base != second.detail.base:
            return None
        return build("add", build("sub", left, right), literal(first.detail.offset - second.detail.offset))
    if second is not ZERO or (first is not ZERO and left is not ZERO):
        return build("add", build("sub", left, right), displaced(first, -second.detail))
    if a.op == "add" and b in a.args:
        return a.args[a.args[0] is b]
    if b.op == "sub" and b.args[0] is a:
        return b.args[1]
    return None


def _product(a: Node, factor: int, build: Build) -> Node | None:
    if factor <= 1:
        return a if factor else ZERO
    if factor == WORD_MASK:
        return build("sub", ZERO, a)
    if (inner := _constant_of(a, "mul")) is not None:
        return build("mul", a.args[0], literal(inner * factor))
    if (addend := _constant_of(a, "add")) is not None:
        return build("add", build("mul", a.args[0], literal(factor)), literal(addend * factor))
    if (count := _constant_of(a, "shru") or _constant_of(a, "shr")) and factor == 1 << count:
        return build("and", a.args[0], literal(-factor))
    return None


def _exponent(number: int) -> int | None:
    return number.bit_length() - 1 if number.bit_count() == 1 else None


def _quotient(a: Node, divisor: int, build: Build) -> Node | None:
    if divisor <= HIGHEST and (count := _exponent(divisor)) is not None and not a.facts[2] & divisor - 1:
        return build("shr", a, literal(count))
    return None


def _quotient_unsigned(a: Node, divisor: int, build: Build) -> Node | None:
    count = _exponent(divisor)
    return None if count is None else build("shru", a, literal(count))


def _remainder_unsigned(a: Node, divisor: int, build: Build) -> Node | None:
    if a.facts[0] >= 0 and a.facts[1] < divisor:
        return a
    return None if _exponent(divisor) is None else build("and", a, literal(divisor - 1))


def _high_product(a: Node, factor: int, build: Build) -> Node | None:
    count = _exponent(factor)
    return ZERO if factor <= 1 else None if count is None else build("shru", a, literal(32 - count))


def _and(a: Node, mask: int, build: Build) -> Node | None:
    if not a.facts[2] & ~mask:
        return a
    if (inner := _constant_of(a, "and")) is not None:
        return build("and", a.args[0], literal(inner & mask))
    if a.op in ("or", "xor"):
        for kept, dropped in (a.args, a.args[::-1]):
            if not dropped.facts[2] & mask:
                return build("and", kept, literal(mask))
    if (count := _constant_of(a, "shr")) is not None and not mask >> 32 - count:
        return build("and", build("shru", *a.args), literal(mask))
    return None if (plain := low_bits(a, mask)) is a else build("and", plain, literal(mask))


def _or(a: Node, bits: int, build: Build) -> Node | None:
    if (inner := _constant_of(a, "or")) is not None:
        return build("or", a.args[0], literal(inner | bits))
    return a if not bits else literal(bits) if not a.facts[2] & ~bits else None


def _xor(a: Node, bits: int, build: Build) -> Node | None:
    if (inner := _constant_of(a, "xor")) is not None:
        return build("xor", a.args[0], literal(inner ^ bits))
    return None if bits else a


def _shift_right(op: str) -> Callable[[Node, int, Build], Node | None]:
    def rule(a: Node, count: int, build: Build) -> Node | None:
        if not 0 < count < 32:
            return build(op, a, literal(count & 31)) if count else a
        if (inner := _constant_of(a, op)) is not None:
            total = inner + count
            return ZERO if total > 31 and op == "shru" else build(op, a.args[0], literal(min(total, 31)))
        if _constant_of(a, "mul") == 1 << count:
            if op == "shr":
                return build("extend", a.args[0], literal(32 - count))
            return build("and", a.args[0], literal(WORD_MASK >> count))
        return None

    return rule


def _extend(a: Node, bits: int, build: Build) -> Node | None:
    if -(1 << bits - 1) <= a.facts[0] and a.facts[1] < 1 << bits - 1:
        return a
    return None if (plain := low_bits(a, (1 << bits) - 1)) is a else build("extend", plain, literal(bits))


_WITH_CONSTANT: dict[str, Callable[[Node, int, Build], Node | None]] = {
    "mul": _product,
    "mulhu": _high_product,
    "div": _quotient,
    "divu": _quotient_unsigned,
    "rem": lambda a, divisor, build: None,
    "remu": _remainder_unsigned,
    "and": _and,
    "or": _or,
    "xor": _xor,
    "shl": lambda a, count, build: build("mul", a, literal(1 << (count & 31))),
    "shr": _shift_right("shr"),
    "shru": _shift_right("shru"),
    "extend": _extend,
}


def _unextended(node: Node) -> Node | None:
    """The operand of a sign extension, if it has no bits but those that are extended."""
    return node.args[0] if node.op == "extend" and not node.args[0].facts[2] >> node.args[1].detail else None


def rewritten_test(condition: str, a: Node, b: Node, build: Build) -> Test | None:
    if a.block is NOWHERE and b.block is not NOWHERE:
        return SWAPPED[condition], b, a
    if b is ZERO and condition in ("gtu", "leu"):
        return "ne" if condition == "gtu" else "eq", a, b
    if a.op == "compare" and b.op == "constant" and b.detail <= 1 and condition in ("eq", "ne"):
        return a.detail if (condition == "eq") == b.detail else NEGATED[a.detail], a.args[0], a.args[1]
    if condition not in ("eq", "ne"):
        return None
    left, right = _unextended(a), _unextended(b)
    if left and right and a.args[1] is b.args[1]:
        return condition, left, right
    if b.op != "constant":
        return None
    if left and a.facts[0] <= b.facts[0] <= a.facts[1]:
        return condition, left, literal(b.detail & (1 << a.args[1].detail) - 1)
    if (addend := _constant_of(a, "add")) is not None:
        return condition, a.args[0], literal(b.detail - addend)
    if (bits := _constant_of(a, "xor")) is not None:
        return condition, a.args[0], literal(b.detail ^ bits)
    if b is not ZERO:
        is_one_bit = a.op == "and" and a.args[1] is b and b.detail.bit_count() == 1
        return (NEGATED[condition], a, ZERO) if is_one_bit else None
    if a.op in ("sub", "xor"):
        return condition, a.args[0], a.args[1]
    if (mask := _tested_bits(a)) is not None:
        return condition, build("and", a.args[0], literal(mask)), ZERO
    if (mask := _constant_of(a, "and")) and (count := _constant_of(a.args[0], "shru")):
        return condition, build("and", a.args[0].args[0], literal(mask << count)), ZERO
    return None


def _tested_bits(node: Node) -> int | None:
    """The bits of the left operand on which it depends whether the node is zero."""
    if node.op == "extend":
        return int((1 << node.args[1].detail) - 1)
    divisor = _constant_of(node, "rem")
    return divisor - 1 if divisor and divisor.bit_count() == 1 else None

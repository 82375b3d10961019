"""The values of the stack, and how they lie on the tape."""

from collections.abc import Iterable
from typing import TypeAlias

from attrs import frozen

from turingstack.machine.octets import OCTETS
from turingstack.tasm.numerals import to_decimal


@frozen
class Octet:
    byte: int


@frozen
class Word:
    bits: int


Value: TypeAlias = "int | Octet | None | tuple[Value, ...] | Word"

# Call keeps the number of the instruction to return to in this variable, which no program can name.
RETURN_VARIABLE = "#'return"


def cells(value: Value) -> list[str]:
    """The cells of one value. Arrays may be nested deeper than Python can recurse."""
    result: list[str] = []
    waiting: list[Value | str] = [value]
    while waiting:
        match waiting.pop():
            case str(punctuation):
                result.append(punctuation)
            case int(number):
                result += to_decimal(number)
            case Octet(byte):
                result.append(OCTETS[byte])
            case Word(bits):
                result += [f"#{digit}" for digit in (f"{bits:X}" if bits else "").rjust(8, ".")]
            case tuple(elements):
                opening, closing = "[]" if result else "()"
                separated = [part for element in elements for part in (";", element)][1:]
                waiting += reversed([opening, *separated, closing])
            case None:
                result.append("NULL")
    return result


def stack_cells(stack: Iterable[Value]) -> list[str]:
    """The cells to the right of the stack marker."""
    return [cell for value in stack for cell in (",", *cells(value))][1:]


def printed(cell: str) -> str:
    """What Print writes for a cell: its symbol, but for a word's cells their hex digits."""
    return "0" if cell == "#." else cell.removeprefix("#")

"""Decimal numerals of any length. `int` and `str` refuse more than 4300 digits; `Decimal` does not."""

from decimal import Decimal

_SHORT = 600  # below the lowest limit that Python can be set to


def from_decimal(text: str) -> int:
    return int(text) if len(text) < _SHORT else int(Decimal(text))


def to_decimal(number: int) -> str:
    return str(number) if number.bit_length() < _SHORT else f"{Decimal(number):f}"

"""The algebra of conditions, by their names in the IR and in TASM."""


def _both_ways(pairs: str) -> dict[str, str]:
    table = dict(pair.split(":") for pair in pairs.split())
    return table | {second: first for first, second in table.items()}


NEGATED = _both_ways("eq:ne lt:ge le:gt ltu:geu leu:gtu any:none")
SWAPPED = _both_ways("eq:eq ne:ne lt:gt le:ge ltu:gtu leu:geu")  # what holds with the operands exchanged

# Two words are equal, or one is less or greater with signs and again without: five cases, a bit for each.
_CASES = {"eq": 0b00001, "lt": 0b00110, "gt": 0b11000, "ltu": 0b01010, "gtu": 0b10100}
ALL_CASES = 0b11111
CASES = _CASES | {NEGATED[name]: ALL_CASES & ~cases for name, cases in _CASES.items()}

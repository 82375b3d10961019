"""The algebra of conditions, by their names in the IR and in TASM."""


def _both_ways(pairs: str) -> dict[str, str]:
    table = dict(pair.split(":") for pair in pairs.split())
    return table | {second: first for first, second in table.items()}


NEGATED = _both_ways("eq:ne lt:ge le:gt ltu:geu leu:gtu any:none")
SWAPPED = _both_ways("eq:eq ne:ne lt:gt le:ge ltu:gtu leu:geu")  # what holds with the operands exchanged

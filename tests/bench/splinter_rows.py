"""How a Splinter program's time grows with its input: the running sum, alone and keeping every row in a list."""

from itertools import accumulate
from time import process_time

import turingstack
from tests.folders import PROGRAMS

_RUNNING_SUM = PROGRAMS / "splinter" / "running_sum.spl"
_KEEPING_ROWS = """
int list list rows = [];
void Init() {}
void Loop(int list row) { if #rows > 0 { row[0] += rows[#rows - 1][0] }; rows[#rows] = row }
void Final() { for (int i = 0; i < #rows; i += 1) { output rows[i] } }
"""
_ROWS = (1_000, 10_000, 100_000)
_TRIES = 3


def _seconds(machine: turingstack.Machine, rows: int) -> float:
    """The least CPU time of a run that gives the right sums."""
    numbers = [row * 7919 % 2001 - 1000 for row in range(rows)]
    stdin, times = "".join(f"{number}\n" for number in numbers).encode(), []
    for _ in range(_TRIES):
        started = process_time()
        result = turingstack.run(machine, stdin=stdin)
        times.append(process_time() - started)
        assert list(map(int, result.output.split())) == list(accumulate(numbers))
    return min(times)


def measure() -> list[tuple[str, str]]:
    machines = {
        "running sum": turingstack.load(_RUNNING_SUM),
        "running sum in a growing list": turingstack.assemble(turingstack.compile(_KEEPING_ROWS, language="splinter")),
    }
    figures = []
    for name, machine in machines.items():
        for rows in _ROWS:
            seconds = _seconds(machine, rows)
            figures.append((f"Splinter {name}, {rows:,} rows", f"{seconds:.3f} s, {seconds / rows * 1e6:.0f} µs a row"))
    return figures


if __name__ == "__main__":
    for label, figure in measure():
        print(f"{label}: {figure}")

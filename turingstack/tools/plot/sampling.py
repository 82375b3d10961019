"""Keeps a bounded sample of a run whose length nobody knows beforehand.

A row is taken every `interval` steps. When there are too many, every second one goes and the interval doubles. So a
run of n steps is stopped about height * log2(n / height) times, and in between the simulator skips as it always does.
"""

from collections.abc import Sequence
from functools import cache
from itertools import count
from math import isqrt
from typing import NamedTuple

from turingstack.vm.run import Run

_WHOLE_ROW = 4  # cells a pixel, up to which every cell is read
_SAMPLES = 2  # a pixel, beyond that


class Size(NamedTuple):
    width: int
    height: int


class Bounds(NamedTuple):
    """Both ends count. None is open."""

    first: int | None = None
    last: int | None = None

    def within(self, start: int, stop: int) -> range:
        start = start if self.first is None else max(start, self.first)
        return range(start, max(start, stop if self.last is None else min(stop, self.last + 1)))


EVERYTHING = Bounds()


class Strip(NamedTuple):
    """One tape at one step."""

    cells: range  # those that were read; each stands for the cells up to the next
    symbols: Sequence[int]
    head: int


class Row(NamedTuple):
    step: int
    state: int
    strips: tuple[Strip, ...]


class Sampler:
    """Make it at step 0, call `advance` until the run ends, and then take `rows`."""

    def __init__(self, run: Run, size: Size, first_step: int = 0, cells: Bounds = EVERYTHING) -> None:
        self._run, self._size, self._cells = run, size, cells
        self._rows: list[Row] = []
        self._first, self._interval = first_step, 1
        self._catch_up()

    def advance(self) -> None:
        self._run.advance(self._due() - self._run.engine.steps)
        self._catch_up()

    def rows(self) -> list[Row]:
        """Evenly spaced, but for the last, which is the run's end. There is none if that came before the first step."""
        self._catch_up()
        steps = self._run.engine.steps
        return self._rows + [self._row(steps)] if self._rows and self._rows[-1].step != steps else self._rows

    def _due(self) -> int:
        return self._first + len(self._rows) * self._interval

    def _catch_up(self) -> None:
        steps = self._run.engine.steps
        while steps - self._first >= 2 * self._size.height * self._interval:
            del self._rows[1::2]
            self._interval *= 2
        while (due := self._due()) <= steps:
            self._rows.append(self._row(due))

    def _row(self, step: int) -> Row:
        engine = self._run.engine
        (start, stop), head = engine.visited(), engine.head
        if late := engine.steps - step:  # an endless scan was crossed at once; it changed no cell
            head += late if head == start else -late
        cells = self._cells.within(start, stop)
        cells = cells[:: _stride(cells.stop - cells.start, self._size.width)]
        return Row(step, engine.state, (Strip(cells, engine.cells(cells.start, cells.stop, cells.step), head),))


def _stride(cells: int, pixels: int) -> int:
    """A prime, so that a tape with a short period does not show as one of its symbols alone."""
    return 1 if cells <= _WHOLE_ROW * pixels else _prime_from(max(5, cells // (_SAMPLES * pixels)))


@cache
def _prime_from(least: int) -> int:
    most_tried = min(isqrt(2 * least), 100)
    return next(n for n in count(least) if all(n % divisor for divisor in range(2, most_tried + 1)))

"""Source text and positions in it."""

import re
from bisect import bisect_right
from collections.abc import Iterator
from functools import cached_property
from itertools import accumulate

from attrs import field, frozen


@frozen(eq=False)
class Source:
    """A decoded text whose lines end in `\\n` alone, and the name that messages give it."""

    name: str
    text: str = field(repr=False)

    @cached_property
    def _line_starts(self) -> list[int]:
        return list(accumulate((len(line) + 1 for line in self.text.split("\n")[:-1]), initial=0))

    def position(self, offset: int) -> tuple[int, int]:
        """The line and column of a character, both counted from 1."""
        line = bisect_right(self._line_starts, offset)
        return line, offset - self._line_starts[line - 1] + 1

    def line(self, number: int) -> str:
        span = self.line_span(number)
        return self.text[span.start : span.end]

    def lines(self) -> Iterator[tuple[str, "Span"]]:
        """Each line that holds more than whitespace, with the span of what it holds."""
        return ((line[0], Span(self, *line.span())) for line in re.finditer(r"\S.*", self.text))

    def line_span(self, number: int) -> "Span":
        start = self._line_starts[min(max(number, 1), len(self._line_starts)) - 1]
        end = self.text.find("\n", start)
        return Span(self, start, len(self.text) if end < 0 else end)


@frozen
class Span:
    """The characters from `start` up to `end` of a source."""

    source: Source
    start: int
    end: int

    @property
    def place(self) -> "Place":
        return Place(self.source.name, self.source.position(self.start)[0])


@frozen(cache_hash=True)
class Place:
    """A line of a file: what is kept of a span once the text itself is gone."""

    file: str
    line: int

"""The state names of a `.tur` file, decoded a block at a time when they are asked for."""

from bisect import bisect_right
from collections.abc import Iterator, Sequence
from functools import cached_property
from itertools import accumulate, chain, pairwise
from typing import overload

_BLOCK_BYTES = 1 << 14


class StateNames(Sequence[str]):
    """`data` is valid UTF-8: `count` names, each with its NUL."""

    def __init__(self, data: bytes, count: int) -> None:
        self._data = data
        self._count = count
        self._decoded: dict[int, list[str]] = {}

    def __len__(self) -> int:
        return self._count

    @overload
    def __getitem__(self, index: int) -> str: ...

    @overload
    def __getitem__(self, index: slice) -> list[str]: ...

    def __getitem__(self, index: int | slice) -> str | list[str]:
        if isinstance(index, slice):
            return list(self)[index]
        state = range(self._count)[index]
        block = bisect_right(self._first_states, state) - 1
        if block not in self._decoded:
            self._decoded[block] = self._decode(block)
        return self._decoded[block][state - self._first_states[block]]

    def __iter__(self) -> Iterator[str]:
        return chain.from_iterable(map(self._decode, range(len(self._offsets) - 1)))

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Sequence) and list(self) == list(other)

    @cached_property
    def _offsets(self) -> list[int]:
        offsets = [0]
        while offsets[-1] < len(self._data):
            offsets.append(self._data.find(0, offsets[-1] + _BLOCK_BYTES) + 1 or len(self._data))
        return offsets

    @cached_property
    def _first_states(self) -> list[int]:
        return list(accumulate((self._data.count(0, *block) for block in pairwise(self._offsets)), initial=0))

    def _decode(self, block: int) -> list[str]:
        return self._data[self._offsets[block] : self._offsets[block + 1] - 1].decode().split("\0")


def read_names(data: bytes, offset: int, count: int) -> tuple[StateNames, int]:
    """The names and the offset after them. Raises `ValueError(cause, offset)`."""
    surplus = data.count(0, offset) - count
    if surplus < 0:
        raise ValueError(f"the file ends after {count + surplus:,} of {count:,} state names", len(data))
    end = len(data)
    for _ in range(surplus + 1):
        end = data.rfind(0, offset, end)
    names = data[offset : end + 1]
    if not names.isascii():
        try:
            names.decode()
        except UnicodeDecodeError as error:
            raise ValueError("a state name is not valid UTF-8", offset + error.start) from None
    return StateNames(names, count), end + 1

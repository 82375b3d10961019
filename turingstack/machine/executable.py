"""What a `.tur` file holds: rules, and the metadata that tells the host what its states mean."""

import re
from collections.abc import Callable
from enum import IntEnum
from typing import TYPE_CHECKING

from attrs import field, frozen

from turingstack.machine.notation import Notation
from turingstack.machine.table import RuleTable
from turingstack.source.text import Place

if TYPE_CHECKING:
    from turingstack.machine.debug import DebugInfo


class Channel(IntEnum):
    INPUT = 0
    OUTPUT = 1
    ERROR = 2
    HOST = 3


@frozen
class Port:
    """When a rule enters `state`, the host takes a byte from the cells at the head, or puts one there.

    With 256 `digits` a byte is the head's cell. With 16 it is two cells: the low digit under the head and the high
    one to its left. A symbol that is no digit is taken as 0. At the end of input the head's cell becomes `end`.
    """

    state: int
    channel: Channel
    sends: bool
    digits: tuple[str, ...]
    end: str = ""


@frozen
class Fault:
    """Halting in `state` is a fault."""

    state: int
    cause: str
    place: Place | None = None


@frozen
class Executable:
    table: RuleTable
    ports: tuple[Port, ...] = ()
    faults: tuple[Fault, ...] = ()
    is_process: bool = False  # built from C or Splinter: it ends in a state named `exit_N`
    pure: bool = False  # a process whose input and output are its first and last tape
    _debug: "DebugInfo | Callable[[], DebugInfo | None] | None" = field(default=None, eq=False, repr=False)
    accepting: frozenset[int] | None = None  # halting in any other state rejects; None where there is no verdict
    notation: Notation | None = None  # of a machine that was written by hand in a language with its own

    @property
    def debug(self) -> "DebugInfo | None":
        """Read from a file's section only when it is asked for."""
        return self._debug() if callable(self._debug) else self._debug


def exit_status(state_name: str) -> int | None:
    """N for the state `exit_N`."""
    match = re.fullmatch(r"exit_([0-9]{1,10})", state_name)
    return int(match[1]) if match else None


def names_a_fault(state_name: str) -> bool:
    return state_name.startswith("fault")

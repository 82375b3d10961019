"""A parsed TASM program."""

from typing import Any

from attrs import Factory, define, frozen

from turingstack.machine.debug import VariableInfo
from turingstack.source.text import Place, Source


@frozen
class Slot:
    number: int


@frozen
class Target:
    """Where a jump goes. The label is kept for printing; it is empty where a distance was written."""

    index: int
    label: str = ""


@frozen
class Instruction:
    name: str  # a key of OPCODES
    operands: tuple[Any, ...] = ()  # as the opcode's kinds say
    line: int = 0  # in the TASM text
    origin: Place | None = None  # the line that it was compiled from, by `.line`
    function: str = ""  # by `.function`


@frozen
class Memory:
    """`.memory START END`: the addresses that exist at first, all zero but for the `.data` lines."""

    start: int  # 16, 256 or 4096; an address below it is a null pointer
    end: int
    data: tuple[tuple[int, bytes], ...] = ()


@define
class Program:
    instructions: list[Instruction]
    labels: dict[str, int] = Factory(dict)
    source: Source | None = None  # the text that it was parsed from
    memory: Memory | None = None
    is_process: bool = False  # `.process`: the initial tape is standard input, not a stack; it ends by `Exit`
    pure: bool = False  # `.pure`: a process whose input and output stay on the tape
    small: bool = False  # `.small`: few rules matter more than few steps
    variables: list[VariableInfo] = Factory(list)  # by `.variable`
    sources: dict[str, str] = Factory(dict)  # by `.source`: the text of the files that `.line` names

    @property
    def has_frames(self) -> bool:
        return bool(self.instructions) and self.instructions[0].name == "Enter"

    def place_of(self, instruction: Instruction) -> Place | None:
        """The line that a fault names: in the source that it was compiled from, or else in the TASM."""
        return instruction.origin or (Place(self.source.name, instruction.line) if self.source else None)

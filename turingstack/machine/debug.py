"""What ties a compiled machine's states to its TASM and its source. The simulator never reads it."""

from attrs import frozen

from turingstack.source.text import Place


@frozen
class InstructionInfo:
    state: int | None  # entered each time the instruction begins; None if it takes no steps or is never reached
    name: str
    line: int  # in the TASM text
    origin: Place | None
    function: str


@frozen
class VariableInfo:
    """A source variable: in frame slots (low word first), at an address, or at an offset from a slot's value."""

    name: str
    type_name: str
    shape: str  # as in `ir.nodes.Variable`
    slots: tuple[int, ...] = ()
    address: int | None = None  # with one slot: the offset
    live: tuple[tuple[int, int], ...] = ()  # half-open ranges of instruction numbers; none for a global


@frozen
class DebugInfo:
    tasm_name: str
    tasm: str
    instructions: tuple[InstructionInfo, ...]
    variables: tuple[VariableInfo, ...] = ()
    sources: tuple[tuple[str, str], ...] = ()  # name and text
    # The calling instruction, by the return number in a frame's header; None where one builtin calls another.
    callers: tuple[int | None, ...] = ()
    memory_start: int = 0

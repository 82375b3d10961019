"""Links `runtime.ir`, which gives programs a heap and a stack."""

from functools import cache
from pathlib import Path

from turingstack.ir import nodes as ir

HEAP = ".heap"
ALLOCATE = ir.Address(".heap.allocate")
STACK_TOP = ir.Address(".stack.top")
STACK_PUSH = ir.Address(".stack.push")
STACK_ALLOCATE = ir.Address(".stack.allocate")
STACK_ALIGNMENT = 16


def is_runtime_name(base: str | ir.Buffer) -> bool:
    return isinstance(base, str) and base.startswith((".heap.", ".stack."))


@cache
def runtime() -> ir.Module:
    from turingstack.ir.parser import parse_module  # most programs never need it

    return parse_module(Path(__file__).with_suffix(".ir").read_text(encoding="ascii"), "runtime.ir")

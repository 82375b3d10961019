"""The optimiser."""

from typing import Literal

from turingstack.ir import nodes as ir


def optimize(module: ir.Module, level: Literal["0", "2", "s"]) -> ir.Module:
    return module

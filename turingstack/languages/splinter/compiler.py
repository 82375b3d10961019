"""From a Splinter source to the IR."""

from collections.abc import Sequence

from turingstack.ir import nodes as ir
from turingstack.languages.splinter.checker import check
from turingstack.languages.splinter.lowering.program import lower_program
from turingstack.languages.splinter.parser import parse
from turingstack.source.text import Source


def compile_splinter(sources: Sequence[Source], **options: object) -> ir.Module:
    """No option matters: Splinter has no preprocessor, and every program can be pure."""
    (source,) = sources
    module = lower_program(check(parse(source), source))
    module.sources[source.name] = source.text
    return module

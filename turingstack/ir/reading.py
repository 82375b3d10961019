"""A module in its text form as a source like any other: here a failed verification is the user's to mend."""

from collections.abc import Sequence

from turingstack.ir.nodes import Module
from turingstack.ir.parser import parse_module
from turingstack.ir.verifier import MalformedModuleError, verify
from turingstack.source.errors import TuringError, about_file
from turingstack.source.text import Source


def read_ir(sources: Sequence[Source], **options: object) -> Module:
    module = parse_module(sources[0].text, sources[0].name)
    try:
        verify(module)
    except MalformedModuleError as problems:
        raise TuringError("\n".join(about_file(sources[0].name, line) for line in str(problems).split("\n"))) from None
    return module

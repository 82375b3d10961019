import gc
import sys

import pytest

from turingstack.source.depth import with_deep_stack
from turingstack.source.errors import TuringError


def descend(levels):
    return levels and 1 + descend(levels - 1)


def test_deep_recursion_works_and_the_settings_come_back():
    before = sys.getrecursionlimit(), gc.isenabled()
    assert with_deep_stack("f", lambda: (descend(50_000), gc.isenabled())) == (50_000, False)
    assert (sys.getrecursionlimit(), gc.isenabled()) == before


def test_endless_recursion_is_an_error_about_the_file():
    with pytest.raises(TuringError, match="f: error: the source is nested too deeply"):
        with_deep_stack("f", lambda: descend(-1))

"""A short, seeded walk over each target. It needs no atheris."""

from itertools import islice
from random import Random

import pytest

from tests.fuzz.targets import TARGETS

_INPUTS = 200
_FEWER_INPUTS = {"c": 100, "c-types": 100, "splinter": 150, "tur": 100, "kernel": 100, "multitape": 100, "tape": 100}


@pytest.mark.parametrize("name", TARGETS)
def test_an_input_is_used_or_refused(name):
    target, used = TARGETS[name], []

    def attempt(data):
        try:
            used.append(target.check(data))
        except Exception as error:
            error.add_note(f"the input: {data!r}")
            raise
        return used[-1]

    list(islice(target.walk(Random(name), attempt), _FEWER_INPUTS.get(name, _INPUTS)))
    assert used.count(True) >= 5, "too few inputs get past the reader to try what lies behind it"

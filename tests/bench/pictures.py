"""`turing plot` and `turing profile` beside `turing vm`, as whole processes, on a run of over 10^12 steps."""

import json
from pathlib import Path
from tempfile import TemporaryDirectory

from tests.bench.processes import TURING, output_of, race
from tests.folders import PROGRAMS


def measure() -> list[tuple[str, str]]:
    with TemporaryDirectory() as folder:
        code = Path(folder, "sieve.tur")
        output_of(TURING, "build", PROGRAMS / "c" / "sieve.c", "-DN=1000000", "-o", code)
        steps = json.loads(output_of(TURING, "vm", code, "--json"))["steps"]
        assert steps > 10**12
        (run, _), (plot, _), (profile, counts) = race(
            [TURING, "vm", code], [TURING, "plot", code], [TURING, "profile", code, "--json"]
        )
    assert sum(row["steps"] for row in json.loads(counts)["lines"]) == steps
    return [
        (f"the sieve to a million, {steps:.2e} steps", f"{run:.2f} s"),
        ("with turing plot", f"{plot:.2f} s; {plot / run:.2f} times"),
        ("with turing profile", f"{profile:.2f} s; {profile / run:.2f} times"),
    ]

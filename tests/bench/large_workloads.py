"""`turing vm` on five long-running C programs, beside the same programs on CPython."""

import json
from pathlib import Path
from statistics import geometric_mean
from tempfile import TemporaryDirectory
from time import perf_counter

import turingstack
from tests.bench.processes import PYTHON, TURING, output_of, race
from tests.folders import PROGRAMS

_WORKLOADS = {
    "fib": (29, 514229),
    "sieve": (1_000_000, 78498),
    "sort": (2000, 22053),
    "queens": (9, 352),
    "collatz": (20_000, 278),
}
_TWINS = Path(__file__).with_name("python_twins.py")
_PLAIN_SAMPLE_STEPS = 10**9


def _seconds_a_plain_step(code: Path) -> float:
    machine, started = turingstack.load(code), perf_counter()
    steps = turingstack.run(machine, engine="plain", max_steps=_PLAIN_SAMPLE_STEPS).steps
    return (perf_counter() - started) / steps


def measure() -> list[tuple[str, str]]:
    figures, ratios, sieve = [], [], ""
    with TemporaryDirectory() as folder:
        for name, (size, expected) in _WORKLOADS.items():
            code = Path(folder, f"{name}.tur")
            output_of(TURING, "build", PROGRAMS / "c" / f"{name}.c", f"-DN={size}", "-o", code)
            (ours, output), (python, twin_output) = race([TURING, "vm", code], [PYTHON, _TWINS, name, size])
            assert int(output) == int(twin_output) == expected
            steps = json.loads(output_of(TURING, "vm", code, "--json"))["steps"]
            ratios.append(ours / python)
            figures.append(
                (name, f"{ours:.2f} s for {steps:.2e} steps; CPython {python:.3f} s; {ratios[-1]:.1f} times")
            )
            if name == "sieve":
                plain = steps * _seconds_a_plain_step(code)
                sieve = f"{plain:,.0f} s at the rate of its first 10^9 steps; {plain / ours:,.0f} times as long"
    figures.append(("time over CPython's, geometric mean", f"{geometric_mean(ratios):.1f}"))
    return [*figures, ("sieve on the plain engine", sieve)]

"""Steps and rules of six small C programs, beside those of ELVM."""

from statistics import geometric_mean

import turingstack
from tests.folders import PROGRAMS

# Output, then steps and rules of the same algorithm and size through ELVM (shinh/elvm at 2b315d31, with 8cc).
_WORKLOADS = {
    "hello": ("Hello, Turing!", 26_831_744, 60_727),
    "fib": ("144", 2_294_682_819, 692_672),
    "sieve": ("46", 19_580_068_682, 981_793),
    "sort": ("31084", 24_397_121_938, 1_469_530),
    "queens": ("10", 4_809_509_590, 1_078_086),
    "collatz": ("19", 6_315_001_179, 1_168_918),
}


def _steps_and_rules(name: str, level: str, expected: str) -> tuple[int, int]:
    machine = turingstack.load(PROGRAMS / "c" / f"{name}.c", level=level)
    result = turingstack.run(machine)
    assert result.output.decode() == expected + "\n"
    return result.steps, machine.rule_count


def measure() -> list[tuple[str, str]]:
    figures, step_ratios, rule_ratios = [], [], []
    for name, (expected, elvm_steps, elvm_rules) in _WORKLOADS.items():
        steps, rules = _steps_and_rules(name, "2", expected)
        _, few_rules = _steps_and_rules(name, "s", expected)
        step_ratios.append(elvm_steps / steps)
        rule_ratios.append(elvm_rules / few_rules)
        ours = f"{steps:>9,} steps, {rules:>6,} rules ({few_rules:>6,} at -Os)"
        figures.append((name, f"{ours}; ELVM {elvm_steps:>14,} steps, {elvm_rules:>9,} rules"))
    figures.append(("fewer steps, geometric mean", f"{geometric_mean(step_ratios):,.0f} times"))
    figures.append(("fewer rules at -Os, geometric mean", f"{geometric_mean(rule_ratios):,.0f} times"))
    return figures

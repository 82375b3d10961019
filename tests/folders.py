"""Where the checkout keeps what tests and benchmarks read."""

from pathlib import Path

ROOT = Path(__file__).parents[1]
PROGRAMS = ROOT / "programs"

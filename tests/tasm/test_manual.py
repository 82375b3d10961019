import re
from pathlib import Path

from turingstack.tasm.table import OPCODES


def test_every_instruction_has_a_row_in_the_manual():
    manual = (Path(__file__).parents[2] / "docs" / "tasm.md").read_text(encoding="utf-8")
    first_columns = " ".join(re.findall(r"^\| (`.*?) \|", manual, re.MULTILINE))
    assert set(OPCODES) <= set(re.findall(r"`(\w+)`", first_columns))

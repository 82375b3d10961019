import re

from tests.folders import ROOT
from turingstack.tasm.table import OPCODES


def test_every_instruction_has_a_row_in_the_manual():
    manual = (ROOT / "docs" / "tasm.md").read_text(encoding="utf-8")
    first_columns = " ".join(re.findall(r"^\| (`.*?) \|", manual, re.MULTILINE))
    assert set(OPCODES) <= set(re.findall(r"`(\w+)`", first_columns))

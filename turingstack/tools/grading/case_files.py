"""Reading a case file of either kind."""

import os
import re

from turingstack.source.errors import TuringError, Warn, about_file, ignore_warning
from turingstack.source.reading import FilePath, decode_source, read_bytes
from turingstack.tools.grading.cases import Case, cases_of
from turingstack.tools.grading.csv_cases import csv_records

MAX_CASE_FILE_BYTES = 16 << 20

_WORKBOOKS = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0")
_LOOKS_LIKE_YAML = r"""(?m)^[ \t]*(?:cases[ \t]*:|[-\[][ \t{"']*\w+["']?:)"""


def read_cases(path: FilePath, *, inputs_only: bool = False, warn: Warn = ignore_warning) -> list[Case]:
    """With `inputs_only`, a case need not expect anything."""
    data = read_bytes(path)
    if data.startswith(_WORKBOOKS):
        raise TuringError(about_file(path, "this is a workbook; save the sheet as CSV"))
    if len(data) > MAX_CASE_FILE_BYTES:
        raise TuringError(about_file(path, f"a case file has at most {MAX_CASE_FILE_BYTES:,} bytes"))
    source = decode_source(str(path), data)
    extension = os.path.splitext(path)[1].lower()
    if extension in (".yaml", ".yml", ".json") or (
        extension not in (".csv", ".tsv") and re.search(_LOOKS_LIKE_YAML, source.text)
    ):
        from turingstack.tools.grading.yaml_cases import yaml_records

        records = yaml_records(source)
    else:
        records = csv_records(source, warn)
    if not records:
        raise TuringError(about_file(path, "there are no cases in this file"))
    return cases_of(records, inputs_only)

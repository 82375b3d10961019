import io
import shutil
from pathlib import Path
from typing import NamedTuple

import pytest

from turingstack.cli import main


class Ended(NamedTuple):
    status: int
    out: str
    err: str


@pytest.fixture
def turing(tmp_path, monkeypatch, capsys):
    """Runs the command in a directory that holds a copy of the example machines and C programs."""
    for folder in ("machines", "c"):
        shutil.copytree(Path(__file__).parents[2] / "programs" / folder, tmp_path, dirs_exist_ok=True)
    monkeypatch.chdir(tmp_path)

    def invoke(*arguments, stdin=b""):
        monkeypatch.setattr("sys.stdin", io.TextIOWrapper(io.BytesIO(stdin)))
        return Ended(main(arguments), *capsys.readouterr())

    return invoke

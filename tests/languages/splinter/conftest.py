import io

import pytest

from turingstack.cli import main


@pytest.fixture
def turing(tmp_path, monkeypatch, capsys):
    """Runs the command in an empty directory, and gives its status, output and errors."""
    monkeypatch.chdir(tmp_path)

    def invoke(*arguments, stdin=""):
        monkeypatch.setattr("sys.stdin", io.TextIOWrapper(io.BytesIO(stdin.encode())))
        return main([str(argument) for argument in arguments]), *capsys.readouterr()

    return invoke

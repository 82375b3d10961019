"""A fault names its cause and the line of the user's program."""

import pytest

from turingstack.cli import main

pytest.importorskip("turingstack.vm.kernel")

START = """\
int getchar(void); unsigned strlen(const char *);
struct person { char name[50]; int age; } everyone[2];
int main(void) {
    int zero = getchar() + 1;
    struct person *nobody = zero ? everyone : 0;
"""


@pytest.fixture
def fault_of(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)

    def run(text, *options):
        (tmp_path / "main.c").write_text(text)
        assert main(["run", "main.c", "--word", "", *options]) == 125
        return capsys.readouterr().err

    return run


@pytest.mark.parametrize("level", ["-O0", "-O2"])
@pytest.mark.parametrize(
    ("statement", "cause"),
    [
        ("zero = 7 / zero;", "division by zero"),
        ("zero = 7u % zero;", "division by zero"),
        ("zero = 7LL / zero;", "division by zero"),
        ("zero = nobody->name[0];", "null pointer"),
        ("nobody->age = 1;", "null pointer"),
        ("zero = ((int (*)(void))nobody)();", "call through a null pointer"),
        ("everyone[1] = *nobody;", "null pointer"),
        ("if (!zero) __builtin_trap();", "trap"),
    ],
)
def test_in_the_program(fault_of, statement, cause, level):
    heading, line, caret = fault_of(
        f"{START}    {statement}\n    return zero + everyone[1].age;\n}}\n", level
    ).splitlines()
    assert heading.startswith(f"main.c:6:5: error: {cause}")
    assert (line, caret) == (f"    {statement}", "    ^")


@pytest.mark.parametrize("level", ["-O0", "-O2"])
def test_in_the_library(fault_of, level):
    told = fault_of(START + "    zero = strlen(nobody->name);\n    return zero;\n}\n", level)
    assert told.startswith("main.c:6:5: error: null pointer")


def test_in_a_function_of_a_header(fault_of, tmp_path):
    (tmp_path / "ratio.h").write_text("static int ratio(int a, int b) {\n    return a / b;\n}\n")
    told = fault_of('#include "ratio.h"\n' + START + "    return ratio(1, zero);\n}\n")
    assert told.startswith("ratio.h:2:5: error: division by zero")

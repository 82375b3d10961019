"""The commands, from C and TASM down to the tape."""

import json
from pathlib import Path

import pytest

from tests.folders import PROGRAMS

pytest.importorskip("turingstack.vm.kernel")

OUTPUTS = {"hello": "Hello, Turing!", "fib": "144", "sieve": "46", "sort": "31084", "queens": "10", "collatz": "19"}


@pytest.mark.parametrize("name", OUTPUTS)
def test_the_example_programs(turing, name):
    assert turing("run", f"{name}.c") == (0, OUTPUTS[name] + "\n", "")


def test_no_example_program_goes_untested():
    tests = "".join(path.read_text(encoding="utf-8") for path in Path(__file__).parents[1].rglob("test_*.py"))
    examples = (PROGRAMS / "c").glob("*.c")
    assert [path.name for path in examples if path.stem not in OUTPUTS and path.name not in tests] == []


@pytest.mark.parametrize("flags", [(), ("--pure",), ("--strip", "-Os"), ("--pure", "--strip", "-O0")])
def test_input_output_and_exit_status(turing, flags):
    assert turing("build", "binary.c", *flags) == (0, "", "")
    assert turing("vm", "binary.tur", "1", "0", "1") == (0, "5\n", "")
    assert turing("vm", "binary.tur", stdin=b"1100\n") == (0, "12\n", "")
    result = json.loads(turing("vm", "binary.tur", "--word", "1" * 32, "--json").out)
    assert [result[key] for key in ("status", "state", "output", "exit_code")] == ["halted", "exit_1", "too large\n", 1]


def test_a_pure_program_leaves_only_its_output(turing):
    result = json.loads(turing("run", "reverse.c", "--pure", "--word", "ab", "--json").out)
    assert (result["tape"], result["state"]) == (["0d98", "0d97", "0d10"], "exit_0")


@pytest.mark.parametrize("flags", [(), ("--pure",)])
def test_asm_gives_the_rules_that_build_gives(turing, flags):
    turing("build", "fib.c", "--emit", "tasm", "-DN=5", *flags)
    turing("asm", "fib.tasm", "-o", "by_asm.tur")
    turing("build", "fib.c", "-DN=5", *flags)
    assert Path("by_asm.tur").read_bytes() == Path("fib.tur").read_bytes()
    assert turing("vm", "fib.tur", "--word", "").out == "5\n"


def test_emitted_ir_runs(turing):
    turing("build", "hello.c", "--emit", "ir")
    assert turing("run", "hello.ir").out == "Hello, Turing!\n"


def test_several_files_and_include_directories(turing):
    Path("include").mkdir()
    Path("include/seven.h").write_text("int seven(void);")
    Path("a.c").write_text("#include <seven.h>\nint main(void) { return seven(); }")
    Path("b.c").write_text("int seven(void) { return 7; }")
    turing("build", "a.c", "b.c", "-Iinclude")
    assert turing("vm", "a.tur") == (7, "", "")


def test_run_says_how_to_build_several_files(turing):
    status, _, errors = turing("run", "fib.c", "sort.c")
    assert status == 1 and "give several C files to 'turing build'" in errors


def test_tasm_ends_with_its_tape(turing):
    Path("add.tasm").write_text("PushInt 4\nAdd\n")
    assert json.loads(turing("run", "add.tasm", "1", "0", "1", "--json").out)["tape"] == ["*", "1", "0", "5"]


def test_a_fault_shows_its_line(turing):
    Path("f.tasm").write_text("PushInt 4\n  Add\n")
    turing("asm", "f.tasm")
    ended = turing("vm", "f.tur")
    assert (ended.status, ended.err) == (125, "f.tasm:2:3: error: missing operand\n  Add\n  ^\n")

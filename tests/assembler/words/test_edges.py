"""Faults, growth, and frames under the book's stack."""

import pytest

from tests.assembler.words.lockstep import check
from turingstack import assemble, run
from turingstack.tasm.causes import Cause
from turingstack.tasm.values import Word

pytest.importorskip("turingstack.vm.kernel")


@pytest.mark.parametrize("flags", ["", ".small"])
@pytest.mark.parametrize(("start", "end"), [(16, 64), (256, 512), (4096, 4608)])
@pytest.mark.parametrize(
    "use", ["Fetch 4 %1 {}", "Store 4 {} %1", "Store 2 {} 1", "Copy {} START 4", "Copy START {} 4", "Fill {} 0 4"]
)
def test_a_bad_address_is_a_fault_of_its_line(flags, start, end, use):
    header = f".process\n{flags}\n.memory {start} {end}\nEnter 2\nWordMove %1 -1\n"
    use = use.replace("START", str(start))
    for address, cause in [(0, Cause.NULL_POINTER), (start - 5, Cause.NULL_POINTER)] + [
        (address, Cause.ADDRESS_OUT_OF_RANGE) for address in (end - 1, end + 0x30, 0xFFFFFFF0)
    ]:
        operand = address if address in (0, end + 0x30) and not flags else "%0"
        text = f"{header}WordMove %0 {address}\n{use.format(operand)}\nExit 0"
        assert check(text, every_step=False).cause == cause


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("WordDivide %0 %1", Cause.DIVISION_BY_ZERO),
        ("WordRemainderUnsigned %0 0", Cause.DIVISION_BY_ZERO),
        ("InvokeSlot %0 _ 1", Cause.NO_SUCH_FUNCTION),
        ("Fill 30 0x12 9", Cause.ADDRESS_OUT_OF_RANGE),
        ("Copy 16 17 -1", Cause.ADDRESS_OUT_OF_RANGE),
        ("ReceiveBlock 0 30", Cause.ADDRESS_OUT_OF_RANGE),
        ('Fail "gave up"', "gave up"),
        ("PopSlot %0", Cause.MISSING_OPERAND),
        ("PushInt 1\nPopSlot %0", Cause.NOT_A_WORD),
    ],
)
def test_other_faults(line, cause):
    assert check(f".process\n.memory 16 32\nEnter 2\n{line}\nExit 0", b"abc").cause == cause


@pytest.mark.parametrize(("start", "end"), [(16, 256), (256, 256), (4096, 4096), (4096, 0xFE00)])
def test_memory_grows_past_every_carry(start, end):
    text = f""".process\n.memory {start} {end}\nEnter 2\nWordMove %0 {end}
        :page\nGrow\nStore 4 %0 %0\nWordAdd %0 256\nBranch ltu %0 0x11200 page\nFetch 4 %1 0x11100\nExit %1"""
    assert check(text, every_step=False).frames[0].slots == [0x11200, 0x11100]


def test_the_stack_lies_on_the_frame():
    text = """Enter 2\nPushInt 3\nAdd\nPushWord 0x1F\nPopSlot %0\nInvoke twice %1 %0\nPushSlot %1\nSend 1 65\nLeave
        :twice\nEnter 1\nPushSlot %0\nDuplicate\nPop\nWordAdd %0 %0\nPushInt 2
        :again\nWordAdd %0 1\nPushInt -1\nAdd\nJumpPositive again\nLeave %0"""
    assert check(text, stack=[None, 39]).stack == [None, 42, Word(0x40)]


def test_a_frame_may_be_empty():
    assert check("Enter 0\nPushInt 1\nInvoke f _\nHalt\n:f\nEnter 0\nLeave 7").stack == [1]


def test_an_empty_loop_runs_until_the_limit():
    assert run(assemble(".process\nEnter 0\n:a\nGoto b\n:b\nGoto a"), max_steps=1000).status == "limit"


def test_a_pure_process_reads_characters_and_octets():
    text = ".process\n.pure\nEnter 1\n:a\nReceive 0 %0\nBranch lt %0 0 b\nSend 1 %0\nGoto a\n:b\nExit %0"
    result = run(assemble(text), ["*", "0d200", "#", "0d0"])
    assert (result.tape, result.state) == (["0d42", "0d200", "0d35", "0d0"], "exit_255")

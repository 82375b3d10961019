from contextlib import suppress

import pytest
from attrs import evolve
from hypothesis import given, settings
from hypothesis import strategies as st

from tests.folders import PROGRAMS
from turingstack import pipeline
from turingstack.formats import codec, tur
from turingstack.machine.debug import DebugInfo, InstructionInfo, VariableInfo
from turingstack.machine.executable import Channel, Executable, Fault, Port
from turingstack.machine.notation import Notation
from turingstack.machine.shrinking import stripped
from turingstack.machine.table import LEFT, RIGHT, table_of
from turingstack.source.errors import MachineCodeError, SourceError
from turingstack.source.text import Place

BOOK = bytes.fromhex(
    "54 55 52 49 4E 47 09 00 31 00 30 00 01 01 00 30 00 31 00 00 00 00"
    "00 00 01 02 02 31 00 00 01 02 01 30 00 30 00 01 01 01 31 00 31 00"
    "01 01 01 41 00 41 00 01 01 01 00 41 00 00 00 00 41 00 41 00 00 00"
)
NAMES = b"\0start\0go_to_end\0done\0"
DEBUG = DebugInfo(
    "a.tasm",
    "Pop\n",
    (InstructionInfo(1, "Pop", 1, Place("é.c", 3), "main"), InstructionInfo(None, "Halt", 2, None, "")),
    (VariableInfo("x", "int", "i32", (1, 2), 4, ((0, 1),)),),
    (("é.c", "\0ÿ"),),
    (0, None, 1),
    16,
)
FULL = Executable(
    tur.decode(BOOK + NAMES).table,
    (Port(1, Channel.ERROR, True, tuple("0123456789ABCDEF"), "$"),),
    (Fault(2, "why", Place("a.c", 7)), Fault(1, "because")),
    True,
    True,
    DEBUG,
    frozenset({2}),
    Notation(alphabet=("0", "ÿ"), default_input="0", head_marker="*", ignores_case=True, blank_cell="_"),
)

texts = st.text(st.characters(codec="utf-8", exclude_characters="\0"), max_size=10)
names = st.sampled_from(["start", "a", "b"]) | texts
rows = st.lists(st.tuples(names, texts, texts, st.sampled_from([LEFT, RIGHT]), names), max_size=12)


@st.composite
def damaged(draw, data):
    data = bytearray(data)
    for index, byte in draw(st.lists(st.tuples(st.integers(6, len(data) - 1), st.integers(0, 255)), max_size=3)):
        data[index] = byte
    return bytes(data[: draw(st.just(len(data)) | st.integers(0, len(data)))])


@pytest.mark.parametrize(("number", "spelled"), [(0, "00"), (50, "32"), (2862441, "81AEDA69"), (123456789, "BAEF9A15")])
def test_variable_length_quantities(number, spelled):
    data = bytes.fromhex(spelled)
    assert codec.encode_number(number) == data
    assert codec.decode_number(data, 0, 1 << 31, "it") == (number, len(data))


def test_the_books_machine_byte_for_byte():
    machine = pipeline.load(PROGRAMS / "machines/binary_to_unary.delta")
    assert tur.encode(machine) == BOOK + NAMES
    assert tur.encode(stripped(machine)) == BOOK


@given(rows)
def test_decode_undoes_encode(rows):
    executable = Executable(table_of("start", rows))
    assert tur.decode(tur.encode(executable)) == executable


def test_every_section_comes_back():
    data = tur.encode(FULL)
    assert data.startswith(BOOK + NAMES) and 0 not in data[len(BOOK + NAMES) :]
    assert (tur.decode(data), tur.decode(data).debug) == (FULL, DEBUG)


def test_sections_come_in_any_order_and_unknown_ones_are_skipped():
    sections = tur.encode(FULL)[len(BOOK + NAMES) :]
    assert tur.decode(BOOK + b"\x63other\xff" + sections + NAMES + b"\x01theirs\xff") == FULL


def test_many_names_are_found_across_blocks():
    table = table_of("s0", [(f"s{n}", "", "", RIGHT, f"s{n + 1}") for n in range(20_000)])
    read = tur.decode(tur.encode(Executable(table))).table
    assert [read.name(n) for n in range(20_001)] == table.names


def test_only_the_lowest_bit_of_a_direction_counts():
    assert list(tur.decode(b"TURING\2\0a\0\0\xfe\0\0b\0\0\x03\0").table.moves) == [LEFT, RIGHT]


def test_a_repeated_rule_is_warned_of():
    warnings = []
    tur.decode(b"TURING\2\0a\0\0\0\0\0a\0\0\1\0", "f", warnings.append)
    assert ["the later one holds" in warning.message for warning in warnings] == [True]


@pytest.mark.parametrize("length", [*range(len(BOOK)), *range(len(BOOK) + 1, len(BOOK + NAMES))])
def test_a_truncated_file_names_its_end(length):
    with pytest.raises(MachineCodeError, match=f"at byte offset {length}: the file ends"):
        tur.decode((BOOK + NAMES)[:length])


@pytest.mark.parametrize(
    ("data", "message"),
    [
        (b"TURNIP\0", "offset 0: this is not machine code"),
        (b"TURING" + codec.encode_number(1 << 60), "offset 6: the number of rules is over the limit"),
        (b"TURING\1" + codec.encode_number(1 << 60), "offset 7: a state number is over the limit"),
        (b"TURING\1\0a\xff\0\0\0\0", "offset 9: a symbol is not valid UTF-8"),
        (BOOK + b'\3{"version":2}\xff', "offset 66: version 2 of the process section needs a newer turing"),
        (BOOK + b'\4{"version":1,"accepting":[3]}\xff', "offset 66: the verdicts section is malformed"),
    ],
)
def test_malformed_files(data, message):
    with pytest.raises(MachineCodeError, match=message):
        tur.decode(data)


def test_what_the_format_cannot_hold_is_refused():
    with pytest.raises(SourceError, match="NUL"):
        tur.encode(Executable(table_of("a", [("a", "\0", "", LEFT, "a")])))
    with pytest.raises(SourceError, match="stay"):
        tur.encode(Executable(table_of("a", [("a", "", "", 0, "a")])))


@settings(max_examples=400)
@given(damaged(tur.encode(FULL)))
def test_damage_is_an_error_or_a_machine_that_encodes(data):
    with suppress(MachineCodeError):
        machine = tur.decode(data)
        assert tur.decode(tur.encode(machine)) == evolve(machine, debug=None)


@settings(max_examples=300)
@given(damaged(BOOK), st.integers(0, 12))
def test_the_native_codec_equals_its_twin(data, count):
    native = pytest.importorskip("turingstack.formats._codec")

    def result(module):
        try:
            table, end = module.decode_rules(data, min(7, len(data)), count, 1000)
        except ValueError as error:
            return error.args
        symbols = [symbol.encode() + b"\0" for symbol in table.symbols]
        return table, end, module.encode_rules(table, symbols), sorted(module.overridden_rules(table))

    assert result(native) == result(codec)

"""Files come from strangers: a small one must not mean a huge machine, reach another file, or end in a traceback."""

import random
from contextlib import suppress
from pathlib import Path

import pytest

from turingstack import pipeline
from turingstack.source.errors import TuringError

TRAPS = Path(__file__).parent / "traps"
YAML = "blank: ' '\nstart state: a\ntable: {a: }\n"


def read(text, format):
    return pipeline.to_machine([pipeline.file_of("machine", text.encode(), format)])


def jflap(body):
    return f"<structure><type>turingbb</type><automaton>{body}</automaton></structure>"


def test_aliases_of_aliases_are_counted():
    levels = "".join(f"n{n + 1}: &n{n + 1} [{', '.join([f'*n{n}'] * 9)}]\n" for n in range(12))
    with pytest.raises(TuringError, match="aliases stand for more than the limit of 1,000,000"):
        read(YAML + "n0: &n0 x\n" + levels, "turingmachine-io")


def test_an_alias_cannot_hold_itself():
    with pytest.raises(TuringError, match="no anchor 'loop' is complete"):
        read(YAML + "other: &loop [*loop]", "turingmachine-io")


@pytest.mark.parametrize(
    ("text", "format"),
    [("[" * 500, "turingmachine-io"), ("[" * 5000, "turingmachine-io"), ("<a>" * 5000, "jflap")],
    ids=lambda value: value[:20],
)
def test_nesting_is_limited(text, format):
    with pytest.raises(TuringError, match="nested over the limit of 200 levels"):
        read(text, format)


@pytest.mark.parametrize("entity", ['"aaaa"', 'SYSTEM "{}"'])
def test_entities_are_refused(tmp_path, entity):
    (other := tmp_path / "other.txt").write_text("turing")
    doctype = f"<!DOCTYPE structure [<!ENTITY e {entity.format(other.as_uri())}>]>"
    with pytest.raises(TuringError, match="a DOCTYPE is refused"):
        read(doctype + "<structure><type>&e;</type></structure>", "jflap")


def test_blocks_that_double_at_each_level_are_refused():
    def level(n):
        blocks = f'<block id="0"><tag>m{n}</tag><initial/></block><block id="1"><tag>m{n}</tag></block>'
        return blocks + "<transition><from>0</from><to>1</to></transition>"

    inner = "".join(f"<m{n}>{level(n + 1)}</m{n}>" for n in range(60))
    with pytest.raises(TuringError, match="over the limit of 1,000,000 rules"):
        read(jflap(f"{level(0)}{inner}<m60/>"), "jflap")


def test_rules_for_any_state_are_limited():
    shared = "".join(f"* {chr(0x4E00 + n)} * r 0\n" for n in range(2500))
    with pytest.raises(TuringError, match="over the limit of 5,000,000 rules"):
        read(shared + "".join(f"{n} a a r 0\n" for n in range(2500)), "morphett")


@pytest.mark.parametrize("folder", sorted(path.name for path in TRAPS.iterdir() if path.is_dir()))
def test_damaged_files_are_read_or_refused(folder):
    texts = [path.read_text("utf-8") for path in sorted((TRAPS / folder).iterdir())]
    chance, read_count = random.Random(folder), 0
    for _ in range(600):
        text, other = chance.choice(texts), chance.choice([*texts, "\\u{}[]*&!|>'\"%@\t\x85\u2028²😀"])
        at, source = chance.randrange(len(text)), chance.randrange(len(other))
        damaged = text[:at] + other[source : source + chance.randrange(12)] + text[at + chance.randrange(12) :]
        with suppress(TuringError):
            machine = read(damaged, folder)
            assert all(len(rule.reads) == len(rule.writes) == machine.tapes for rule in machine.rules)
            read_count += 1
    assert 0 < read_count < 600

"""Machines with several tapes, and nondeterministic ones, through the commands and the API."""

import json
from pathlib import Path

import pytest

import turingstack

PALINDROMES, CONTAINS = "palindrome_two_tapes.txt", "contains_aba.jff"
BRANCH = ["[skip]aabab", "a[skip]abab", "aA[a]bab", "aAB[ab]ab", "Accept: aAB[found]Ab"]


def test_run_shows_every_tape(turing):
    result = json.loads(turing("run", PALINDROMES, "--word", "110", "--json").out)
    assert (result["verdict"], result["steps"], result["tapes"]) == ("reject", 8, [list("110"), list("110")])
    assert "Tape 2:" in turing("run", PALINDROMES, "--word", "110").out
    assert turing("trace", PALINDROMES, "1").out.splitlines()[:2] == ["[copy]1 | [copy]", "1[copy] | 1[copy]"]


@pytest.mark.parametrize("given", [("--word", "10|0"), ("1", "0", "|", "0")])
def test_a_bar_begins_the_next_tapes_input(turing, given):
    assert json.loads(turing("run", PALINDROMES, *given, "--json").out)["tapes"] == [["1", "0"], ["0"]]


def test_a_bar_is_refused_where_no_tape_is_left_and_kept_where_it_is_a_symbol(turing):
    assert "has 3 parts between '|', for 2 tapes" in turing("run", PALINDROMES, "--word", "1|1|1").err
    turing("build", PALINDROMES, "-o", "one.tur")
    assert "'|' is not in the input alphabet" in turing("vm", "one.tur", "--word", "1|1").err
    Path("bars.txt").write_text(Path(PALINDROMES).read_text().replace("1", "|"))
    assert json.loads(turing("run", "bars.txt", "--word", "|0|", "--json").out)["tapes"] == [list("|0|")] * 2


@pytest.mark.parametrize(("word", "verdict"), [("0110", "accept"), ("", "accept"), ("011", "reject")])
def test_build_keeps_the_verdict_and_the_first_tape(turing, word, verdict):
    assert turing("build", PALINDROMES, "--strip", "-o", "one.tur").status == 0
    result = json.loads(turing("vm", "one.tur", "--word", word, "--json").out)
    assert (result["verdict"], result["tape"], "tapes" in result) == (verdict, list(word), False)


def test_the_accepting_branch_is_shown(turing):
    assert turing("trace", CONTAINS, "aabab").out.splitlines() == BRANCH
    assert turing("run", CONTAINS, "--word", "aabab", "--branch").out.splitlines()[:6] == [*BRANCH, "State: found"]
    result = json.loads(turing("run", CONTAINS, "--word", "aabab", "--branch", "--json").out)
    assert (result["branch"], result["steps"], result["tape"]) == (BRANCH, 4, list("aABAb"))


def test_no_branch_is_passed_off_as_accepting(turing):
    assert json.loads(turing("run", CONTAINS, "--word", "abb", "--branch", "--json").out)["branch"] is None
    for ended in (turing("run", CONTAINS, "--word", "abb", "--branch"), turing("trace", CONTAINS, "abb")):
        assert (ended.status, "no branch accepts" in ended.err, "Accept" in ended.out) == (0, True, False)
    assert "--branch is for a hand-written machine" in turing("run", "hello.c", "--branch").err


def test_a_search_keeps_its_limit(turing):
    status, _, err = turing("run", CONTAINS, "--word", "aabab", "--max-configurations", "3", "--stats")
    assert (status, "limit of 3 configurations" in err, "configurations: 3\n" in err) == (124, True, True)


def test_a_profile_adds_up_to_the_run(turing):
    for file, word, states in ((PALINDROMES, "0110", {"copy": 5}), (CONTAINS, "aabab", {"skip": 2, "a": 1})):
        profile = json.loads(turing("profile", file, "--word", word, "--json").out)
        steps = {row["name"]: row["steps"] for row in profile["states"]}
        assert (sum(steps.values()), states.items() <= steps.items()) == (profile["steps"], True)


def test_the_api_runs_them(turing):
    result = turingstack.run(turingstack.load(PALINDROMES), "11")
    assert (result.verdict, result.steps, result.tapes) == ("accept", 9, [["1", "1"], ["1", "1"]])
    contains = turingstack.load(CONTAINS)
    assert turingstack.run(contains, "baba").verdict == "accept"
    assert turingstack.run(contains, "baba", max_configurations=2).status == "limit"
    with pytest.raises(ValueError, match="max_configurations"):
        turingstack.run(contains, max_configurations=0)

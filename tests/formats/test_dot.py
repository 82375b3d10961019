from tests.languages.small_languages import machine_in
from turingstack.formats import dot
from turingstack.languages.tml.compiler import read
from turingstack.machine.model import ANY, KEEP, AnyExcept, Machine, Rule
from turingstack.machine.table import LEFT, STAY
from turingstack.source.errors import ignore_warning


def graph(machine):
    return "".join(dot.write(machine, ignore_warning))


def test_a_tmlanguage_graph_is_exact():
    assert graph(machine_in(read, '["x","BLANK"] IF ["x"] MOVERIGHT ACCEPT END')).split("\n") == [
        "digraph tm {",
        'rankdir="LR";',
        "accept [shape=doublecircle];",
        "HIDDENSTARTSTATE [color=white, fontcolor=white];",
        'HIDDENSTARTSTATE -> start [label="start"];',
        'if1 -> move1 [label="x /  / ->"];',
        'if1 -> move1 [label="BLANK /  / ->"];',
        'move1 -> accept [label="x /  / N"];',
        'move1 -> accept [label="BLANK /  / N"];',
        'start -> if1 [label="x /  / N"];',
        'start -> ifEnd1 [label="BLANK /  / N"];',
        "}",
    ]


def test_labels_and_names_are_escaped():
    lines = graph(machine_in(read, '["\\"] *é"* WRITE ["BLANK"] END _é"_')).split("\n")
    assert lines[7] == r'"function_é\"_1" -> write1 [label="\\ / BLANK / N"];'


def test_any_machine_is_drawn():
    rule = Rule("Node", (ANY, AnyExcept(frozenset(["", '"']))), ("", KEEP), (LEFT, STAY), "1a")
    machine = Machine(start="HIDDENSTARTSTATE", rules=(rule,), tapes=2)
    assert graph(machine).split("\n")[3:5] == [
        'HIDDENSTARTSTATE_ -> HIDDENSTARTSTATE [label="start"];',
        r'"Node" -> "1a" [label="any / _ / <-\nany but _, \" /  / N"];',
    ]

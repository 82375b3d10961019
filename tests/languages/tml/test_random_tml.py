"""Random programs, as nested tuples, are printed and compiled, and compared with a walk of the tuples."""

from hypothesis import given, reject, settings
from hypothesis import strategies as st

from tests.languages.small_languages import Halted, OutOfFuel, Walk, ending, lowered, machine_in
from turingstack.languages.tml.compiler import read

ALPHABET = ["x", "éé", ""]
symbols = st.sampled_from([*ALPHABET * 4, "undeclared"])


def blocks(callable_functions):
    plain = [("MOVELEFT",), ("MOVERIGHT",)] * 3 + [("ACCEPT",), ("REJECT",), ("WRITE", None)]
    statements = st.recursive(
        st.sampled_from(plain + [("call", number) for number in range(callable_functions)] * 2)
        | st.tuples(st.just("WRITE"), symbols),
        lambda inner: st.tuples(
            st.sampled_from(["IF", "WHILE"]), st.lists(symbols, max_size=3), st.lists(inner, max_size=3)
        ),
        max_leaves=6,
    )
    return st.lists(statements, min_size=1, max_size=5)


def list_of(listed):
    return "[" + ", ".join('""' if symbol is None else f'"{symbol or "BLANK"}"' for symbol in listed) + "]"


def words_of(block):
    for statement in block:
        match statement:
            case ("call", number):
                yield f"_F_{number}_"
            case ("WRITE", symbol):
                yield f"WRITE {list_of([symbol])}"
            case (keyword, listed, body):
                yield from (keyword, list_of(listed), *words_of(body), "END")
            case (keyword,):
                yield keyword


def perform(block, functions, walk):
    def cell(listed=()):
        if (symbol := walk.read()) not in (*ALPHABET, *listed):
            raise Halted("reject")
        return symbol

    for statement in block:
        match statement:
            case ("ACCEPT" | "REJECT" as verdict,):
                cell()
                raise Halted(verdict.lower())
            case (move,):
                cell()
                walk.head += 1 if move == "MOVERIGHT" else -1
            case ("WRITE", symbol):
                old = cell()
                walk.cells[walk.head] = old if symbol is None else symbol
            case ("call", number):
                cell()
                perform(functions[number], functions, walk)
                cell()
            case ("IF", listed, body):
                if cell(listed) in listed:
                    perform(body, functions, walk)
                    cell(listed)
            case ("WHILE", listed, body):
                while cell(listed) in listed:
                    perform(body, functions, walk)


@settings(max_examples=200)
@given(st.tuples(blocks(0), blocks(1)), blocks(2), st.lists(st.sampled_from(ALPHABET), max_size=5))
def test_a_program_does_what_its_tree_says(functions, main, cells):
    walk, verdict = Walk(cells), "reject"
    try:
        perform(main, functions, walk)
    except Halted as halt:
        (verdict,) = halt.args
    except OutOfFuel:
        reject()
    definitions = [word for number in (1, 0) for word in (f"*F_{number}*", *words_of(functions[number]), "END")]
    machine = machine_in(read, " ".join([list_of(ALPHABET[:2]), *definitions, *words_of(main)]))
    for form in (machine, lowered(machine)):
        assert ending(form, [cell or "BLANK" for cell in cells]) == (verdict, walk.around_head())

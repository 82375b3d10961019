"""The function at which a program starts."""

from turingstack.ir import nodes as ir
from turingstack.languages.c.lowering.builder import Builder, Words
from turingstack.languages.c.objects import LINK_TEST, Definition, ObjectFile

ENTRY = "_start"
FINISH = "__turing_finish"  # a library file defines it when its functions leave work for `exit`


def startup_file(main: ir.Function) -> ObjectFile:
    code = Builder(main.place)
    arguments: Words = ()
    if main.parameters:
        count = ir.Address(ir.Buffer("argc", 4))
        (vector,) = code.call(ir.Address("__turing_arguments"), (count,), 1)
        words = code.load(4, count)
        # The null pointer that ends `argv` is also an empty environment.
        arguments = (words, vector, code.add(vector, code.binary(ir.Operator.MULTIPLY, words, 4)))
    (status,) = code.call(ir.Address("main"), arguments[: len(main.parameters)], 1)
    code.branch(ir.Condition.NOT_EQUAL, ir.Address(LINK_TEST + FINISH), 0, "finish", "exit")
    code.start("finish")
    code.call(ir.Address("exit"), (status,), 0)
    code.start("exit")
    code.end(ir.Exit(status, place=main.place))
    return ObjectFile({ENTRY: Definition(ir.Function(ENTRY, [], code.blocks, main.place))}, frozenset())

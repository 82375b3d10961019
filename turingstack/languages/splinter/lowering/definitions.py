"""The program's globals and functions in the IR, and which of them an initialiser may reach too early."""

from turingstack.ir import nodes as ir
from turingstack.languages.splinter import tree
from turingstack.languages.splinter.types import BOOL, Type

# The position of the initialiser that is running, or -1 after the last. Compared without a sign.
PROGRESS = ir.Address(".progress")


def described(variable: tree.Variable, home: tuple[ir.Register, ...] | ir.Address) -> ir.Variable:
    return ir.Variable(variable.name, str(variable.type), _shape(variable.type), home)


def _shape(type: Type) -> str:
    return "ptr" if type.depth else "bool" if type == BOOL else "i32"


class Definitions:
    def __init__(self, program: tree.Program, module: ir.Module) -> None:
        self._module = module
        self._names: dict[tree.Function | tree.Variable, str] = {}
        self._first_runs: dict[tree.Function, int] = {}
        variables = list(dict.fromkeys(initialiser.variable for initialiser in program.initialisers))
        for definitions in (program.functions, variables):
            latest = {definition.name: definition for definition in definitions}
            for each in definitions:
                self._names[each] = each.name if latest[each.name] is each else f"{each.name}.item{each.position}"
        for name in (PROGRESS.base, *map(self.name, variables)):
            module.globals[str(name)] = ir.Global(str(name), 4)
        module.variables += [described(variable, ir.Address(self.name(variable))) for variable in variables]
        for initialiser in program.initialisers:
            self._note_reach(initialiser)

    def name(self, definition: tree.Function | tree.Variable) -> str:
        return self._names[definition]

    def first_run(self, function: tree.Function) -> int | None:
        """The position of the first initialiser that may call it."""
        return self._first_runs.get(function)

    def constant(self, words: list[int]) -> ir.Address:
        name = f".literal{len(self._module.globals)}"
        data = b"".join((word & ir.WORD_MASK).to_bytes(4, "little") for word in words)
        self._module.globals[name] = ir.Global(name, len(data), data=data, read_only=True)
        return ir.Address(name)

    def _note_reach(self, initialiser: tree.Initialiser) -> None:
        pending = list(initialiser.callees)
        for function in pending:
            if function not in self._first_runs:
                self._first_runs[function] = initialiser.position
                pending += function.callees
                if function.replaces is not None:
                    pending.append(function.replaces)

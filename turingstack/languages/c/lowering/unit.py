"""Lowers a translation unit to an object file."""

from turingstack.ir import nodes as ir
from turingstack.languages.c import tree, types
from turingstack.languages.c.lowering import variables
from turingstack.languages.c.lowering.constants import ConstantPool
from turingstack.languages.c.lowering.functions import lower_function
from turingstack.languages.c.objects import Definition, Import, ObjectFile


def lower(unit: tree.TranslationUnit) -> ObjectFile:
    pool = ConstantPool()
    definitions = {function.symbol.name: lower_function(function, pool) for function in unit.functions}
    exports, imports = {}, {}
    for symbol in unit.statics:
        assert symbol.link_name
        is_function = isinstance(symbol.type, types.Function)
        if symbol.definition is None:
            if symbol.first_use:
                imports[symbol.name] = Import(symbol.first_use, is_function, not symbol.external)
            continue
        if not is_function:
            definitions[symbol.link_name] = _lower_object(symbol, symbol.link_name, pool)
        # An inline definition serves its own unit only.
        if symbol.external and not (is_function and symbol.inline_only):
            exports[symbol.name] = symbol.definition
    weak = frozenset(symbol.name for symbol in unit.statics if symbol.weak)
    return ObjectFile(definitions | pool.definitions, frozenset(exports), weak, exports, imports)


def _lower_object(symbol: tree.Symbol, name: str, pool: ConstantPool) -> Definition:
    type_, data = symbol.type, symbol.data or tree.Data(b"")
    pointers = {}
    for position, (target, offset) in data.pointers.items():
        if isinstance(target, tree.String):
            base = pool.address(target.content, types.alignment_of(target.type)).base
        else:
            base = target.link_name or ""
        pointers[position] = ir.Address(base, offset & ir.WORD_MASK)
    size = max(types.size_of(type_), len(data.content))  # a flexible array member adds to it
    alignment = max(symbol.alignment, types.alignment_of(type_))
    read_only = types.innermost(type_).qualifiers - {"restrict"} == {"const"}
    item = ir.Global(name, size, alignment, data.content.rstrip(b"\0"), pointers, read_only)
    return Definition(item, variable=None if symbol.is_literal else variables.describe(name, type_, ir.Address(name)))

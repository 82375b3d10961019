"""Carries a product through a join in place of its factor.

After `while (i > 0 && a[i] > x) i--;` the address `a + i * 4` is at hand on each way out. Passing it on saves the
product, and lets `i` die once the loop steps a pointer.
"""

from collections import defaultdict

from turingstack.ir.passes.cleaning import remove_dead_code
from turingstack.ir.passes.graph import ZERO, Block, Node, Program, Routine, literal, split_sum

_CANDIDATES = 4  # of equal products, in blocks that do not dominate one another

_Products = dict[tuple[Node, Node], list[Node]]


def join_products(routine: Routine, program: Program) -> None:
    """Needs resolved operands."""
    products: _Products = defaultdict(list)
    for node in routine.nodes():
        if node.op == "mul" and node.args[1].op == "constant":
            products[node.args[0], node.args[1]].append(node)
    users = routine.users()
    for (phi, factor), found in list(products.items()):
        block = phi.block
        if phi.op != "phi" or users[phi] != found or any(map(block.dominates, block.predecessors)):
            continue
        ways = list(zip(block.predecessors, phi.args, strict=True))
        terms = [term for source, value in ways if (term := _at_hand(value, factor, source, products))]
        if len(terms) == len(ways):
            sums = (Node("add", term, None, found[0].place) for term in terms)
            joined = block.add(Node("phi", list(map(Block.add, block.predecessors, sums))))
            for node in found:
                node.forward = joined
    remove_dead_code(routine)


def _at_hand(value: Node, factor: Node, block: Block, products: _Products) -> list[Node] | None:
    """A product that the block can use, and the constant to add to it."""
    base, addend = split_sum(value)
    if addend.op != "constant":
        return None
    known = (node for node in products.get((base, factor), [])[:_CANDIDATES] if node.block.dominates(block))
    product = ZERO if base is ZERO else next(known, None)
    return None if product is None else [product, literal(addend.detail * factor.detail)]

"""A whole query as text, for the export and the report."""

from collections.abc import Container

from experiments.apparatus.info_crystal.criteria import query_of
from experiments.apparatus.info_crystal.formula import formula_of, tokens
from experiments.apparatus.info_crystal.tree import Criterion, Crystal, Tree
from experiments.corpus.faceted.index import Index
from experiments.corpus.faceted.query import spell

# A formula may repeat an input many times, so nesting multiplies the length.
_LONGEST_NESTED = 1500
_NOTHING = "[nothing]"


def spell_tree(tree: Tree, index: Index, faulty: Container[str]) -> str:
    """Typed into a search box, it finds the same set, unless it has a part in square brackets."""
    spelled: dict[str, str] = {}
    asides = []
    for id in tree.upward():
        node = tree.nodes[id]
        if isinstance(node, Criterion):
            spelled[id] = _NOTHING if id in faulty else spell(query_of(node, index))
            continue
        spelled[id] = _spell_crystal(node, [spelled[input] for input in node.inputs])
        if id != tree.top and len(spelled[id]) > _LONGEST_NESTED:
            asides.append(f"[{id}] = {spelled[id]}")
            spelled[id] = f"[{id}]"
    return "; ".join([spelled[tree.top], *asides])


def _spell_crystal(crystal: Crystal, inputs: list[str]) -> str:
    operands = [f"({it})" if " " in it else it for it in inputs]
    if crystal.continuous and inputs:
        terms = ", ".join(f"{w:g} * {it}" for w, it in zip(crystal.weights, operands, strict=True))
        return f"[relevance above {crystal.threshold:g} for {terms}]"
    formula = tokens(formula_of(crystal.selection(), len(inputs)))
    if len(formula) == 1:
        return inputs[int(formula[0])]
    spaced = " ".join(str(token) for token in formula).replace("( ", "(").replace(" )", ")")
    return "".join(operands[int(it)] if it.isdigit() else it for it in spaced) or _NOTHING

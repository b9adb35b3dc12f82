"""A selection of icons as a short Boolean formula.

The selection is a normal form with a term for each icon (section 2.2), which nobody wants to read.
"""

from collections import Counter
from collections.abc import Set
from functools import cache
from itertools import product
from typing import Literal, NamedTuple


class Input(NamedTuple):
    negated: bool
    place: int


class Junction(NamedTuple):
    op: Literal["and", "or"]
    parts: tuple["Formula", ...]


Formula = Input | Junction
Term = frozenset[Input]


def formula_of(selection: Set[int], inputs: int) -> Formula | None:
    """The shorter of the factored disjunctive and conjunctive forms; None for no icons."""
    if not selection:
        return None
    table = sum(1 << icon for icon in selection)
    everything = (1 << (1 << inputs)) - 1
    forms = _factor(_cover(table, inputs)), _negate(_factor(_cover(everything & ~table, inputs)))
    return min(forms, key=lambda form: len(_inputs_in(form)))


@cache
def _terms(inputs: int) -> dict[Term, int]:
    """Every conjunction with its truth table, the shortest first."""
    tables = {}
    for signs in product((None, False, True), repeat=inputs):
        term = frozenset(Input(sign, i) for i, sign in enumerate(signs) if sign is not None)
        rows = (r for r in range(1 << inputs) if all(r >> i & 1 != no for no, i in term))
        tables[term] = sum(1 << row for row in rows)
    return dict(sorted(tables.items(), key=lambda item: len(item[0])))


def _cover(table: int, inputs: int) -> list[Term]:
    """Prime implicants that add up to the table, chosen greedily, none of them redundant."""
    primes: dict[Term, int] = {}
    for term, rows in _terms(inputs).items():
        if not rows & ~table and not any(shorter < term for shorter in primes):
            primes[term] = rows
    chosen: list[Term] = []
    left = table
    while left:
        chosen.append(max(primes, key=lambda term: (primes[term] & left).bit_count()))
        left &= ~primes[chosen[-1]]
    for term in chosen[:]:
        alone = primes[term]
        for other in chosen:
            if other != term:
                alone &= ~primes[other]
        if not alone:
            chosen.remove(term)
    return chosen


def _factor(terms: list[Term]) -> Formula:
    """Take the commonest input out of the terms that have it, again and again."""
    common, times = Counter(it for term in terms for it in sorted(term)).most_common(1)[0]
    if times == 1:
        return _join("or", [_join("and", list(term)) for term in terms])
    sharing = _factor([term - {common} for term in terms if common in term])
    rest = [term for term in terms if common not in term]
    return _join("or", [_join("and", [common, sharing]), *([_factor(rest)] if rest else [])])


def _negate(formula: Formula) -> Formula:
    if isinstance(formula, Input):
        return Input(not formula.negated, formula.place)
    return _join("or" if formula.op == "and" else "and", [_negate(it) for it in formula.parts])


def _join(op: Literal["and", "or"], parts: list[Formula]) -> Formula:
    flat = [
        inner
        for part in parts
        for inner in (part.parts if isinstance(part, Junction) and part.op == op else [part])
    ]
    flat.sort(key=lambda part: min(_inputs_in(part)))
    return flat[0] if len(flat) == 1 else Junction(op, tuple(flat))


def _inputs_in(formula: Formula) -> list[Input]:
    if isinstance(formula, Input):
        return [formula]
    return [it for part in formula.parts for it in _inputs_in(part)]


def tokens(formula: Formula | None) -> list[str | int]:
    """In reading order: "AND", "OR", "NOT", brackets, and the places of inputs."""
    if formula is None:
        return []
    if isinstance(formula, Input):
        return ["NOT", formula.place] if formula.negated else [formula.place]
    found: list[str | int] = []
    for part in formula.parts:
        inner = tokens(part)
        found += [formula.op.upper(), *(inner if isinstance(part, Input) else ["(", *inner, ")"])]
    return found[1:]

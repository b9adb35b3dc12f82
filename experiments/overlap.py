"""How much of an insight others have said already."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray
from scipy.sparse import csr_array

from experiments.products import Subject


def novelties(ours: Sequence[Subject], theirs: Sequence[Subject]) -> list[float]:
    """For each of ours, 1 less its greatest overlap with one of theirs."""
    return [float(1 - best) for best in overlaps(ours, theirs).max(axis=1, initial=0)]


def overlaps(ours: Sequence[Subject], theirs: Sequence[Subject]) -> NDArray[np.float64]:
    """The mean of: same type, and the Jaccard index of the dimensions and of the items.

    It is 0 across tables.
    """
    if not (ours and theirs):
        return np.zeros((len(ours), len(theirs)))
    types, tables, dimensions, items = zip(*ours, *theirs, strict=True)
    count = len(ours)
    same_type, same_table = (
        np.equal.outer(codes[:count], codes[count:])
        for codes in (np.unique(names, return_inverse=True)[1] for names in (types, tables))
    )
    total = same_type + _jaccard(dimensions, count) + _jaccard(items, count)
    return np.where(same_table, total / 3, 0)


def _jaccard(sets: Sequence[Sequence[str]], count: int) -> NDArray[np.float64]:
    """Between the first `count` sets and the rest. Two empty sets are alike."""
    codes: dict[str, int] = {}
    columns = [codes.setdefault(name, len(codes)) for names in sets for name in names]
    sizes = np.array([len(names) for names in sets])
    rows = np.repeat(np.arange(len(sets)), sizes)
    held = csr_array(
        (np.ones(len(columns)), (rows, np.array(columns, int))), shape=(len(sets), len(codes) + 1)
    )
    shared = (held[:count] @ held[count:].T).toarray()
    either = np.add.outer(sizes[:count], sizes[count:]) - shared
    return np.where(either > 0, shared / np.maximum(either, 1), 1.0)

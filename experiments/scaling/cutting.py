"""Categories from a one-dimensional scaling, as the paper proposes in its conclusion."""

import numpy as np
from numpy.typing import NDArray

from experiments.errors import InputError
from experiments.scaling.nonmetric import Scaling
from experiments.scaling.stress import Floats


def categorise(scaling: Scaling, categories: int) -> list[int | None]:
    """Cut a one-dimensional scaling. A text with no usable word gets no category."""
    worded = np.delete(np.arange(len(scaling.positions)), scaling.wordless)
    cuts = cut(scaling.positions[worded, 0], categories)
    found = dict(zip(worded.tolist(), cuts.tolist(), strict=True))
    return [found.get(index) for index in range(len(scaling.positions))]


def cut(line: Floats, categories: int) -> NDArray[np.intp]:
    """Cut at the widest gaps, and return each dot's category, counted from 1 along the line."""
    order = np.argsort(line, kind="stable")
    gaps = np.diff(line[order])
    places = np.count_nonzero(gaps) + 1
    if not 1 <= categories <= places:
        raise InputError(
            f"The documents lie at {places:,} different places, which cannot make {categories:,} "
            f"categories. Ask for 1 to {places:,}."
        )
    widest = np.argsort(-gaps, kind="stable")[: categories - 1]
    lowest = np.sort(line[order[widest + 1]])
    return np.searchsorted(lowest, line, side="right") + 1

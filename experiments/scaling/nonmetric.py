"""From dissimilarities to a map: the four steps of the paper's section 3.4."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from functools import partial
from itertools import chain

import numpy as np
from numpy.typing import ArrayLike
from scipy.spatial.distance import pdist

from experiments.errors import InputError
from experiments.scaling.classical import classical, oriented
from experiments.scaling.collapse import even_out, least_spread, spread
from experiments.scaling.descent import PERFECT, Method, descend
from experiments.scaling.matrices import condense
from experiments.scaling.stress import Floats, Stress, Ties
from experiments.scaling.threads import one_thread

# A map of this many documents or fewer is cheap, and the likeliest to stop in a poor minimum.
_SMALL = 100
_SMALL_STARTS = 10
_SMALL_TOLERANCE = 1e-6
_TOLERANCE = 4e-4
_SHEPARD_POINTS = 5000
# A map that is to be shown must stay clear of a collapse after its dots are nudged.
_HEADROOM = 1.03


@dataclass(frozen=True, eq=False)
class Scaling:
    """A map, and how well it fits."""

    positions: Floats
    """A row for each document: centred, on principal axes, with a root mean square radius of 1."""
    stress: float
    start_stress: float
    """The stress of the classical start."""
    shepard: Floats
    """Rows of dissimilarity, distance and fitted distance, in rising order."""
    spread: float
    collapsed: bool
    evened: bool
    """Whether some fit was given up to undo a collapse."""
    wordless: tuple[int, ...] = ()
    """The texts that had no usable word. They stand at the edge and count in no figure."""


@one_thread()
def scale(
    dissimilarities: ArrayLike,
    *,
    dimensions: int = 2,
    ties: Ties = "primary",
    method: Method = "lbfgs",
    seed: int = 0,
    undo_collapse: bool = False,
) -> Scaling:
    """Map a square matrix so that distances follow the order of its entries."""
    _check_options(dimensions, ties, method, seed)
    condensed = condense(dissimilarities)
    axes = classical(condensed / condensed.max(), max(dimensions, 2))
    start = axes[:, :dimensions]
    stress = Stress(condensed, ties)
    least = least_spread(condensed, len(start), dimensions) * (_HEADROOM if undo_collapse else 1)
    tolerance = _SMALL_TOLERANCE if len(start) <= _SMALL else _TOLERANCE
    settle = partial(descend, stress.squared_with_gradient, method=method, tolerance=tolerance)

    starts = _starts(start, seed)
    if dimensions == 1:
        starts = chain(starts, _shadows(settle(next(_starts(axes, seed))), stress))
    fit = _best(_Fit.of(settle(each), stress, least) for each in starts)
    evened = fit.collapsed and undo_collapse
    if evened:
        fit = _Fit.of(even_out(stress, fit.positions, least, method, tolerance), stress, least)
    return Scaling(
        positions=fit.positions,
        stress=fit.stress,
        start_stress=stress.value(start),
        shepard=stress.shepard(fit.positions, _SHEPARD_POINTS),
        spread=fit.spread,
        collapsed=fit.collapsed,
        evened=evened,
    )


@dataclass(frozen=True, eq=False)
class _Fit:
    positions: Floats
    stress: float
    spread: float
    collapsed: bool

    @classmethod
    def of(cls, positions: Floats, stress: Stress, least: float) -> "_Fit":
        positions = _standardised(positions)
        found = spread(pdist(positions))
        return cls(positions, stress.value(positions), found, found < least)


def _best(fits: Iterable[_Fit]) -> _Fit:
    """The least stress among the maps that have not collapsed, if there are any."""
    tried = []
    for fit in fits:
        tried.append(fit)
        if fit.stress < PERFECT:
            break
    return min(tried, key=lambda fit: (fit.collapsed, fit.stress))


def _starts(start: Floats, seed: int) -> Iterator[Floats]:
    """The classical start, then for a small map the same with noise as wide as itself.

    Even the first has a trace of noise: documents that start on one spot, or an axis that starts
    flat, would feel no gradient to part them.
    """
    random = np.random.default_rng(seed)
    yield random.normal(start, 1e-6 * start.std())
    for _ in range(_SMALL_STARTS - 1 if len(start) <= _SMALL else 0):
        yield random.normal(start, start.std())


def _shadows(flat: Floats, stress: Stress) -> list[Floats]:
    """Starts for a line: a flat map seen from several sides, or a large one from its best.

    Dots on a line cannot go around each other, so a line stays close to its starting order.
    """
    angles = np.linspace(0, np.pi, _SMALL_STARTS, endpoint=False)
    shadows = [flat @ np.array([[np.cos(angle)], [np.sin(angle)]]) for angle in angles]
    return shadows if len(flat) <= _SMALL else [min(shadows, key=stress.value)]


def _standardised(positions: Floats) -> Floats:
    centred = positions - positions.mean(axis=0)
    axes = np.linalg.svd(centred, full_matrices=False).Vh
    return oriented(centred @ axes.T * (np.sqrt(len(centred)) / np.linalg.norm(centred)))


def _check_options(dimensions: int, ties: str, method: str, seed: int) -> None:
    if dimensions not in (1, 2, 3):
        raise InputError(f"A map has 1, 2 or 3 dimensions, not {dimensions}.")
    if ties not in ("primary", "secondary"):
        raise InputError(f"Ties are `primary` or `secondary`, not `{ties}`.")
    if method not in ("lbfgs", "cg"):
        raise InputError(f"The method is `lbfgs` or `cg`, not `{method}`.")
    if seed < 0:
        raise InputError(f"The seed is 0 or more, not {seed}.")

"""Puts a map in a box, and parts its dots so that each can be clicked."""

import numpy as np
from numpy.typing import NDArray
from scipy.optimize import Bounds, linear_sum_assignment, minimize
from scipy.spatial import KDTree
from scipy.spatial.distance import cdist

from experiments.errors import InputError
from experiments.scaling.stress import Floats
from experiments.scaling.threads import one_thread

# A penalty always leaves a little overlap, so it aims this much wider than it must.
_AIM = 1.001
_STIFFNESSES = (1.0, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6)


def fit_box(positions: Floats, width: float, height: float) -> Floats:
    """Centre a flat map in the box from (0, 0), as large as it fits with its shape unchanged."""
    box = np.array([width, height], dtype=float)
    low, high = positions.min(axis=0), positions.max(axis=0)
    fill = ((high - low) / box).max() or 1.0
    fitted: Floats = (positions - (low + high) / 2) / fill + box / 2
    return fitted.clip(0, box)


def nudge(positions: Floats, distance: float, width: float, height: float, seed: int = 0) -> Floats:
    """Return positions at least `distance` apart, within the box from (0, 0).

    The sum of squared moves is a local minimum, and a dot that nothing pushes stays exactly where
    it is. In a box so full that the dots jam, they go to the nearest places of a hexagonal grid.
    """
    box = np.array([width, height], dtype=float)
    inside: Floats = positions.clip(0, box)
    if distance <= 0 or not _crowded(inside, distance):
        return inside
    room = _room(box / distance)
    if len(positions) > room:
        raise InputError(
            f"{len(positions):,} dots do not fit {distance:g} apart in a map of {width:g} × "
            f"{height:g}, which has room for {room:,}. Use fewer documents or smaller dots."
        )
    moves = _relax(inside / distance, box / distance, np.random.default_rng(seed))
    parted: Floats = (inside + moves * distance).clip(0, box)
    if not _crowded(parted, distance):
        return parted
    grid: Floats = (_grid(box / distance) * distance).clip(0, box)
    _, places = linear_sum_assignment(cdist(inside, grid, "sqeuclidean"))
    return grid[places]


def _crowded(positions: Floats, distance: float) -> bool:
    return bool(len(_pairs(positions, np.nextafter(distance, 0))))


def _pairs(positions: Floats, within: float) -> NDArray[np.intp]:
    return KDTree(positions).query_pairs(within, output_type="ndarray")


@one_thread()
def _relax(home: Floats, box: Floats, random: np.random.Generator) -> Floats:
    """Return the moves that part the dots by 1, making overlap dearer until there is none."""
    bounds = Bounds(-home.ravel(), (box - home).ravel())
    moves = np.zeros_like(home)
    for stiffness in _STIFFNESSES:
        overlapping = np.unique(_pairs(home + moves, 1.0))
        if not len(overlapping):
            break
        # Dots on one spot or in one line push only along it, until something breaks the symmetry.
        moves[overlapping] += random.normal(0, 0.01 / stiffness**0.5, (len(overlapping), 2))
        moves = minimize(
            _cost,
            moves.ravel(),
            args=(home, stiffness),
            jac=True,
            method="L-BFGS-B",
            bounds=bounds,
            options={"maxiter": 500},
        ).x.reshape(-1, 2)
    return moves


def _cost(moves: Floats, home: Floats, stiffness: float) -> tuple[float, Floats]:
    """Σ move² + stiffness · Σ overlap², and its gradient."""
    positions = home + moves.reshape(-1, 2)
    first, second = _pairs(positions, _AIM).T
    apart = positions[first] - positions[second]
    lengths = np.linalg.norm(apart, axis=1)
    overlaps = _AIM - lengths
    pushes = apart * (stiffness * overlaps / lengths.clip(min=1e-12))[:, None]
    gradient = moves.reshape(-1, 2).copy()
    np.subtract.at(gradient, first, pushes)
    np.add.at(gradient, second, pushes)
    return float(moves @ moves + stiffness * (overlaps @ overlaps)), 2 * gradient.ravel()


def _rows(box: Floats) -> tuple[Floats, Floats, Floats]:
    """A hexagonal grid: the y of its rows, and the x of the dots in even rows and in odd rows."""
    step = 1 + 1e-9
    width, height = box + 1e-12
    return (
        np.arange(0, height, step * np.sqrt(0.75)),
        np.arange(0, width, step),
        np.arange(step / 2, width, step),
    )


def _room(box: Floats) -> int:
    rows, even, odd = _rows(box)
    return len(rows[::2]) * len(even) + len(rows[1::2]) * len(odd)


def _grid(box: Floats) -> Floats:
    rows, even, odd = _rows(box)
    return np.array([(x, y) for row, y in enumerate(rows) for x in (odd if row % 2 else even)])

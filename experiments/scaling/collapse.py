"""A map has collapsed when most of its dots pile up in a small part of it."""

import math

import numpy as np
from scipy.spatial.distance import pdist

from experiments.scaling.descent import Method, Objective, descend
from experiments.scaling.stress import Floats, Stress

# Dots at even steps have a spread of 0.29 on a line, and of 0.36 or more in a square.
_LEAST_ON_A_LINE = 0.15
_LEAST = 0.35
_EVEN_INPUT = 0.875
_USUAL_DOCUMENTS = 45
_WEIGHTS = 0.05 * 2.0 ** np.arange(10)


def spread(distances: Floats) -> float:
    """The median distance as a share of the greatest."""
    return float(np.median(distances) / (distances.max() or 1))


def least_spread(dissimilarities: Floats, documents: int, dimensions: int) -> float:
    """The spread below which a map has collapsed.

    It is lower where the input itself is piled up, and for a large map: the greatest distance in
    a normal cloud grows as sqrt(ln n), while the median stays.
    """
    least = _LEAST_ON_A_LINE if dimensions == 1 else _LEAST
    for_input = min(1, spread(dissimilarities) / _EVEN_INPUT)
    for_size = min(1, math.sqrt(math.log(_USUAL_DOCUMENTS) / math.log(documents)))
    return least * for_input * for_size


def even_out(
    stress: Stress, positions: Floats, least: float, method: Method, tolerance: float
) -> Floats:
    """Descend again with a penalty on uneven distances, doubled until the spread is `least`."""
    count = len(positions)
    # With every pair in one tie, S² is Σ (d - mean d)² / Σ d².
    unevenness = Stress(np.ones(count * (count - 1) // 2), "secondary")
    for weight in _WEIGHTS:
        positions = descend(_blend(stress, unevenness, weight), positions, method, tolerance)
        if spread(pdist(positions)) >= least:
            break
    return positions


def _blend(stress: Stress, penalty: Stress, weight: float) -> Objective:
    def objective(positions: Floats) -> tuple[float, Floats]:
        value, gradient = stress.squared_with_gradient(positions)
        extra, extra_gradient = penalty.squared_with_gradient(positions)
        return value + weight * extra, gradient + weight * extra_gradient

    return objective

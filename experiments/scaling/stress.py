"""Kruskal's stress-1 and its gradient.

Values for pairs are condensed, as SciPy's `pdist` gives them: (0, 1), (0, 2), ..., (1, 2), ...
"""

from typing import Literal

import numpy as np
from numpy.typing import NDArray
from scipy.linalg.blas import dtpmv
from scipy.spatial.distance import pdist

from experiments.scaling.isotonic import fit_runs, isotonic

Floats = NDArray[np.float64]
Ties = Literal["primary", "secondary"]


class Stress:
    """The stress of any positions against one set of dissimilarities, which is ranked once.

    Pairs of equal dissimilarity may have different fitted distances under the primary treatment
    of ties, and share one under the secondary.
    """

    def __init__(self, dissimilarities: Floats, ties: Ties) -> None:
        self._dissimilarities = dissimilarities
        self._order = np.argsort(dissimilarities)
        ranked = dissimilarities[self._order]
        starts = np.flatnonzero(np.concatenate([[True], ranked[1:] != ranked[:-1]]))
        self._ranks = np.empty_like(self._order)
        self._ranks[self._order] = np.arange(len(ranked))
        self._shared = starts if ties == "secondary" and len(starts) < len(ranked) else None
        self._free = _ties_by_size(starts, len(ranked)) if ties == "primary" else []
        # Fresh arrays of this size cost as much in page faults as all the arithmetic on them.
        self._distances, self._residuals = np.empty((2, len(ranked)))

    def fitted(self, distances: Floats, out: Floats | None = None) -> Floats:
        """Return d̂: the values nearest to the distances that rise with the dissimilarities."""
        # The indices are in range; in its default mode `take` would work on a copy of `out`.
        ranked = distances.take(self._order, out=out, mode="wrap")
        fitted = (
            self._fit_freely(ranked) if self._shared is None else fit_runs(ranked, self._shared)
        )
        return fitted.take(self._ranks, out=ranked, mode="wrap")

    def _fit_freely(self, ranked: Floats) -> Floats:
        """Fit with each tie in order of distance.

        Only the two ends of a sorted tie can be merged, so its fit is its distances clipped to
        the fits at its ends. That spares sorting indices, which is several times as slow.
        """
        unsorted = [ranked[places] for places in self._free]
        for places, distances in zip(self._free, unsorted, strict=True):
            ranked[places] = np.sort(distances)
        fitted = isotonic(ranked)
        for places, distances in zip(self._free, unsorted, strict=True):
            fitted[places] = distances.clip(fitted[places[:, :1]], fitted[places[:, -1:]])
        return fitted

    def value(self, positions: Floats) -> float:
        """S = sqrt(Σ (d − d̂)² / Σ d²)."""
        return float(np.sqrt(self.squared_with_gradient(positions)[0]))

    def shepard(self, positions: Floats, most: int) -> Floats:
        """Return dissimilarity, distance and fitted distance of pairs at even steps of rank."""
        distances = pdist(positions, out=self._distances)
        fitted = self.fitted(distances, out=self._residuals)
        ranks = np.linspace(0, len(distances) - 1, min(most, len(distances))).round()
        pairs = self._order[ranks.astype(np.intp)]
        points = np.column_stack([self._dissimilarities[pairs], distances[pairs], fitted[pairs]])
        return points[np.lexsort((points[:, 1], points[:, 0]))]

    def squared_with_gradient(self, positions: Floats) -> tuple[float, Floats]:
        """Return S², which unlike S is smooth at a perfect fit, and its gradient.

        ∂S²/∂xᵢ = 2 / Σ d² · Σⱼ (1 − d̂ᵢⱼ / dᵢⱼ − S²) (xᵢ − xⱼ). The fitted distances count as
        constants, because they minimise the numerator.
        """
        distances = pdist(positions, out=self._distances)
        residuals = self.fitted(distances, out=self._residuals)
        np.subtract(distances, residuals, out=residuals)
        total = float(distances @ distances)
        squared = float(residuals @ residuals) / total
        if not distances.min():
            # Coincident dots have no direction between them, and so no pull on each other.
            distances[distances == 0] = np.inf
        centred = positions - positions.mean(axis=0)
        pull = _pull(np.divide(residuals, distances, out=residuals), centred)
        return squared, 2 / total * (pull - squared * len(centred) * centred)


def _ties_by_size(starts: NDArray[np.intp], count: int) -> list[NDArray[np.intp]]:
    """Return the ranks of tied pairs, a table for each size of tie, so one call sorts a table."""
    sizes = np.diff(starts, append=count)
    starts, sizes = starts[sizes > 1], sizes[sizes > 1]
    return [starts[sizes == size, None] + np.arange(size) for size in np.unique(sizes)]


def _pull(weights: Floats, positions: Floats) -> Floats:
    """Σⱼ wᵢⱼ (xᵢ − xⱼ) for every i."""
    totals = _multiply(weights, np.ones(len(positions)))
    return np.column_stack([totals * axis - _multiply(weights, axis) for axis in positions.T])


def _multiply(weights: Floats, vector: Floats) -> Floats:
    """Multiply by the symmetric matrix of the weights, without building it.

    Condensed values are what BLAS calls a packed lower triangle, of one row fewer.
    """
    size = len(vector) - 1
    product = np.zeros_like(vector)
    product[1:] = dtpmv(size, weights, vector[:-1], lower=1)
    product[:-1] += dtpmv(size, weights, vector[1:], lower=1, trans=1)
    return product

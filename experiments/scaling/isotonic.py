"""Isotonic regression: the rising sequence that is nearest to a given one, by least squares."""

import numpy as np
from numpy.typing import NDArray
from scipy.optimize import isotonic_regression

_RUN = 16
# A run times this is its running sum before each value, several times as fast as `cumsum`.
_SUMS_BEFORE = np.triu(np.ones((_RUN, _RUN)), 1)
_BATCH = 1024  # Runs at a time, so that the sums stay in the processor's cache.
# Below this length, one pass of merging is quicker than looking for the steps first.
_SHORT = 16_384


def isotonic(values: NDArray[np.float64]) -> NDArray[np.float64]:
    """Return the exact fit, merging only where it can step."""
    if len(values) < _SHORT:
        return isotonic_regression(values).x
    return fit_runs(values, _possible_steps(values))


def _possible_steps(values: NDArray[np.float64]) -> NDArray[np.intp]:
    """Rule out most places of a noisy sequence, without the branches that make merging slow.

    The fit is the slope of the lower convex hull of the running sum. The hull of every 16th sum
    lies on or above that hull, so a sum above it is no corner, and the fit has no step there.
    """
    whole = len(values) - len(values) % _RUN
    runs = values[:whole].reshape(-1, _RUN)
    means = runs @ np.full(_RUN, 1 / _RUN)
    slopes = isotonic_regression(means).x
    gains = (means - slopes) * _RUN
    heights = np.cumsum(gains) - gains
    possible = np.ones(len(values), dtype=bool)
    by_run = possible[:whole].reshape(-1, _RUN)
    for first in range(0, len(runs), _BATCH):
        batch = slice(first, first + _BATCH)
        sums = (runs[batch] - slopes[batch, None]) @ _SUMS_BEFORE
        np.less(sums, -heights[batch, None], out=by_run[batch])
    # The coarse hull's own corners have a height of zero, which rounding may push either way.
    by_run[np.diff(slopes, prepend=-np.inf) > 0, 0] = True
    return np.flatnonzero(possible)


def fit_runs(values: NDArray[np.float64], starts: NDArray[np.intp]) -> NDArray[np.float64]:
    """Return the best fit that is level within each run; `starts` says where the runs begin."""
    sizes = np.diff(starts, append=len(values))
    means = np.add.reduceat(values, starts) / sizes
    return np.repeat(isotonic_regression(means, weights=sizes).x, sizes)

"""Rank tests of two levels, as R's `wilcox.test` does them.

p is exact for fewer than 50 values without ties or zeros, and otherwise comes from the normal
approximation, corrected for ties and continuity. The estimate is the Hodges-Lehmann shift.
"""

import math
from bisect import bisect_left
from collections.abc import Callable, Sequence
from functools import cache
from typing import Literal

import numpy as np
from scipy import stats

from analysis.statistics.results import ALPHA, Effect, Result
from analysis.statistics.spread import (
    ROUNDING,
    Array,
    size,
    why_not_groups,
    why_not_paired,
    without_noise,
)

_EXACT_BELOW = 50
# The shift is a median over all pairs of values, which must fit in memory.
_MOST_PAIRS = 25_000_000


def wilcoxon(a: Sequence[float], b: Sequence[float]) -> Result:
    """V sums the ranks of the positive differences, and r_rb = 2 V / (all ranks) - 1."""
    x, y = np.array(a, float), np.array(b, float)
    if reason := why_not_paired(x, y):
        return Result(test="wilcoxon", n=len(x), reason=reason)
    differences = without_noise(np.where(abs(x - y) > ROUNDING * size(x, y), x - y, 0))
    signed = differences[differences != 0]
    n, zeros = len(signed), len(x) - len(signed)
    exact = n < _EXACT_BELOW and not zeros and len(set(abs(signed))) == n
    p = stats.wilcoxon(signed, correction=True, method="exact" if exact else "approx").pvalue
    v = stats.rankdata(abs(signed))[signed > 0].sum()
    effect = Effect(name="r_rb", value=4 * v / (n * (n + 1)) - 1)
    result = Result(test="wilcoxon", n=len(x), statistic=v, p=p, effect=effect)
    result.remark(
        _how(exact),
        f"{zeros} of {len(x)} differences are zero, and are not ranked" if zeros else None,
    )
    # Zeros stay in the estimate: without them it would describe only those who changed.
    if len(x) ** 2 <= _MOST_PAIRS:
        first, second = np.triu_indices(len(x))
        walsh = (differences[first] + differences[second]) / 2
        _add_shift(result, walsh, _signed_rank_cut(len(x)))
    return result


def mann_whitney(a: Sequence[float], b: Sequence[float]) -> Result:
    """W counts the pairs in which A is higher, ties as half, and r_rb = 2 W / (n_a n_b) - 1."""
    x, y = np.array(a, float), np.array(b, float)
    n, pairs = len(x) + len(y), len(x) * len(y)
    if reason := why_not_groups(x, y) or why_not_groups(without_noise(x), without_noise(y)):
        return Result(test="mann_whitney", n=n, reason=reason)
    x, y = without_noise(x), without_noise(y)
    exact = max(len(x), len(y)) < _EXACT_BELOW and len({*x, *y}) == n
    w, p = stats.mannwhitneyu(x, y, method="exact" if exact else "asymptotic")
    effect = Effect(name="r_rb", value=2 * w / pairs - 1)
    result = Result(test="mann_whitney", n=n, statistic=w, p=p, effect=effect, note=_how(exact))
    if pairs <= _MOST_PAIRS:
        _add_shift(result, np.subtract.outer(x, y).ravel(), _rank_sum_cut(len(x), len(y)))
    return result


def _how(exact: bool) -> str:
    return "p is exact" if exact else "p is from the normal approximation"


def _add_shift(result: Result, shifts: Array, cut: int) -> None:
    """The interval runs from the `cut`th least of the shifts to the `cut`th greatest."""
    shifts.sort()
    result.estimate = float(np.median(shifts))
    if cut:
        result.ci = (float(shifts[cut - 1]), float(shifts[-cut]))
    else:
        result.remark("there are too few people for a 95% interval, or for an exact p below .05")


@cache
def _signed_rank_cut(n: int) -> int:
    """R's qsignrank(.025, n). SciPy has no quantile, so this asks it to test made-up ranks."""

    def lower_tail(v: int) -> float:
        ranks = -np.arange(n, 0.0, -1)
        for place, rank in enumerate(range(n, 0, -1)):
            if rank <= v:
                ranks[place], v = rank, v - rank
        found = stats.wilcoxon(ranks, alternative="less", correction=True, method=method)
        return float(found.pvalue)

    method: Literal["exact", "approx"] = "exact" if n < _EXACT_BELOW else "approx"
    return _quantile(lower_tail, math.comb(n + 1, 2))


@cache
def _rank_sum_cut(m: int, n: int) -> int:
    """R's qwilcox(.025, m, n), in the same way."""

    def lower_tail(w: int) -> float:
        places = np.arange(m)
        x = np.clip(w - n * places, 0, n) + (places + 1) / (m + 1)
        found = stats.mannwhitneyu(x, np.arange(1, n + 1), alternative="less", method=method)
        return float(found.pvalue)

    method: Literal["exact", "asymptotic"] = "exact" if max(m, n) < _EXACT_BELOW else "asymptotic"
    return _quantile(lower_tail, m * n)


def _quantile(lower_tail: Callable[[int], float], most: int) -> int:
    return bisect_left(range(most // 2 + 1), ALPHA / 2, key=lower_tail)

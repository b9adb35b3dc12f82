"""Means and t tests. Differences are A minus B, and every test is two-sided."""

import math
from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray
from statsmodels.stats.weightstats import CompareMeans, DescrStatsW

from analysis.statistics.results import ALPHA, Effect, Result, Summary

Sample = NDArray[np.float64]

# A spread this small beside the values is rounding error: 0.3 - 0.2 is not quite 0.2 - 0.1, and
# a t test would call that difference certain.
_ROUNDING = 1e-13
# Squares of anything outside this range overflow or vanish.
_SMALLEST, _LARGEST = 1e-70, 1e70
_OUT_OF_RANGE = "the values are not finite, or too large or too small to compute with"


def _size(*samples: Sample) -> float:
    return float(np.abs(np.concatenate(samples)).max())


def _in_range(size: float) -> bool:
    return size == 0 or _SMALLEST < size < _LARGEST


def _constant(sample: Sample, size: float) -> bool:
    return bool(np.ptp(sample) <= _ROUNDING * size)


def summarise(values: Sequence[float]) -> Summary:
    sample = np.array(values, float)
    if not len(sample) or not _in_range(_size(sample)):
        return Summary(n=len(sample))
    if len(sample) == 1:
        return Summary(n=1, mean=values[0])
    return Summary(
        n=len(sample),
        mean=sample.mean(),
        sd=sample.std(ddof=1),
        ci=DescrStatsW(sample).tconfint_mean(ALPHA),
    )


def paired_t(a: Sequence[float], b: Sequence[float]) -> Result:
    """t = mean(d) / (sd(d) / sqrt(n)) and d_z = mean(d) / sd(d), where d = a - b by position."""
    x, y = np.array(list(zip(a, b, strict=True)), float).reshape(-1, 2).T
    result = Result(test="paired_t", n=len(x))
    if len(x) < 2:
        result.reason = f"it needs at least 2 people with both values, and has {len(x)}"
    elif not _in_range(size := _size(x, y)):
        result.reason = _OUT_OF_RANGE
    elif _size(x - y) <= _ROUNDING * size:
        result.reason = "all differences are zero"
    elif _constant(x - y, size):
        result.reason = f"all differences are equal ({np.mean(x - y):.6g}), so they have no spread"
    if result.reason:
        return result
    differences = DescrStatsW(x - y, ddof=1)
    t, p, df = differences.ttest_mean()
    return Result(
        test="paired_t",
        n=len(x),
        statistic=t,
        df=df,
        p=p,
        estimate=differences.mean,
        ci=differences.tconfint_mean(ALPHA),
        effect=Effect(name="d_z", value=differences.mean / differences.std),
    )


def welch_t(a: Sequence[float], b: Sequence[float]) -> Result:
    """Unequal variances. d_unpooled = (mean(a) - mean(b)) / sqrt((var(a) + var(b)) / 2)."""
    return _two_sample_t("welch_t", np.array(a, float), np.array(b, float), pooled=False)


def student_t(a: Sequence[float], b: Sequence[float]) -> Result:
    """Equal variances. Cohen's d = (mean(a) - mean(b)) / the pooled standard deviation."""
    return _two_sample_t("student_t", np.array(a, float), np.array(b, float), pooled=True)


def _two_sample_t(test: str, x: Sample, y: Sample, *, pooled: bool) -> Result:
    result = Result(test=test, n=len(x) + len(y))
    if min(len(x), len(y)) < 2:
        result.reason = f"it needs at least 2 values per level, and has {len(x)} and {len(y)}"
    elif not _in_range(size := _size(x, y)):
        result.reason = _OUT_OF_RANGE
    elif _constant(x, size) and _constant(y, size):
        result.reason = "the values do not vary within either level"
    if result.reason:
        return result
    variances = "pooled" if pooled else "unequal"
    means = CompareMeans.from_data(x, y)
    t, p, df = means.ttest_ind(usevar=variances)
    difference = x.mean() - y.mean()
    weights = (len(x) - 1, len(y) - 1) if pooled else (1, 1)
    sd = math.sqrt(np.average([x.var(ddof=1), y.var(ddof=1)], weights=weights))
    return Result(
        test=test,
        n=result.n,
        statistic=t,
        df=df,
        p=p,
        estimate=difference,
        ci=means.tconfint_diff(ALPHA, usevar=variances),
        effect=Effect(name="d" if pooled else "d_unpooled", value=difference / sd),
    )

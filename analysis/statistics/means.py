"""Means and t tests. Differences are A minus B, and every test is two-sided."""

import math
from collections.abc import Sequence

import numpy as np
from statsmodels.stats.weightstats import CompareMeans, DescrStatsW

from analysis.statistics.assumptions import equal_variances, normality, normality_in_groups
from analysis.statistics.effects import standardised
from analysis.statistics.results import ALPHA, Effect, Result, Summary
from analysis.statistics.spread import Array, in_range, why_not_groups, why_not_paired

# exp() of more overflows.
_LARGEST_LOG = 700


def summarise(values: Sequence[float]) -> Summary:
    sample = np.array(values, float)
    if not len(sample) or not in_range(sample):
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
    x, y = np.array(a, float), np.array(b, float)
    if reason := why_not_paired(x, y):
        return Result(test="paired_t", n=len(x), reason=reason)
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
        effect=standardised("d_z", t, df, 1 / math.sqrt(len(x))),
        note=normality(x - y, "differences"),
    )


def welch_t(a: Sequence[float], b: Sequence[float]) -> Result:
    """Unequal variances. d_unpooled = (mean(a) - mean(b)) / sqrt((var(a) + var(b)) / 2)."""
    return _two_sample_t("welch_t", np.array(a, float), np.array(b, float), pooled=False)


def student_t(a: Sequence[float], b: Sequence[float]) -> Result:
    """Equal variances. Cohen's d = (mean(a) - mean(b)) / the pooled standard deviation."""
    return _two_sample_t("student_t", np.array(a, float), np.array(b, float), pooled=True)


def _two_sample_t(test: str, x: Array, y: Array, *, pooled: bool) -> Result:
    n = len(x) + len(y)
    if reason := why_not_groups(x, y):
        return Result(test=test, n=n, reason=reason)
    variances = "pooled" if pooled else "unequal"
    means = CompareMeans.from_data(x, y)
    t, p, df = means.ttest_ind(usevar=variances)
    error = means.std_meandiff_pooledvar if pooled else means.std_meandiff_separatevar
    weights = (len(x) - 1, len(y) - 1) if pooled else (1, 1)
    sd = math.sqrt(np.average([x.var(ddof=1), y.var(ddof=1)], weights=weights))
    return Result(
        test=test,
        n=n,
        statistic=t,
        df=df,
        p=p,
        estimate=x.mean() - y.mean(),
        ci=means.tconfint_diff(ALPHA, usevar=variances),
        effect=standardised("d" if pooled else "d_unpooled", t, df, error / sd),
        note=equal_variances(x, y) if pooled else normality_in_groups(x, y),
    )


def ratio_of(on_logs: Result) -> Effect | None:
    """Turn a difference of logarithms back into A over B."""
    if on_logs.estimate is None or on_logs.ci is None:
        return None
    low, high = on_logs.ci
    if high > _LARGEST_LOG:
        return None
    return Effect(
        name="ratio", value=math.exp(on_logs.estimate), ci=(math.exp(low), math.exp(high))
    )

"""Tests on how many people gave each answer."""

import math
from collections.abc import Sequence

from scipy import stats

from analysis.statistics.results import ALPHA, Effect, Result

# Cochran's rule for when the chi-square distribution is a fair approximation.
_SMALL_EXPECTED = 5


def chi_square(counts: Sequence[int]) -> Result:
    """Goodness of fit to equal shares, with Cohen's w = sqrt(chi2 / n)."""
    n = sum(counts)
    if n < 2:
        return Result(test="chi_square", n=n, reason=f"it needs at least 2 answers, and has {n}")
    if len(counts) < 2:
        return Result(test="chi_square", n=n, reason="there is only one possible answer")
    fit = stats.chisquare(counts)
    expected = n / len(counts)
    note = f"the expected count is {expected:.1f} per answer, below 5, so p is only approximate"
    return Result(
        test="chi_square",
        n=n,
        statistic=fit.statistic,
        df=len(counts) - 1,
        p=fit.pvalue,
        effect=Effect(name="w", value=math.sqrt(fit.statistic / n)),
        note=note if expected < _SMALL_EXPECTED else None,
    )


def sign(chose_a: int, chose_b: int) -> Result:
    """The exact binomial test among those who chose A or B, with Cohen's g = share of A - 1/2."""
    n = chose_a + chose_b
    if n < 2:
        reason = f"it needs at least 2 people who chose one of the two levels, and has {n}"
        return Result(test="sign", n=n, reason=reason)
    binomial = stats.binomtest(chose_a, n)
    interval = binomial.proportion_ci(1 - ALPHA)
    return Result(
        test="sign",
        n=n,
        statistic=chose_a,
        p=binomial.pvalue,
        estimate=chose_a / n,
        ci=(interval.low, interval.high),
        effect=Effect(name="g", value=chose_a / n - 0.5),
    )

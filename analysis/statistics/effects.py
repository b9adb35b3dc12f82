"""Intervals of effect sizes, by inverting a noncentral distribution.

The interval of the noncentrality holds every value under which the statistic would not be among
the outer 5%. Each effect size is a rising function of the noncentrality.
"""

import math
from collections.abc import Callable

from scipy import special
from scipy.optimize import brentq

from analysis.statistics.results import ALPHA, Effect

# Beyond this SciPy's series take minutes, or do not converge. There is then no interval.
_LARGEST_T = 1e3


def _noncentralities(
    cdf: Callable[[float], float], lowest: float, highest: float
) -> tuple[float, float]:
    def solve(share: float) -> float:
        if cdf(lowest) <= share:
            return lowest
        return float(brentq(lambda shift: cdf(shift) - share, lowest, highest, xtol=1e-12))

    return solve(1 - ALPHA / 2), solve(ALPHA / 2)


def standardised(name: str, t: float, df: float, per_t: float) -> Effect:
    """A difference in standard deviations, which is t times `per_t`."""
    if abs(t) > _LARGEST_T:
        return Effect(name=name, value=t * per_t)

    def cdf(shift: float) -> float:
        share = float(special.nctdtr(df, shift, t))
        # NaN stands for a tail too far out to compute.
        return float(shift < t) if math.isnan(share) else share

    reach = 5 + 2 * abs(t)
    low, high = _noncentralities(cdf, t - reach, t + reach)
    return Effect(name=name, value=t * per_t, ci=(low * per_t, high * per_t))


def explained(name: str, f: float, df: float, df2: float, epsilon: float = 1) -> Effect:
    """The share of variance F df / (F df + df2). For the interval, both df shrink by `epsilon`."""
    value, df, df2 = f * df / (f * df + df2), df * epsilon, df2 * epsilon
    if f > _LARGEST_T**2:
        return Effect(name=name, value=value)

    def cdf(shift: float) -> float:
        share = float(special.ncfdtr(df, df2, shift, f))
        return float(shift < f * df) if math.isnan(share) else share

    low, high = _noncentralities(cdf, 0, 100 + 20 * f * df)
    return Effect(name=name, value=value, ci=(low / (low + df2), high / (high + df2)))


def from_chi_square(
    name: str, chi2: float, df: float, most: float, scale: Callable[[float], float]
) -> Effect:
    """`scale` turns chi-square, which cannot exceed `most`, into the effect size."""
    low, high = _noncentralities(lambda nc: float(special.chndtr(chi2, df, nc)), 0, 100 + 4 * chi2)
    return Effect(name=name, value=scale(chi2), ci=(scale(low), scale(min(high, most))))

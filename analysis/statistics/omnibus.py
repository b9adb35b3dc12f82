"""Tests of three or more levels at once."""

from collections.abc import Sequence

import numpy as np
from scipy import linalg, stats
from statsmodels.stats.oneway import anova_oneway

from analysis.statistics.assumptions import normality, normality_in_groups
from analysis.statistics.effects import explained, from_chi_square
from analysis.statistics.results import Result
from analysis.statistics.spread import (
    constant,
    size,
    why_not_groups,
    why_not_repeated,
    without_noise,
)

Rows = Sequence[Sequence[float]]


def rm_anova(people: Rows) -> Result:
    """One row a person. With S the covariance of k - 1 orthonormal contrasts of the levels,
    Greenhouse and Geisser's epsilon = trace(S)^2 / ((k - 1) trace(S S)).

    F is that of the levels once each person's mean is taken out. statsmodels' AnovaRM gives the
    same, but builds a column for each person and level, which takes minutes for 500 people.
    """
    rows = np.array(people, float)
    if reason := why_not_repeated(rows):
        return Result(test="rm_anova", n=len(rows), reason=reason)
    n, k = rows.shape
    df, df2 = k - 1, (k - 1) * (n - 1)
    centred = rows - rows.mean(axis=1, keepdims=True)
    # One-way ANOVA gives the error k (n - 1) degrees of freedom, of which the means took n - 1.
    f = max(float(stats.f_oneway(*centred.T).statistic), 0) * df / k
    covariance = np.cov(linalg.helmert(k) @ centred.T)
    covariance /= np.trace(covariance)
    epsilon = min(1, 1 / (df * np.sum(covariance**2)))
    return Result(
        test="rm_anova",
        n=n,
        statistic=f,
        df=df,
        df2=df2,
        p=stats.f.sf(f, df, df2),
        epsilon=epsilon,
        p_gg=stats.f.sf(f, df * epsilon, df2 * epsilon),
        effect=explained("eta_p2", f, df, df2, epsilon),
        note=normality((centred - centred.mean(axis=0)).ravel(), "residuals"),
    )


def friedman(people: Rows) -> Result:
    """Corrected for ties, with Kendall's W = chi2 / (n (k - 1))."""
    rows = np.array(people, float)
    if reason := why_not_repeated(rows):
        return Result(test="friedman", n=len(rows), reason=reason)
    (n, k), rows = rows.shape, without_noise(rows)
    if not np.ptp(rows, axis=1).any():
        return Result(test="friedman", n=n, reason="all differences are zero")
    chi2, p = stats.friedmanchisquare(*rows.T)
    chi2, most = max(float(chi2), 0), n * (k - 1)
    effect = from_chi_square("kendall_w", chi2, k - 1, most, lambda x: x / most)
    return Result(test="friedman", n=n, statistic=chi2, df=k - 1, p=p, effect=effect)


def welch_anova(levels: Rows) -> Result:
    """One row a group. Variances may differ, and eta2 = F df / (F df + df2)."""
    groups = [np.array(level, float) for level in levels]
    n, reason = sum(map(len, groups)), why_not_groups(*groups)
    if not reason and any(constant(group, size(*groups)) for group in groups):
        reason = "the values do not vary within one of the levels"
    if reason:
        return Result(test="welch_anova", n=n, reason=reason)
    found = anova_oneway(groups, use_var="unequal")
    df, df2 = found.df
    return Result(
        test="welch_anova",
        n=n,
        statistic=found.statistic,
        df=df,
        df2=df2,
        p=found.pvalue,
        effect=explained("eta2", found.statistic, df, df2),
        note=normality_in_groups(*groups),
    )


def kruskal_wallis(levels: Rows) -> Result:
    """Corrected for ties, with epsilon2 = H / (n - 1)."""
    groups = [np.array(level, float) for level in levels]
    n, df = sum(map(len, groups)), len(groups) - 1
    if reason := why_not_groups(*groups) or why_not_groups(*map(without_noise, groups)):
        return Result(test="kruskal_wallis", n=n, reason=reason)
    h, p = stats.kruskal(*map(without_noise, groups))
    h = max(float(h), 0)
    effect = from_chi_square("epsilon2", h, df, n - 1, lambda x: x / (n - 1))
    return Result(test="kruskal_wallis", n=n, statistic=h, df=df, p=p, effect=effect)

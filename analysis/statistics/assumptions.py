"""Checks of what tests assume. Each gives a note, and none ever changes a test."""

import warnings

import numpy as np
from scipy import stats

from analysis.statistics.results import ALPHA
from analysis.statistics.spread import Array, constant, size

# SciPy's Shapiro-Wilk p is not accurate for more.
_MOST_FOR_SHAPIRO = 5000


def _p(p: float) -> str:
    return "p < .001" if p < 0.001 else f"p = {p:.3f}".replace("0.", ".")


def normality(values: Array, what: str) -> str | None:
    if not 3 <= len(values) <= _MOST_FOR_SHAPIRO or constant(values, size(values)):
        return None
    w, p = stats.shapiro((values - values.mean()) / values.std())
    verdict = "depart from normality" if p < ALPHA else "show no departure from normality"
    return f"the {what} {verdict} (Shapiro-Wilk W = {w:.2f}, {_p(p)})"


def normality_in_groups(*groups: Array) -> str | None:
    scores = [(g - g.mean()) / g.std(ddof=1) for g in groups if not constant(g, size(*groups))]
    if not scores or min(map(len, groups)) < 3:
        return None
    return normality(np.concatenate(scores), "standardised residuals")


def equal_variances(*groups: Array) -> str | None:
    if min(map(len, groups)) < 3:
        return None
    with warnings.catch_warnings(action="ignore", category=RuntimeWarning):
        p = float(stats.levene(*groups, center="median").pvalue)
    if np.isnan(p):
        return None
    verdict = "differ" if p < ALPHA else "show no difference"
    return f"the variances {verdict} (Brown-Forsythe {_p(p)})"

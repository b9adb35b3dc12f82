"""value ~ level + position + material, with a random intercept for each participant, by REML.

It is R's `nlme::lme(value ~ ..., random = ~ 1 | participant)`. statsmodels estimates the variances.
Its own tests are z tests, which reject too often in small samples, so the fixed effects are then
tested as nlme does: by generalised least squares, with t on the degrees of freedom within people.
"""

import math
import warnings
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import combinations

import numpy as np
from scipy import stats
from statsmodels.regression.linear_model import OLS, RegressionResults
from statsmodels.regression.mixed_linear_model import MixedLM, MixedLMParams

from analysis.statistics.assumptions import normality
from analysis.statistics.regressors import Column, Regressors, lay_out
from analysis.statistics.results import ALPHA, Effect, MixedModel, Result, Term
from analysis.statistics.spread import OUT_OF_RANGE, ROUNDING, Array, in_range, size
from analysis.statistics.trials import Cells

Pair = tuple[str, str]

# lme4's `isSingular` draws the line at the same ratio of the two standard deviations.
_SINGULAR_BELOW = 1e-4
_TOO_FEW = "there are too few people for the terms of the model"
_SINGULAR = (
    "the fit is singular: the variance between participants is estimated as zero, so this is an "
    "ordinary regression, whose p is too small if a person's values are negatively correlated"
)


class _NotComputableError(Exception):
    """Its message is the reason."""


@dataclass(frozen=True)
class _Fit:
    data: Regressors
    regression: RegressionResults
    # Of the variance between participants to the residual variance.
    ratio: float

    def test(self, weights: Array, note: str | None = None) -> Result:
        """d_total is the estimate over the root of the sum of both variances."""
        df = self.data.degrees_of_freedom(weights)
        if df < 1:
            return Result(test="mixed_model", n=self.data.n, reason=_TOO_FEW)
        found = self.regression.t_test(weights)
        estimate, error = float(found.effect.item()), float(found.sd.item())
        margin = float(stats.t.isf(ALPHA / 2, df)) * error
        total_sd = math.sqrt(self.regression.scale * (1 + self.ratio))
        return Result(
            test="mixed_model",
            n=self.data.n,
            statistic=estimate / error,
            df=df,
            p=2 * stats.t.sf(abs(estimate / error), df),
            estimate=estimate,
            ci=(estimate - margin, estimate + margin),
            effect=Effect(name="d_total", value=estimate / total_sd),
            note=note,
        )


def mixed_model(cells: Cells, levels: Sequence[str]) -> tuple[MixedModel, dict[Pair, Result]]:
    """Fit one model to everyone with two or more levels. Return it, and each pair's A minus B."""
    data, pairs = lay_out(cells, levels), list(combinations(levels, 2))
    model = MixedModel(n=data.n, covariates=data.covariates)
    try:
        # statsmodels warns of the boundary and of rank. Both are dealt with here, and reported.
        with warnings.catch_warnings(action="ignore"):
            fit = _fit(data)
    except _NotComputableError as error:
        model.reason = str(error)
        failed = Result(test="mixed_model", n=data.n, reason=model.reason)
        return model, {pair: failed.model_copy() for pair in pairs}
    model.singular = fit.ratio == 0
    model.residual_sd = math.sqrt(fit.regression.scale)
    model.participant_sd = model.residual_sd * math.sqrt(fit.ratio)
    model.terms = [
        Term(
            factor=column.factor,
            level_a=column.level,
            level_b=data.references[column.factor],
            result=fit.test(data.pick(column)),
        )
        for column in data.columns
        if column.factor
    ]
    notes = [
        _SINGULAR if model.singular else normality(fit.regression.resid, "residuals"),
        *data.notes,
        "the model takes all differences between levels to vary alike" if len(pairs) > 1 else None,
    ]
    note = "; ".join(filter(None, notes)) or None
    return model, {
        (a, b): fit.test(data.pick(Column("", a)) - data.pick(Column("", b)), note)
        for a, b in pairs
    }


def _fit(data: Regressors) -> _Fit:
    if data.reason:
        raise _NotComputableError(data.reason)
    y, x = data.values, data.matrix
    if not in_range(y):
        raise _NotComputableError(OUT_OF_RANGE)
    within = OLS(y - data.own_means(y), x - data.own_means(x), hasconst=False).fit()
    df = len(y) - data.n - within.model.rank
    if df < 1:
        raise _NotComputableError(_TOO_FEW)
    if size(within.resid) <= 10 * ROUNDING * size(y):
        raise _NotComputableError("nothing varies within people but what the model explains")
    ratio = _variance_ratio(data, math.sqrt(within.ssr / df))
    # Taking this share of their own mean from each person's rows makes the errors independent.
    share = 1 - 1 / np.sqrt(1 + ratio * data.own_counts)
    whitened = y - share * data.own_means(y), x - share[:, None] * data.own_means(x)
    return _Fit(data, OLS(*whitened, hasconst=False).fit(), ratio)


def _variance_ratio(data: Regressors, residual_sd: float) -> float:
    """REML's. In a balanced design it is the ANOVA estimate, and else a search starts there."""
    y, x = (data.values - data.values.mean()) / residual_sd, data.matrix
    first = np.unique(data.people, return_index=True)[1]
    between = OLS(data.own_means(y)[first], data.own_means(x)[first], hasconst=False).fit()
    if data.n <= between.model.rank:
        raise _NotComputableError(_TOO_FEW)
    anova = between.ssr / (data.n - between.model.rank) - np.mean(1 / data.own_counts[first])
    # The search is over a square root, so from zero it would never move.
    ratio = float(anova) if data.balanced else _search(y, data, max(anova, 0.01))
    return ratio if ratio >= _SINGULAR_BELOW**2 else 0.0


def _search(y: Array, data: Regressors, start: float) -> float:
    model = MixedLM(y, data.matrix, data.people)
    guess = MixedLMParams.from_components(np.zeros(len(data.columns)), cov_re=np.array([[start]]))
    try:
        fitted = model.fit(start_params=guess, reml=True, method=["bfgs", "nm"], gtol=1e-7)
    except np.linalg.LinAlgError as error:
        raise _NotComputableError("the estimation of its variances failed") from error
    if not fitted.converged:
        raise _NotComputableError("the estimation of its variances did not converge")
    return float(fitted.cov_re_unscaled[0, 0])

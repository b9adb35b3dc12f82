"""Tests on how many people gave each answer."""

import math
from collections import Counter
from collections.abc import Iterator, Sequence

import numpy as np
from scipy import stats

from analysis.statistics.effects import from_chi_square
from analysis.statistics.results import ALPHA, Effect, Result

# Cochran's rule for when the chi-square distribution is a fair approximation.
_SMALL_EXPECTED = 5
# With more answers to choose from, there are too many outcomes to list.
_MOST_EXACT = 10


def chi_square(counts: Sequence[int]) -> Result:
    """Goodness of fit to equal shares, with Cohen's w = sqrt(chi2 / n)."""
    n = sum(counts)
    if n < 2:
        return Result(test="chi_square", n=n, reason=f"it needs at least 2 answers, and has {n}")
    if len(counts) < 2:
        return Result(test="chi_square", n=n, reason="there is only one possible answer")
    chi2, p = map(float, stats.chisquare(counts))
    df, expected = len(counts) - 1, n / len(counts)
    effect = from_chi_square("w", chi2, df, n * df, lambda x: math.sqrt(x / n))
    result = Result(test="chi_square", n=n, statistic=chi2, df=df, p=p, effect=effect)
    if expected < _SMALL_EXPECTED:
        small = f"the expected count is {expected:.1f} per answer, below {_SMALL_EXPECTED}"
        if len(counts) <= _MOST_EXACT:
            result.p = _exact_p(counts)
            result.remark(f"{small}, so p is exact, from the multinomial distribution")
        else:
            result.remark(f"{small}, so p is only approximate")
    return result


def _exact_p(counts: Sequence[int]) -> float:
    """The chance of a chi-square this large. With equal shares it rises with the sum of squares."""
    n, k, squares = sum(counts), len(counts), sum(count**2 for count in counts)
    splits = [split for split in _splits(n, k, n) if sum(c**2 for c in split) >= squares]
    orders = [
        math.factorial(k) // math.prod(map(math.factorial, Counter(split).values()))
        for split in splits
    ]
    return min(1.0, float(np.dot(stats.multinomial.pmf(splits, n, [1 / k] * k), orders)))


def _splits(n: int, k: int, most: int) -> Iterator[tuple[int, ...]]:
    """Each way to write n as k counts of at most `most`, in falling order."""
    if k == 1:
        yield (n,)
        return
    for first in range(math.ceil(n / k), min(n, most) + 1):
        yield from ((first, *rest) for rest in _splits(n - first, k - 1, first))


def sign(chose_a: int, chose_b: int) -> Result:
    """The exact binomial test among those who chose A or B, with Cohen's g = share of A - 1/2."""
    n = chose_a + chose_b
    if n < 2:
        reason = f"it needs at least 2 people who chose one of the two levels, and has {n}"
        return Result(test="sign", n=n, reason=reason)
    binomial = stats.binomtest(chose_a, n)
    low, high = binomial.proportion_ci(1 - ALPHA)
    return Result(
        test="sign",
        n=n,
        statistic=chose_a,
        p=binomial.pvalue,
        estimate=chose_a / n,
        ci=(low, high),
        effect=Effect(name="g", value=chose_a / n - 0.5, ci=(low - 0.5, high - 0.5)),
    )

"""A test of novelty that allows for the scores' depending on each other.

A t test takes each person's score as their own. But someone who collects an item also lowers the
score of everyone else who did. Where the levels draw on different items, that moves one level's
mean alone, and the t test's standard error is too small. The jackknife leaves out one person at a
time and scores the others again, so it counts that influence too.
"""

import math
from collections import Counter, defaultdict
from collections.abc import Hashable, Sequence, Set
from typing import NamedTuple

import numpy as np
from scipy import stats

from analysis.statistics.results import ALPHA, Contrast, Result
from analysis.statistics.spread import Array


class Holding(NamedTuple):
    """The items of one trial. Its novelty is their mean of 1 / (trials that hold the item)."""

    participant: str
    level: str
    items: Set[Hashable]


def jackknife(holdings: Sequence[Holding], pair: Contrast) -> Result:
    """The leading test's estimate and degrees of freedom, with the jackknife's standard error."""
    lead = pair.results[0]
    if lead.estimate is None or lead.df is None:
        return Result(test="jackknife", n=lead.n, reason=lead.reason)
    dropped = {one.participant for one in pair.dropped}
    held: dict[str, Counter[Hashable]] = defaultdict(Counter)
    for trial in holdings:
        held[trial.participant].update(trial.items)
    tested = [trial for trial in holdings if trial.items and trial.participant not in dropped]
    a, b = (
        _means_without_each([trial for trial in tested if trial.level == level], held)
        for level in (pair.level_a, pair.level_b)
    )
    error = math.sqrt((len(held) - 1) * float(np.var(a - b)))
    if error <= 1e-12:
        reason = "the difference is the same whoever is left out"
        return Result(test="jackknife", n=lead.n, reason=reason)
    margin = float(stats.t.isf(ALPHA / 2, lead.df)) * error
    return Result(
        test="jackknife",
        n=lead.n,
        statistic=lead.estimate / error,
        df=lead.df,
        p=2 * stats.t.sf(abs(lead.estimate) / error, lead.df),
        estimate=lead.estimate,
        ci=(lead.estimate - margin, lead.estimate + margin),
        effect=lead.effect and lead.effect.model_copy(update={"ci": None}),
        note=(
            "novelty scores depend on each other through shared items, which only this test allows "
            "for; it is conservative, and matters where the levels offer different items"
        ),
    )


def _means_without_each(trials: list[Holding], held: dict[str, Counter[Hashable]]) -> Array:
    """One level's mean novelty with each person in turn left out.

    The mean is a sum over items of weight / holders, so only that person's items change in it.
    """
    repeats = Counter(trial.participant for trial in trials)
    own: dict[str, dict[Hashable, float]] = defaultdict(lambda: defaultdict(float))
    weights: dict[Hashable, float] = defaultdict(float)
    for who, _, items in trials:
        weight = 1 / (len(items) * repeats[who])
        for item in items:
            own[who][item] += weight
            weights[item] += weight
    holders = Counter(item for items in held.values() for item in items.elements())
    total = math.fsum(weight / holders[item] for item, weight in weights.items())

    def change(who: str, item: Hashable) -> float:
        others = holders[item] - held[who][item]
        left = (weights[item] - own[who][item]) / others if others else 0
        return left - weights[item] / holders[item]

    return np.array(
        [
            (total + math.fsum(change(who, item) for item in items))
            / (len(repeats) - (who in repeats))
            for who, items in held.items()
        ]
    )

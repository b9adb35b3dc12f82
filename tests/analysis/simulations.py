"""Simulated experiments with no effect, or a known one. benchmarks/calibration.py runs them too.

Each scenario takes a random generator and yields, for one experiment, each test's name and result.
"""

from collections import Counter
from collections.abc import Callable, Iterable
from functools import partial

import numpy as np
from scipy import stats

from analysis.measures.ideation import novelty
from analysis.statistics.comparing import compare
from analysis.statistics.counts import chi_square, sign
from analysis.statistics.jackknife import Holding
from analysis.statistics.means import paired_t, welch_t
from analysis.statistics.results import Result
from analysis.statistics.trials import Observation
from experiments.design.counterbalancing import sequences
from experiments.design.schema import Factor

Scenario = Callable[..., Iterable[tuple[str, Result]]]

LEVELS = "abcd"


def planned_trials(n, k, between=False):
    """Each trial's person, level, position and material, counterbalanced as in a study."""
    levels = list(LEVELS[:k])
    factors = {"level": Factor(assign="between" if between else "within", levels=levels)}
    if not between:
        factors["material"] = Factor(assign="paired", levels=levels)
    rows = sequences(factors)
    return [
        (who, LEVELS.index(trial["level"]), position, LEVELS.index(trial.get("material", "a")))
        for who in range(n)
        for position, trial in enumerate(rows[who % len(rows)])
    ]


def analysed(trials, values, between=False, **options):
    observations = [
        Observation(str(who), LEVELS[level], value, {"position": str(at), "material": str(met)})
        for (who, level, at, met), value in zip(trials, values, strict=True)
    ]
    levels = sorted({one.level for one in observations})
    return compare("y", observations, [], levels, between=between, **options)


def results_of(found):
    """One result for each test: of several pairs, the one that Holm's correction favours most."""
    yield from (
        (result.test, result) for result in (found.omnibus.results if found.omnibus else [])
    )
    for results in zip(*(pair.results for pair in found.contrasts), strict=True):
        yield results[0].test, max(results, key=lambda result: result.significant)


def within(rng, n, k=2, people=1.0, order=0.0, shape="normal"):
    """`people` is the SD between people, and `order` the effect of position and of material."""
    trials, own = planned_trials(n, k), rng.normal(0, people, n)
    spread = [1, 1, 1, 3] if shape == "unequal" else [1] * k
    values = np.array(
        [own[who] + order * (at + met) + rng.normal(0, spread[i]) for who, i, at, met in trials]
    )
    if shape == "times":
        values = np.exp(4 + values / 2)
    if shape == "counts":
        values = rng.poisson(np.exp(1 + values / 3)).astype(float)
    yield from results_of(analysed(trials, values.tolist(), time=shape == "times"))


def between(rng, n, k=2, shape="normal"):
    values = rng.normal(size=n)
    values = np.exp(4 + values / 2) if shape == "times" else values
    trials = planned_trials(n, k, between=True)
    yield from results_of(analysed(trials, values.tolist(), between=True, time=shape == "times"))


def preferences(rng, n):
    counts = rng.multinomial(n, [1 / 3] * 3).tolist()
    yield from (("chi_square", chi_square(counts)), ("sign", sign(*counts[:2])))


def compositions(rng, trials, items, apart):
    """People differ in how much they collect and how far they stray from the popular items.

    Each question has its own items. A share `apart` of them is found in one condition only.
    """
    n = trials[-1][0] + 1
    amounts, tastes = rng.lognormal(2, 0.4, n), rng.uniform(0.4, 1.4, n)
    found = []
    for who, level, _, material in trials:
        weights = np.arange(1, items + 1) ** -tastes[who]
        drawn = rng.choice(items, 1 + rng.poisson(amounts[who]), p=weights / weights.sum())
        found.append({(material, item, level if item % 10 < 10 * apart else 0) for item in drawn})
    return found


def novelties(rng, n, items=150, apart=0.0, between=False):
    trials = planned_trials(n, 2, between)
    held = compositions(rng, trials, items, apart)
    own = [Holding(str(t[0]), LEVELS[t[1]], it) for t, it in zip(trials, held, strict=True)]
    yield from results_of(analysed(trials, novelty(held), between, holdings=own))


NULL = {
    "within, 12 people": partial(within, n=12),
    "within, 32 people, skewed times": partial(within, n=32, shape="times"),
    "within, 24 people, small counts": partial(within, n=24, shape="counts"),
    "within, 16 people, order and material matter": partial(within, n=16, order=0.7),
    "within, 12 people who do not differ": partial(within, n=12, people=0),
    "within, 16 people, 4 levels": partial(within, n=16, k=4),
    "within, 16 people, 4 levels, one thrice as spread": partial(
        within, n=16, k=4, shape="unequal"
    ),
    "between, 20 people": partial(between, n=20),
    "between, 60 people, skewed times": partial(between, n=60, shape="times"),
    "between, 36 people, 3 levels": partial(between, n=36, k=3),
    "preference, 12 people": partial(preferences, n=12),
    "preference, 28 people": partial(preferences, n=28),
    "novelty, within, 24 people": partial(novelties, n=24),
    "novelty, within, 48 people, 12 sites": partial(novelties, n=48, items=12),
    "novelty, between, 40 people": partial(novelties, n=40, between=True),
}
# The levels are equally novel but not interchangeable, as each has items of its own. Only the
# jackknife allows for that.
APART = {
    "novelty, within, 24 people, 30% of items apart": partial(novelties, n=24, apart=0.3),
    "novelty, within, 24 people, all items apart": partial(novelties, n=24, apart=1),
    "novelty, within, 48 people, 12 sites, all apart": partial(novelties, n=48, items=12, apart=1),
    "novelty, between, 40 people, all items apart": partial(novelties, n=40, apart=1, between=True),
}


def with_effect(rng, size):
    """The leading test, at the sample size that `power` gave, judged by its threshold."""
    a, b = rng.normal(size.effect, 1, size.n_each), rng.normal(0, 1, size.n_each)
    result = paired_t(a + b, b) if size.design.groups == 1 else welch_t(a, b)
    result.p_holm = min(1, result.p * size.design.comparisons)
    yield result.test, result


def rejections(scenario: Scenario, runs: int, seed: int = 1) -> dict[str, float]:
    """The share of `runs` experiments in which each test finds an effect."""
    rng, found = np.random.default_rng(seed), Counter()
    for _ in range(runs):
        for name, result in scenario(rng):
            found[name] += result.significant
    return {name: count / runs for name, count in found.items()}


def chance_range(rate: float, runs: int) -> tuple[float, ...]:
    """Where the share of rejections falls 99.8% of the time, if `rate` is the true one."""
    return tuple(stats.binom.interval(0.998, runs, rate) / np.float64(runs))

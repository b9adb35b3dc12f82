"""The quick form of benchmarks/calibration.py. It catches a gross error rate, not a slight one."""

from functools import partial
from statistics import fmean

import numpy as np
import pytest

from analysis.measures.ideation import novelty
from analysis.statistics.comparing import compare
from analysis.statistics.jackknife import Holding
from analysis.statistics.power import PowerDesign, sample_size
from analysis.statistics.trials import Observation
from tests.analysis import simulations
from tests.analysis.simulations import NULL, chance_range, rejections, with_effect


@pytest.mark.parametrize(
    ("name", "runs", "tests"),
    [
        ("within, 12 people", 150, {"paired_t", "wilcoxon", "mixed_model"}),
        ("within, 16 people, 4 levels", 60, {"rm_anova", "friedman"}),
        ("between, 60 people, skewed times", 150, {"welch_t", "mann_whitney", "log_t"}),
        ("between, 36 people, 3 levels", 60, {"welch_anova", "kruskal_wallis", "student_t"}),
        ("preference, 12 people", 200, {"chi_square", "sign"}),
        ("novelty, within, 24 people", 100, {"paired_t", "jackknife"}),
    ],
)
def test_no_effect_is_found_about_one_time_in_twenty(name, runs, tests):
    rates = rejections(NULL[name], runs)
    assert tests <= rates.keys()
    assert 0 < max(rates.values()) <= chance_range(0.05, runs)[1], rates


@pytest.mark.parametrize(("effect", "groups"), [(0.5, 1), (0.8, 2)])
def test_the_promised_power_is_reached(effect, groups):
    size = sample_size(effect, PowerDesign(groups=groups))
    (reached,) = rejections(partial(with_effect, size=size), 400).values()
    low, high = chance_range(size.power, 400)
    assert low <= reached <= high


@pytest.mark.parametrize("between", [False, True])
def test_the_jackknife_equals_scoring_again_without_each_person(between):
    trials = simulations.planned_trials(12, 3, between) * 2
    held = simulations.compositions(np.random.default_rng(1), trials, items=30, apart=0.5)
    every = [Holding(str(t[0]), "abc"[t[1]], own) for t, own in zip(trials, held, strict=True)]
    # One person has no value at b, and so counts in novelty but not in the test.
    every = [one._replace(items=set()) if one[:2] == ("1", "b") else one for one in every]

    def tested(every):
        scores = novelty([one.items for one in every])
        table = [Observation(*one[:2], score) for one, score in zip(every, scores, strict=True)]
        return compare("y", table, [], "ab", between=between, holdings=every).contrasts[0].results

    without = [tested([o for o in every if o[0] != str(who)])[0].estimate for who in range(12)]
    error = (11 * fmean((one - fmean(without)) ** 2 for one in without)) ** 0.5
    lead, *_, result = tested(every)
    assert (result.statistic, result.df) == pytest.approx((lead.estimate / error, lead.df))

"""Expected figures come from R 4.2.2; the call stands beside each."""

import math
import random
from types import SimpleNamespace

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from analysis.statistics import ranks
from analysis.statistics.comparing import compare
from analysis.statistics.correction import correct, correct_together
from analysis.statistics.counts import chi_square, sign
from analysis.statistics.effects import explained
from analysis.statistics.means import paired_t, student_t, summarise, welch_t
from analysis.statistics.omnibus import friedman, kruskal_wallis, rm_anova, welch_anova
from analysis.statistics.ranks import mann_whitney, wilcoxon
from analysis.statistics.results import Result
from analysis.statistics.trials import Observation

A, B, C = [12, 15, 9, 20, 14, 11], [10, 11, 10, 14, 9, 11], [13, 19, 9, 26, 12, 16]
X, Y = [*A, 30], B[:4]
UNTIED = [12.1, 15.4, 9.3, 20.8, 14.9, 11.2, 17.5, 13], [10, 11.1, 10.4, 14.2, 9.5, 11, 12.8, 13.9]


def compared(table, **options):
    return compare("y", table, [], ["a", "b"], between=False, **options).contrasts[0]


def figures(result):
    return (result.statistic, result.df, result.p, *result.ci)


def close(expected):
    return pytest.approx(expected, rel=1e-8, abs=0)


@pytest.mark.parametrize(
    ("result", "expected"),
    [
        # t.test(a, b, paired = TRUE)
        (paired_t(A, B), (2.32889003896, 5, 0.0673042097833, -0.276746195409, 5.61007952874)),
        # t.test(x, y)
        (welch_t(X, Y), (1.608692241, 7.34084634479, 0.149729828694, -2.101694321, 11.31598004)),
        # t.test(x, y, var.equal = TRUE)
        (student_t(X, Y), (1.23734405571, 9, 0.247268774219, -3.81580237482, 13.0300880891)),
    ],
)
def test_t_tests_match_r(result, expected):
    assert figures(result) == close(expected)


def test_effect_sizes_by_hand():
    # The differences 1, 3, 1 have mean 5/3 and variance 4/3. The groups' variances are 1 and 1/3.
    assert paired_t([3, 4, 2], [2, 1, 1]).effect.value == close(5 / 3 / math.sqrt(4 / 3))
    # Means 3 and 7, variances 1 and 8, pooled (2 * 1 + 1 * 8) / 3.
    assert student_t([2, 3, 4], [5, 9]).effect.value == close(-4 / math.sqrt(10 / 3))
    assert welch_t([2, 3, 4], [5, 9]).effect.value == close(-4 / math.sqrt(4.5))


def test_interval_of_a_mean_matches_r():
    assert summarise(A).ci == close((9.47640299165, 17.5235970083))  # t.test(a)


@pytest.mark.parametrize(
    ("a", "b", "expected"),
    [  # binom.test(a, a + b)
        (19, 6, (0.0146332979202, 0.548711982183, 0.906435560668)),
        (3, 3, (1, 0.118117248757, 0.881882751243)),
        (0, 7, (0.015625, 0, 0.409616397225)),
    ],
)
def test_sign_test_matches_r(a, b, expected):
    result = sign(a, b)
    assert (result.p, *result.ci) == close(expected)


@pytest.mark.parametrize(
    ("raw", "expected"),
    [
        ([0.01, 0.04, 0.03], [0.03, 0.06, 0.06]),  # p.adjust(p, "holm")
        ([0.01, None, 0.04], [0.03, None, 0.08]),  # p.adjust(c(.01, .04), "holm", n = 3)
    ],
)
def test_holm_matches_r(raw, expected):
    family = [Result(test="paired_t", n=9, p=p) for p in raw]
    correct(family)
    assert [result.p_holm for result in family] == pytest.approx(expected)
    assert [result.significant for result in family] == [True, False, False]


def shift(result):
    return (result.statistic, result.p, result.estimate, *result.ci)


def test_rank_tests_match_r():
    a, b = UNTIED
    # wilcox.test(a, b, paired = TRUE, conf.int = TRUE), and wilcox.test(a, b[1:6], conf.int = TRUE)
    assert shift(wilcoxon(a, b)) == close((31, 0.078125, 2.6, -0.45, 5.45))
    assert shift(mann_whitney(a, b[:6])) == close((39, 0.059274059274, 2.8, -0.2, 6.6))
    # The same on A and B, which have ties and a zero.
    assert shift(wilcoxon(A, B))[:2] == close((14, 0.1056454292))
    assert shift(mann_whitney(A, B))[:2] == close((27, 0.16818534187))
    # Ranks 31 against 5; and A is higher in 39 of 48 pairs.
    assert wilcoxon(a, b).effect.value == close((31 - 5) / 36)
    assert mann_whitney(a, b[:6]).effect.value == close((39 - 9) / 48)


def test_rounding_error_breaks_no_tie():
    tenths = wilcoxon([x / 10 + 0.7 for x in [*A, 9]], [x / 10 + 0.7 for x in [*B, 7]])
    whole = wilcoxon([*A, 9], [*B, 7])
    assert (tenths.statistic, tenths.p) == (whole.statistic, whole.p)


def test_the_ranks_that_bound_an_interval_match_r():
    # qsignrank(.025, n) and qwilcox(.025, m, n)
    assert [ranks._signed_rank_cut(n) for n in (5, 6, 16, 49)] == [0, 1, 30, 416]
    assert ranks._signed_rank_cut(80) == pytest.approx(1212, abs=1)
    sizes = (3, 3), (4, 4), (7, 20), (30, 49)
    assert [ranks._rank_sum_cut(m, n) for m, n in sizes] == [0, 1, 35, 541]
    few = wilcoxon(A[:5], B[:5])
    assert (few.ci, "too few people for a 95% interval" in few.note) == (None, True)


def test_tests_of_three_levels_match_r():
    people, groups = list(zip(A, B, C, strict=True)), [A, B, C[:5]]
    found = rm_anova(people)  # anova(lm(cbind(a, b, c) ~ 1), X = ~1, test = "Spherical")
    assert (found.statistic, found.df, found.df2, found.p, found.p_gg) == close(
        (5.909090909022, 2, 10, 0.020225870267, 0.036106365715)
    )
    found = friedman(people)  # friedman.test(cbind(a, b, c))
    assert (found.statistic, found.p) == close((4.45454545455, 0.10782208975))
    assert found.effect.value == close(4.45454545455 / 12)
    found = welch_anova(groups)  # oneway.test(y ~ group)
    assert (found.statistic, found.df2, found.p) == close(
        (2.07989557523, 7.05245716792, 0.19497814733)
    )
    found = kruskal_wallis(groups)  # kruskal.test(y ~ group)
    assert (found.statistic, found.p) == close((2.84587991718, 0.24100443128))


@pytest.mark.parametrize(
    ("counts", "p"),
    # The sum of dmultinom over each outcome whose chi-square is as large.
    [([8, 3, 1], 0.048451286220), ([6, 0, 2, 1], 0.038055419922), ([7, 1], 0.0703125)],
)
def test_chi_square_is_exact_for_small_counts(counts, p):
    result = chi_square(counts)
    assert (result.test, result.p) == ("chi_square", close(p))
    assert "p is exact" in result.note


def test_intervals_of_effect_sizes_match_r():
    # uniroot over the ncp of pt(2.3289, 5), pf(9, 2, 20) and pchisq(15.5, 2).
    assert paired_t(A, B).effect.ci == close((-0.06251922548, 1.90548556662))
    assert explained("eta_p2", 9, 2, 20).ci == close((0.11834312281, 0.67684258222))
    assert chi_square([19, 6, 3]).effect.ci == close((0.33814133599, 1.09460342592))


def test_an_assumption_check_is_a_note_and_changes_no_test():
    assert "no departure from normality (Shapiro-Wilk W = 0.94, p = .660)" in paired_t(A, B).note
    skewed = compared([*rows(), Observation("Q", "a", 900), Observation("Q", "b", 0)])
    assert [result.test for result in skewed.results] == ["paired_t", "wilcoxon", "welch_t"]
    assert "depart from normality" in skewed.results[0].note


def test_a_time_gets_a_ratio_and_a_time_of_zero_drops_out_of_it():
    table = [*rows(), Observation("Q", "a", 0), Observation("Q", "b", 3)]
    result = compared(table, time=True).results[-1]
    # t.test(log(a), log(b), paired = TRUE), and exp() of its estimate and interval.
    assert (result.p, result.ratio.value, *result.ratio.ci) == close(
        (0.073052412901, 1.218479712379, 0.973525047809, 1.525068936666)
    )
    assert (result.test, result.n, "1 more dropped" in result.note) == ("log_t", 6, True)


def test_no_trial_leaves_the_test_of_logarithms_unsaid():
    repeated = compared([*rows(), Observation("P0", "a", 0)], time=True).results[-1]
    assert (repeated.n, "leaves out 1 of the trials" in repeated.note) == (6, True)
    signed = compared([*rows(), Observation("P0", "a", -4)], time=True).results[-1]
    assert (signed.p, signed.reason) == (None, "some values are negative, and have no logarithm")


def test_chi_square_matches_the_reference(reference):
    cases = reference["preference"]["cases"]
    results = [chi_square(case["counts"]) for case in cases]
    assert len(cases) == 4
    for result, case in zip(results, cases, strict=True):
        assert (result.statistic, result.df, result.p) == close(
            (case["chi2"], case["df"], case["p"])
        )


@pytest.mark.parametrize("measure", ["fluency", "site_variety"])
def test_welch_gives_the_papers_degrees_of_freedom(reference, measure):
    case = reference["welch_from_summary"][measure]
    # 49 values with mean 0 and standard error 1.
    unit = [7] * 24 + [-7] * 24 + [0]
    pairs = zip(case["means"], case["standard_errors"], strict=True)
    result = welch_t(*([mean + error * u for u in unit] for mean, error in pairs))
    assert (result.statistic, result.df) == close((case["t"], case["df"]))


def rows():
    return [
        Observation(f"P{i}", level, value)
        for level, values in (("a", A), ("b", B))
        for i, value in enumerate(values)
    ]


@pytest.mark.parametrize("seed", range(5))
def test_s25_pairs_join_on_the_participant_and_the_dropped_are_named(seed):
    table = [*rows(), Observation("Q", "a", 99), Observation("R", "a", None)]
    table.append(Observation("R", "b", 5))
    random.Random(seed).shuffle(table)
    contrast = compared(table)
    paired, _, welch = contrast.results
    assert (paired.test, paired.n, paired.statistic) == ("paired_t", 6, close(2.32889003896))
    assert (welch.n, welch.statistic) == (6, close(1.55405737977))  # t.test(a, b)
    assert [(one.participant, one.reason) for one in contrast.dropped] == [
        ("Q", "no trial in b"),
        ("R", "no value in a"),
    ]


def test_s25_the_test_stays_paired_when_nobody_has_a_pair():
    table = [Observation(f"{level}{who}", level, value) for who, level, value, *_ in rows()]
    contrast = compared(table)
    assert (contrast.results[0].test, contrast.results[0].n) == ("paired_t", 0)
    assert [result.p for result in contrast.results] == [None] * 3
    assert len(contrast.dropped) == 12


@pytest.mark.parametrize(
    ("result", "reason"),
    [
        (paired_t([], []), "at least 2 people with both values, and has 0"),
        (paired_t([1], [2]), "at least 2 people with both values, and has 1"),
        (paired_t([1, 2, 3], [1, 2, 3]), "all differences are zero"),
        (paired_t([0, 0], [0, 0]), "all differences are zero"),
        (paired_t([3, 4, 5], [1, 2, 3]), "all differences are equal (2)"),
        (paired_t([0.2, 0.3, 0.8], [0.1, 0.2, 0.7]), "all differences are equal (0.1)"),
        (paired_t([1, math.nan], [2, 3]), "not finite"),
        (welch_t([1, 2], [3]), "has 2 and 1"),
        (student_t([1, 1], [3, 3]), "do not vary"),
        (wilcoxon([1, 2], [1, 2]), "all differences are zero"),
        (mann_whitney([1, 1], [1, 1]), "do not vary"),
        (mann_whitney([1e12, 1e12 + 1], [1e12 + 2, 1e12 + 3]), "do not vary"),
        (rm_anova([]), "has 0"),
        (rm_anova([[1, 2, 4], [2, 3, 5]]), "everyone has the same differences"),
        (friedman([[1, 1, 1], [2, 2, 2]]), "all differences are zero"),
        (welch_anova([[1, 1], [1, 2], [3, 5]]), "do not vary within one"),
        (kruskal_wallis([[1, 2], [1, 2], []]), "has 2, 2 and 0"),
        (chi_square([0, 0, 0]), "has 0"),
        (chi_square([1, 0, 0]), "has 1"),
        (sign(0, 0), "has 0"),
    ],
)
def test_s26_not_computable_says_why(result, reason):
    assert (result.statistic, result.df, result.p, result.ci, result.effect) == (None,) * 5
    assert reason in result.reason


VALUES = st.one_of(st.none(), st.integers(0, 2).map(float), st.floats(allow_nan=False))


@pytest.mark.filterwarnings("error")
@settings(derandomize=True, max_examples=100, deadline=None, database=None)
@given(st.lists(st.tuples(VALUES, VALUES, VALUES), max_size=6), st.booleans())
def test_s26_any_values_give_a_p_or_a_reason(people, between):
    table = [
        Observation(str(who), "abc"[place], value, {"position": str((who + place) % 3)})
        for who, values in enumerate(people)
        for place, value in enumerate(values)
        if value is None or math.isfinite(value)
    ]
    found = compare("y", table, [], "abc", between=between, time=True)
    for tests in (found.omnibus, *found.contrasts):
        for result in tests.results:
            assert result.reason if result.p is None else 0 <= result.p <= 1
    assert type(found).model_validate_json(found.model_dump_json()) == found


def test_a_test_that_only_one_measure_has_is_corrected_for_the_whole_family():
    def member(*tests):
        return SimpleNamespace(results=[Result(test=test, n=9, p=0.01) for test in tests])

    family = [member("paired_t"), member("paired_t"), member("paired_t", "jackknife")]
    correct_together(family)
    assert family[2].results[1].p_holm == pytest.approx(0.03)

"""Expected figures come from R 4.2.2; the call stands beside each."""

import csv
import json
import math
import random

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from analysis.report.wording import p_value, sentence
from analysis.statistics.contrasts import Observation, contrast_levels, reduce_trials
from analysis.statistics.correction import correct
from analysis.statistics.counts import chi_square, sign
from analysis.statistics.means import paired_t, student_t, summarise, welch_t
from analysis.statistics.results import Result

A, B = [12, 15, 9, 20, 14, 11], [10, 11, 10, 14, 9, 11]
X, Y = [*A, 30], B[:4]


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


@pytest.fixture(scope="module")
def reference(shared_data):
    return json.loads((shared_data / "expected_statistics.json").read_text())


@pytest.fixture(scope="module")
def jansen(shared_data, reference):
    with (shared_data / reference["jansen2013"]["file"]).open(newline="") as file:
        return reduce_trials(
            Observation(row["subjectname"], row["modalityname"], float(row["time"]))
            for row in csv.DictReader(file)
        )


def test_published_trials_match_the_reference(jansen, reference):
    expected, levels = reference["jansen2013"], ["physical-touch", "virtual-mouse"]
    (within,) = contrast_levels(jansen, levels, between=False)
    (between,) = contrast_levels(jansen, levels, between=True)
    assert [within.a.mean, within.b.mean] == close(expected["means"])
    assert within.results[0].n == expected["n"]
    assert within.results[0].effect.value == close(expected["d_z"])
    names = ["paired", "welch", "welch", "student"]
    for name, result in zip(names, within.results + between.results, strict=True):
        r = expected[name]
        assert result.test == f"{name}_t"
        assert figures(result) == close((r["t"], r["df"], r["p"], *r["ci"]))


def test_pairs_of_four_levels_match_the_reference(jansen, reference):
    contrasts = contrast_levels(jansen, sorted(jansen["s1"]), between=False)
    for contrast, r in zip(contrasts, reference["jansen2013"]["holm"], strict=True):
        assert (contrast.level_a, contrast.level_b) == (r["a"], r["b"])
        assert (contrast.results[0].p, contrast.results[0].p_holm) == close((r["p"], r["p_holm"]))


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
    (contrast,) = contrast_levels(reduce_trials(table), ["a", "b"], between=False)
    paired, welch = contrast.results
    assert (paired.test, paired.n, paired.statistic) == ("paired_t", 6, close(2.32889003896))
    assert (welch.n, welch.statistic) == (6, close(1.55405737977))  # t.test(a, b)
    assert [(one.participant, one.reason) for one in contrast.dropped] == [
        ("Q", "no trial in b"),
        ("R", "no value in a"),
    ]


def test_s25_the_test_stays_paired_when_nobody_has_a_pair():
    table = [Observation(f"{level}{who}", level, value) for who, level, value in rows()]
    (contrast,) = contrast_levels(reduce_trials(table), ["a", "b"], between=False)
    assert (contrast.results[0].test, contrast.results[0].n) == ("paired_t", 0)
    assert [result.p for result in contrast.results] == [None, None]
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
        (chi_square([0, 0, 0]), "has 0"),
        (chi_square([1, 0, 0]), "has 1"),
        (sign(0, 0), "has 0"),
    ],
)
def test_s26_not_computable_says_why(result, reason):
    assert (result.statistic, result.df, result.p, result.ci, result.effect) == (None,) * 5
    assert "not computable" in sentence(result)
    assert reason in sentence(result)


@settings(derandomize=True, max_examples=200, deadline=None, database=None)
@given(st.lists(st.tuples(st.floats(), st.floats()), max_size=4))
def test_s26_any_values_give_a_p_or_a_reason(pairs):
    a, b = [x for x, _ in pairs], [y for _, y in pairs]
    for result in (paired_t(a, b), welch_t(a, b), student_t(a, b)):
        assert result.reason if result.p is None else 0 <= result.p <= 1


def test_a_printed_p_is_on_the_same_side_of_the_threshold():
    assert [p_value(p) for p in (0.0004, 0.04999, 0.05, 1)] == ["< .001", ".0499", ".050", "1.000"]

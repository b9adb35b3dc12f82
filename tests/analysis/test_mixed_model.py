"""Expected figures are R's: nlme::lme(y ~ level + position + material, random = ~ 1 | who)."""

import pytest

from analysis.statistics.comparing import compare
from analysis.statistics.trials import Observation

A = [12.1, 15.4, 9.3, 20.8, 14.9, 11.2, 17.5, 13]
B = [10, 11.1, 10.4, 14.2, 9.5, 11, 12.8, 13.9]


def two_levels(b=B, positions="12121211", materials="xxyyxyyx"):
    """`positions` and `materials` are those of level a; level b has the other one."""
    other = {"1": "2", "2": "1", "x": "y", "y": "x"}
    table = []
    for who, (at, met) in enumerate(zip(positions, materials, strict=True)):
        table += [
            Observation(f"P{who}", "a", A[who], {"position": at, "topic": met}),
            Observation(f"P{who}", "b", b[who], {"position": other[at], "topic": other[met]}),
        ]
    return table


def fit(table, levels="ab"):
    found = compare("y", table, [], levels, between=False)
    return found.model, [r for c in found.contrasts for r in c.results if r.test == "mixed_model"]


def figures(result):
    return pytest.approx((result.estimate, result.statistic, result.df, result.p), rel=1e-6)


def test_order_and_material_are_estimated_beside_the_condition():
    model, (result,) = fit(two_levels())
    position, topic = model.terms
    assert figures(result) == (2.889285714, 2.332846247, 5, 0.0669735872)
    assert figures(position.result) == (0.907142857, 0.709180768, 5, 0.509902008)
    assert figures(topic.result) == (-0.289285714, -0.233572986, 5, 0.824578168)
    assert (position.level_a, position.level_b, topic.level_a) == ("2", "1", "y")
    assert (model.participant_sd, model.residual_sd) == pytest.approx((1.814375, 2.393055))
    # The standard error is 1.23852385, and qt(.975, 5) is 2.57058184.
    assert result.ci == pytest.approx((-0.29444120, 6.07301263))
    assert not model.singular


def test_a_singular_fit_is_given_and_says_so():
    model, (result,) = fit(two_levels([13.9, 10, 14.2, 9.5, 11, 12.8, 10.4, 11.1]))
    assert figures(result) == (3.148214286, 2.06525836, 5, 0.09380359633)
    assert (model.singular, model.participant_sd) == (True, 0)
    assert "singular" in result.note


def test_three_levels_with_gaps():
    values = [None, 15, 9, 20, 14, 11], [10, 11, 10, 14, 9, 11], [13, 19, 9, None, 12, 16]
    table = [
        Observation(f"P{who}", level, value, {"position": at})
        for level, row, order in zip("abc", values, ("123123", "231312", "312231"), strict=True)
        for who, (value, at) in enumerate(zip(row, order, strict=True))
    ]
    model, (a_b, _, b_c) = fit(table, "abc")
    assert figures(a_b) == (3.28718215, 3.33689810, 6, 0.0156719148)
    assert figures(b_c) == (-3.63857094, -3.69360137, 6, 0.0101652055)
    assert figures(model.terms[0].result) == (-2.14861120, -1.97034176, 6, 0.0963045870)


def test_repeated_trials_count_once():
    table = two_levels()
    twice = [one._replace(value=one.value + step) for one in table for step in (-1, 1)]
    assert figures(fit(twice)[1][0]) == (2.889285714, 2.332846247, 5, 0.0669735872)


@pytest.mark.parametrize(
    ("table", "reason"),
    [
        (two_levels(positions="11111111"), "cannot be told apart from position"),
        (two_levels(materials="xxxxxxxx"), "cannot be told apart from topic"),
        (two_levels()[:2], "has 1"),
        (two_levels()[:6], "too few people"),
        (two_levels([a - 1 for a in A]), "nothing varies"),
    ],
)
def test_s26_a_model_that_cannot_be_fitted_says_why(table, reason):
    model, (result,) = fit(table)
    assert reason in model.reason
    assert (result.reason, result.p, model.terms) == (model.reason, None, [])


def test_material_that_follows_position_is_named_and_left_out():
    model, (result,) = fit(two_levels(materials="xyxyxyxx"))
    assert (model.covariates, result.df) == (["position"], 6)
    assert "topic y cannot be told apart" in result.note

import numpy as np
import pytest
from scipy.optimize import isotonic_regression
from scipy.spatial.distance import pdist, squareform

from experiments.scaling.isotonic import isotonic
from experiments.scaling.stress import Stress
from tests.scaling.support import TIED


@pytest.mark.parametrize(
    ("ties", "expected"), [("primary", 0.225963621173), ("secondary", 0.314979580706)]
)
def test_stress_is_that_of_r(ties, expected):
    # monoMDS(d, y, maxit = 0, weakties = TRUE or FALSE)$stress
    y = np.column_stack([[0, 1, 3, 4, 2, -1], [0, 2, 1, -2, 5, -3]]).astype(float)
    assert Stress(squareform(TIED), ties).value(y) == pytest.approx(expected, abs=1e-11)


@pytest.mark.parametrize(
    ("ties", "expected"), [("primary", [2, 5, 2, 5, 4, 9]), ("secondary", [3, 4, 4, 4, 4, 8])]
)
def test_fitted_distances_worked_by_hand(ties, expected):
    # Primary: 3 | 1 4 6 | 4 | 9 merges 3 with 1, and 6 with 4. Secondary: 3 | 4 4 4 | 4 | 8.
    found = {"primary": [3.0, 6, 1, 4, 4, 9], "secondary": [3.0, 7, 1, 4, 4, 8]}[ties]
    fitted = Stress(np.array([1.0, 2, 2, 3, 2, 4]), ties).fitted(np.array(found))
    assert fitted == pytest.approx(expected)


@pytest.mark.parametrize("levels", [1, 3, 500, 10**9])
def test_primary_ties_equal_sorting_by_dissimilarity_then_distance(levels):
    random = np.random.default_rng(levels)
    dissimilarities = random.integers(levels, size=20_001) / levels
    distances = dissimilarities + random.random(20_001)
    order = np.lexsort((distances, dissimilarities))
    fitted = Stress(dissimilarities, "primary").fitted(distances)
    assert fitted[order] == pytest.approx(isotonic_regression(distances[order]).x, abs=1e-10)


@pytest.mark.parametrize("noise", [0, 1e-4, 0.1, 10])
@pytest.mark.parametrize("trend", [np.sqrt, np.negative, np.floor, np.sin, np.ones_like])
def test_the_quick_isotonic_fit_is_exact(trend, noise):
    values = trend(np.linspace(0, 9, 40_007)) + np.random.default_rng(0).normal(0, noise, 40_007)
    np.testing.assert_allclose(isotonic(values), isotonic_regression(values).x, rtol=0, atol=1e-9)


@pytest.mark.parametrize("ties", ["primary", "secondary"])
@pytest.mark.parametrize("dimensions", [1, 2, 3])
@pytest.mark.parametrize(("count", "digits"), [(12, 1), (12, 15), (190, 2)])
def test_the_gradient_matches_finite_differences(count, digits, dimensions, ties):
    random = np.random.default_rng(dimensions)
    truth = random.normal(size=(count, 4))
    stress = Stress(pdist(truth).round(digits), ties)
    positions = truth[:, :dimensions] + random.normal(5, 0.5, (count, dimensions))
    _, gradient = stress.squared_with_gradient(positions)
    for index in random.choice(positions.size, 12, replace=False):
        step = np.zeros_like(positions)
        step.flat[index] = 1e-6
        slope = (stress.value(positions + step) ** 2 - stress.value(positions - step) ** 2) / 2e-6
        assert gradient.flat[index] == pytest.approx(slope, rel=1e-5, abs=1e-9)


def test_coincident_dots_have_a_finite_gradient():
    positions = np.array([[0.0, 0], [0, 0], [0, 0], [1, 2], [3, 1], [3, 1]])
    _, gradient = Stress(squareform(TIED), "secondary").squared_with_gradient(positions)
    assert np.isfinite(gradient).all()
    assert gradient.any()

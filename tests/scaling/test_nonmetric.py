import numpy as np
import pytest
from scipy.spatial import procrustes
from scipy.spatial.distance import pdist, squareform

from experiments.errors import InputError
from experiments.scaling.classical import classical
from experiments.scaling.nonmetric import scale
from tests.scaling.support import TIED, distances, median_share


def test_the_classical_start_is_that_of_r():
    # cmdscale(d), with the first axis mirrored
    x = [1.1332236808, 1.4416456553, 0.8663601944, -1.2338789999, -0.8909398237, -1.3164107069]
    y = [-0.6714548624, -0.3923001219, 1.3801078239, 1.1154901991, -0.8877640184, -0.5440790203]
    assert classical(squareform(TIED), 2) == pytest.approx(np.column_stack([x, y]), abs=1e-6)


@pytest.mark.parametrize("count", [30, 250])
def test_the_classical_start_recovers_true_distances(count):
    truth = pdist(np.random.default_rng(0).normal(size=(count, 3)))
    np.testing.assert_allclose(pdist(classical(truth, 3)), truth, atol=1e-7)


@pytest.mark.parametrize(
    ("dimensions", "ties", "method", "best"),
    [
        (1, "primary", "lbfgs", 0.1512),
        (1, "primary", "cg", 0.1512),
        (1, "secondary", "lbfgs", 0.343655),  # Conjugate gradient stops in a local minimum, 0.358.
        (2, "secondary", "lbfgs", 0.136243),
        (2, "secondary", "cg", 0.136243),
    ],
)
def test_it_reaches_the_least_stress_that_r_finds(dimensions, ties, best, method):
    # min(replicate(200, monoMDS(d, k = dimensions, weakties = ties == "primary")$stress))
    scaling = scale(TIED, dimensions=dimensions, ties=ties, method=method)
    assert scaling.stress == pytest.approx(best, abs=1e-4)


@pytest.mark.parametrize("method", ["lbfgs", "cg"])
@pytest.mark.parametrize("count", [45, 210])
@pytest.mark.parametrize("distort", [np.sqrt, np.log1p, lambda d: d**4, lambda d: np.expm1(3 * d)])
def test_a_monotone_distortion_of_a_planar_layout_comes_back(distort, count, method):
    layout = np.random.default_rng(count).uniform(0, 3, (count, 2))
    scaling = scale(distort(distances(layout)), method=method)
    assert scaling.stress < 0.01
    assert procrustes(layout, scaling.positions)[2] < 1e-3
    assert not scaling.collapsed


@pytest.mark.parametrize("dimensions", [1, 3])
def test_lines_and_solids_come_back(dimensions):
    layout = np.random.default_rng(0).random((40, dimensions))
    scaling = scale(distances(layout) ** 2, dimensions=dimensions)
    assert scaling.stress < 0.01
    assert procrustes(layout, scaling.positions)[2] < 1e-3


@pytest.mark.parametrize("count", [30, 210])
def test_a_seed_repeats_exactly(count):
    matrix = distances(np.random.default_rng(0).normal(size=(count, 8)))
    first, again, other = (scale(matrix, seed=seed).positions for seed in (1, 1, 2))
    assert np.array_equal(first, again)
    assert not np.array_equal(first, other)


def test_positions_are_standardised_and_the_shepard_points_give_the_stress():
    matrix = distances(np.random.default_rng(0).normal(size=(20, 5)))
    scaling = scale(matrix)
    assert scaling.positions.mean(axis=0) == pytest.approx([0, 0])
    (wide, skew), (_, high) = np.cov(scaling.positions.T, bias=True)
    assert (wide + high, skew) == pytest.approx((1, 0))
    assert wide > high
    given, found, fitted = scaling.shepard.T
    order = np.argsort(squareform(matrix))
    assert given == pytest.approx(squareform(matrix)[order])
    assert found == pytest.approx(pdist(scaling.positions)[order])
    assert (np.diff(fitted) >= 0).all()
    assert scaling.stress == pytest.approx(np.linalg.norm(found - fitted) / np.linalg.norm(found))
    assert scaling.stress < scaling.start_stress


def test_a_large_shepard_plot_is_thinned_from_end_to_end():
    matrix = distances(np.random.default_rng(0).random((120, 2)))
    shepard = scale(matrix).shepard
    assert len(shepard) == 5000
    assert (shepard[0, 0], shepard[-1, 0]) == (squareform(matrix).min(), matrix.max())


@pytest.mark.parametrize("ties", ["primary", "secondary"])
@pytest.mark.parametrize("dimensions", [1, 2, 3])
@pytest.mark.parametrize(("count", "size"), [(3, 1e-300), (4, 1e300), (210, 1)])
def test_equal_dissimilarities_of_any_size_make_a_map(count, size, dimensions, ties):
    scaling = scale((1 - np.eye(count)) * size, dimensions=dimensions, ties=ties)
    assert scaling.positions.shape == (count, dimensions)
    assert np.isfinite(scaling.positions).all()


def test_a_collapse_is_detected_and_can_be_undone():
    # Order alone cannot say how far off the one outlier is, so stress falls as it leaves.
    matrix = squareform(np.random.default_rng(0).uniform(0.9, 0.99, 30 * 29 // 2))
    matrix[0, 1:] = matrix[1:, 0] = 1
    piled, undone = scale(matrix), scale(matrix, undo_collapse=True)
    assert (piled.collapsed, piled.evened) == (True, False)
    assert piled.spread == pytest.approx(median_share(piled.positions))
    assert piled.spread < 0.05
    assert (undone.collapsed, undone.evened) == (False, True)
    assert median_share(undone.positions) >= 0.35


def changed(row, column, value):
    matrix = TIED.copy()
    matrix[row, column] = value
    return matrix


@pytest.mark.parametrize(
    ("matrix", "message"),
    [
        (TIED[:2, :2], "at least 3 documents; found 2"),
        (np.broadcast_to(0.0, (5001, 5001)), "at most 5,000 documents; found 5,001"),
        (TIED[:4], "not square: it is 4 × 6"),
        (changed(4, 1, 7), "not symmetric: row 2, column 5 is 2, but row 5, column 2 is 7"),
        (changed(1, 2, np.nan), "not finite: row 2, column 3 is nan"),
        (changed(1, 2, np.inf), "not finite: row 2, column 3 is inf"),
        (-TIED, "negative entry: row 1, column 2 is -1"),
        (3 - TIED, "not 0 on its diagonal: row 1, column 1 is 3"),
        (0 * TIED, "Every dissimilarity is 0"),
    ],
)
def test_a_bad_matrix_is_refused_with_the_cause(matrix, message):
    with pytest.raises(InputError, match=message):
        scale(matrix)


def test_rounding_is_no_asymmetry():
    assert scale(changed(4, 1, 2 + 1e-9)).stress == scale(TIED).stress


@pytest.mark.parametrize(
    "option", [{"dimensions": 4}, {"ties": "weak"}, {"method": "newton"}, {"seed": -1}]
)
def test_a_bad_option_is_refused(option):
    with pytest.raises(InputError, match=f"not `?{next(iter(option.values()))}"):
        scale(TIED, **option)

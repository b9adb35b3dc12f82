import numpy as np
import pytest
from scipy.spatial.distance import pdist

from experiments.errors import InputError
from experiments.scaling.nudging import fit_box, nudge


def test_a_map_fills_the_box_and_keeps_its_shape():
    fitted = fit_box(np.array([[-2.0, 0], [2, 0], [0, 1]]), 100, 100)
    assert fitted.tolist() == [[0, 37.5], [100, 37.5], [50, 62.5]]
    assert fit_box(np.ones((2, 2)), 100, 60).tolist() == [[50, 30], [50, 30]]


def test_two_dots_share_the_move_and_a_third_stays():
    moved = nudge(np.array([[48.0, 50], [52, 50], [10.1, 10.7]]), 10, 100, 100)
    assert moved[:2] == pytest.approx(np.array([[45, 50], [55, 50]]), abs=0.02)
    assert moved[2].tolist() == [10.1, 10.7]


def test_dots_far_enough_apart_all_stay():
    positions = np.array([[0.0, 0], [10, 0], [100, 100]])
    assert np.array_equal(nudge(positions, 10, 100, 100), positions)


@pytest.mark.parametrize(("count", "least"), [(2, 50), (3, 100), (7, 600)])
def test_coincident_dots_make_the_tightest_figure(count, least):
    # Sums of squared moves for a pair, a triangle and a hexagon around one dot, of side 10.
    moved = nudge(np.full((count, 2), 50.0), 10, 100, 100)
    assert pdist(moved).min() >= 10
    assert ((moved - 50) ** 2).sum() == pytest.approx(least, rel=0.01)


@pytest.mark.parametrize("count", [2, 20, 60, 85])
@pytest.mark.parametrize(("centre", "width"), [(0, 0), (50, 1), (100, 20), (50, 60)])
def test_any_pile_ends_apart_and_inside_the_box(count, centre, width):
    positions = np.random.default_rng(count).normal(centre, width, (count, 2))
    moved = nudge(positions, 10, 100, 70)
    assert pdist(moved).min() >= 10
    assert ((moved >= 0) & (moved <= [100, 70])).all()


def test_a_seed_repeats_exactly():
    pile = np.full((9, 2), 50.0)
    assert np.array_equal(nudge(pile, 10, 100, 100, seed=3), nudge(pile, 10, 100, 100, seed=3))


def test_too_many_dots_for_the_box():
    with pytest.raises(InputError, match="200 dots do not fit 10 apart in a map of 100 × 70"):
        nudge(np.zeros((200, 2)), 10, 100, 70)

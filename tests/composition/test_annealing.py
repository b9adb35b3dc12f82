"""Section 4's functions, on cases worked by hand."""

import math
import random
from itertools import islice, product

import numpy as np
import pytest

from experiments.apparatus.composition.annealing import (
    anneal,
    energy,
    initial_placement,
    neighbours,
    overlap,
    temperature,
    transition,
)
from experiments.apparatus.composition.grid import Cells, Grid
from experiments.apparatus.composition.settings import OrganizerSettings
from experiments.apparatus.composition.spaces import Rect

C = OrganizerSettings(c_empty=-1, c_edge=1, c_middle=6, acceptable_energy=0, iterations=200)
EVERYWHERE = set(product(range(9), repeat=2))


def test_f_tells_empty_edge_and_middle_apart():
    f = overlap((4, 6), [Cells(0, 0, 3, 3), Cells(1, 1, 5, 3)], C)
    assert f.tolist() == [
        [1, 1, 1, -1, -1, -1],
        [1, 6, 1, 1, 1, -1],
        [1, 1, 1, 1, 1, -1],
        [-1, -1, -1, -1, -1, -1],
    ]


def test_energy_is_distance_plus_the_mean_of_exactly_w_by_h():
    f = overlap((6, 6), [Cells(0, 0, 3, 3)], C)
    hot = np.ones((6, 6), dtype=bool)
    hot[5, 5] = False
    energies = energy(f, hot, w=3, h=2, d=np.full((6, 6), 4.0), c_d=0.05)
    # One middle, three edges and two empty; then two edges and four empty; then all empty.
    assert energies[1, 1] == pytest.approx(0.2 + (6 + 3 - 2) / 6)
    assert energies[1, 2] == pytest.approx(0.2 + (2 - 4) / 6)
    assert energies[4, 2] == pytest.approx(0.2 - 1)
    # On the cool fat pixel, past the right side, and past the bottom.
    assert energies[4, 3] == energies[0, 4] == energies[5, 0] == math.inf


def test_distance_is_between_the_nearest_fat_pixels_in_widths():
    d = Grid(60, Rect(0, 0, 1440, 732)).distances(Cells(10, 10, 14, 14), w=3, h=2)
    assert d[11, 11] == 0
    assert d[10, 16] == d[10, 5] == 3
    # Three columns of 24 px and ten rows of 12.2 px.
    assert d[23, 16] == pytest.approx(math.hypot(72, 122) / 24)


def test_the_start_is_the_highest_hot_weight_and_its_surroundings_break_ties():
    activation, hot = np.zeros((9, 9)), np.ones((9, 9), dtype=bool)
    activation[1, 1] = activation[4, 6] = activation[7, 2] = 0.5
    activation[4, 7], activation[7, 3] = 0.3, 0.2
    activation[7, 7], hot[7, 7] = 0.9, False
    assert {initial_placement(activation, hot, random.Random(n)) for n in range(20)} == {(6, 4)}


def test_neighbours_go_round_and_outwards_from_the_open_side():
    assert list(islice(neighbours((2, 2), 9, EVERYWHERE), 10)) == [
        *[(3, 3), (2, 3), (1, 3), (1, 2), (1, 1), (2, 1), (3, 1), (3, 2)],
        *[(4, 4), (3, 4)],
    ]


@pytest.mark.parametrize(
    ("place", "first"),
    [((8, 8), (7, 7)), ((8, 0), (7, 1)), ((0, 8), (1, 7)), ((0, 4), (1, 4)), ((4, 8), (4, 7))],
)
def test_neighbours_reach_each_untried_place_once(place, first):
    untried = EVERYWHERE - {place, (3, 5)}
    found = list(neighbours(place, 9, untried))
    assert found[0] == first
    assert sorted(found) == sorted(untried)


def test_transition_and_cooling():
    assert transition(2, 1, 0.5) == 1
    assert transition(1, 1, 0.5) == 0
    assert transition(1, 2, 0.5) == pytest.approx(0.135335283)
    c = OrganizerSettings(temperature=2, iterations=4)
    assert [temperature(n, c) for n in range(4)] == [2, 1.5, 1, 0.5]


def test_the_search_stops_at_the_first_acceptable_place_not_the_best():
    energies = np.ones((9, 9))
    energies[2, 3], energies[8, 8] = -0.1, -1
    assert anneal(energies, (2, 2), C, random.Random(1)) == (3, 2)
    assert anneal(energies, (3, 2), C, random.Random(1)) == (3, 2)


def test_the_search_fails_when_its_iterations_run_out():
    energies = np.ones((9, 9))
    energies[8, 8] = -1
    assert anneal(energies, (0, 0), OrganizerSettings(iterations=10), random.Random(1)) is None
    assert anneal(energies, (0, 0), C, random.Random(1)) == (8, 8)


def test_heat_carries_the_search_uphill():
    steps = np.arange(9.0)
    hill = 1 + (steps + steps[:, None]) / 10
    hill[4, 4] = -1

    def search(heat):
        c = OrganizerSettings(temperature=heat, iterations=12)
        return anneal(hill, (0, 0), c, random.Random(1))

    assert search(100) == (4, 4)
    assert search(1e-6) is None

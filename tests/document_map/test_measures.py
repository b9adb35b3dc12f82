import math

import numpy as np
import pytest
from scipy.spatial import ConvexHull

from analysis.measures.categories import adjusted_rand, hull, perimeter, scores
from experiments.products import Categorisation


@pytest.mark.parametrize(
    ("points", "corners", "length"),
    [
        ([(3, 4)], 1, 0),
        ([(3, 4)] * 3, 1, 0),
        ([(0, 0), (3, 4)], 2, 10),
        ([(3, 4), (0, 0), (3, 4), (0, 0)], 2, 10),
        ([(3, 4), (9, 12), (0, 0), (6, 8)], 2, 30),
        ([(1, 5), (1, 0), (1, 2)], 2, 10),
        ([(0, 0), (4, 0), (0, 3), (1, 1), (2, 0), (0, 0)], 3, 12),
    ],
)
def test_hulls_of_few_collinear_and_coincident_dots(points, corners, length):
    assert (len(hull(points)), perimeter(points)) == (corners, length)


def test_dots_on_a_line_but_for_rounding_have_twice_its_length():
    points = [(0.1 * step, 0.7 * step) for step in range(31)]
    assert perimeter(points) == pytest.approx(2 * math.hypot(3, 21))


def test_perimeters_agree_with_qhull():
    chance = np.random.default_rng(0)
    for count in range(3, 60):
        points = chance.uniform(0, 1000, (count, 2))
        assert perimeter(map(tuple, points)) == pytest.approx(ConvexHull(points).area)


@pytest.mark.parametrize(
    ("first", "second", "index"),
    [
        ("aabb", "yyxx", 1),
        # I = 2, A = 6, B = 3 of 15 pairs: (2 - 1.2) / (4.5 - 1.2).
        ("aaabbb", "xxyyzz", 8 / 33),
        # I = 0, A = B = 2 of 6 pairs: (0 - 2/3) / (2 - 2/3).
        ("aabb", "xyxy", -0.5),
        ("aaaa", "xxyy", 0),
        ("aaa", "xxx", None),
        ("", "", None),
    ],
)
def test_the_adjusted_rand_index(first, second, index):
    assert adjusted_rand(list(zip(first, second, strict=True))) == pytest.approx(index)


def test_a_worked_categorisation():
    rows = [
        ("a", "x", (0, 0), (0, 0)),
        ("a", "x", (4, 0), (1, 0)),
        ("a", "y", (0, 3), (2, 0)),
        ("b", "y", (9, 9), (5, 5)),
        (None, "y", (50, 50), (50, 50)),
    ]
    keys = ("category", "label", "shown", "scaled")
    product = Categorisation(
        categories=[{"id": id, "name": "alike", "color": "#000000"} for id in "ab"],
        documents=[dict(zip(keys, row, strict=True), id="", dot="", text="") for row in rows],
        timed_out=True,
        scored=True,
    )
    measured = {"hull_perimeter": (12 + 0) / 2, "mds_hull_perimeter": (4 + 0) / 2}
    # I = 1, A = 3, B = 2 of 6 pairs, so I equals its expectation.
    measured["adjusted_rand"] = 0
    counts = {"categories": 2, "assigned": 4}
    assert scores(product) == measured | counts
    assert scores(product.model_copy(update={"scored": False})) == dict.fromkeys(measured) | counts

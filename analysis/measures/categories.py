"""Measures of a categorisation (McQuaid, Ong, Chen and Nunamaker 1999, section 3.5)."""

import math
from collections import Counter
from collections.abc import Hashable, Iterable, Mapping, Sequence
from statistics import fmean

from analysis.measures.mishaps import timeouts
from experiments.products import Categorisation

Point = tuple[float, float]

_OF_FINISHED = ("hull_perimeter", "mds_hull_perimeter", "adjusted_rand")
_CAUTIONS = {
    "hull_perimeter": "This favours an MDS display even when people categorise identically, "
    "because a random display scatters the same categories.",
    "mds_hull_perimeter": "This favours an MDS display when people merely group nearby dots, so it "
    "does not show that their categories are better.",
}


def hull(points: Iterable[Point]) -> list[Point]:
    """The corners of the convex hull, by Andrew's monotone chain. A line has two, a spot one.

    SciPy's hull refuses points that span no area, and small categories often do not.
    """
    ordered = sorted(set(points))
    if len(ordered) < 3:
        return ordered
    return _chain(ordered)[:-1] + _chain(ordered[::-1])[:-1]


def _chain(points: Sequence[Point]) -> list[Point]:
    chain: list[Point] = []
    for point in points:
        while len(chain) > 1 and not _turns_left(chain[-2], chain[-1], point):
            chain.pop()
        chain.append(point)
    return chain


def _turns_left(a: Point, b: Point, c: Point) -> bool:
    return (b[0] - a[0]) * (c[1] - a[1]) > (b[1] - a[1]) * (c[0] - a[0])


def perimeter(points: Iterable[Point]) -> float:
    """The way around the hull: 0 for one spot, and twice the length of a line."""
    corners = hull(points)
    return math.fsum(math.dist(corners[i - 1], corner) for i, corner in enumerate(corners))


def adjusted_rand(pairs: Sequence[tuple[Hashable, Hashable]]) -> float | None:
    """Hubert and Arabie's index for each item's two classes: (I - E) / ((A + B) / 2 - E).

    I counts the pairs of items that both partitions join, A and B those that each joins, and
    E = A B / C(n, 2). It is undefined where both join everything, or nothing.
    """
    both, every = _joined(pairs), math.comb(len(pairs), 2)
    a, b = _joined(first for first, _ in pairs), _joined(second for _, second in pairs)
    room = (a + b) * every - 2 * a * b
    return 2 * (both * every - a * b) / room if room else None


def _joined(classes: Iterable[Hashable]) -> int:
    return sum(math.comb(size, 2) for size in Counter(classes).values())


def _has_labels(product: Categorisation) -> bool:
    return any(document.label for document in product.documents)


def scores(product: Categorisation) -> dict[str, float | None]:
    """Without reference labels there is no Rand index, not even a missing one."""
    groups = [product.members(category) for category in product.categories]
    assigned = [document for group in groups for document in group]
    values: dict[str, float | None] = dict.fromkeys(_OF_FINISHED)
    if product.scored and groups:
        values = {
            "hull_perimeter": fmean(perimeter(it.shown for it in group) for group in groups),
            "mds_hull_perimeter": fmean(perimeter(it.scaled for it in group) for group in groups),
            "adjusted_rand": adjusted_rand(
                [(it.category, it.label) for it in assigned if it.label]
            ),
        }
    if not _has_labels(product):
        del values["adjusted_rand"]
    return values | {"categories": len(groups), "assigned": len(assigned)}


def remarks(measure: str, by_level: Mapping[str, Sequence[Categorisation]]) -> list[str]:
    """What a reader of this measure's results must know."""
    found = []
    products = [product for own in by_level.values() for product in own]
    if caution := _CAUTIONS.get(measure):
        labelled = any(map(_has_labels, products))
        advice = "See" if labelled else "A corpus with reference labels would add"
        found.append(f"{caution} {advice} the adjusted Rand index, which no position enters.")
    scored = any(product.scored for product in products if product.timed_out)
    left_out = measure in _OF_FINISHED and not scored
    return found + timeouts("Maps", measure, by_level, left_out=left_out)

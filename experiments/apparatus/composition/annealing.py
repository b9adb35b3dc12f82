"""MessyOrganizer's search for one place: sections 4.2 to 4.4 of Webb and Kerne (2011)."""

import math
import random
from collections.abc import Iterable, Iterator
from functools import cache

import numpy as np

from experiments.apparatus.composition.grid import Cells, Floats, Mask, window_sums
from experiments.apparatus.composition.settings import OrganizerSettings

Place = tuple[int, int]
"""The x and y of the fat pixel that holds a clipping's top left corner."""


def initial_placement(activation: Floats, hot: Mask, chance: random.Random) -> Place:
    """Section 4.3: the highest activation, then the highest mean around it, then chance."""
    highest = hot & (activation == activation[hot].max())
    around = (_with_surroundings(activation) - activation) / _count_surroundings(hot.shape)
    # Running sums are not exact, and their last digits should not break a tie.
    rows, columns = np.nonzero(highest & (around >= around[highest].max() - 1e-9))
    chosen = chance.randrange(len(rows))
    return int(columns[chosen]), int(rows[chosen])


def overlap(shape: tuple[int, int], taken: Iterable[Cells], c: OrganizerSettings) -> Floats:
    """f(i, j) of equation 1. A middle counts even where another clipping's edge lies on it."""
    f, taken = np.full(shape, float(c.c_empty)), list(taken)
    for cells in taken:
        f[cells.whole] = c.c_edge
    for cells in taken:
        f[cells.middle] = c.c_middle
    return f


def energy(f: Floats, hot: Mask, w: int, h: int, d: Floats, c_d: float) -> Floats:
    """Equation 1, for every x and y at once: C_d * d + the mean of f over w by h fat pixels.

    It is infinite where any of them is outside the hot space.
    """
    mean: Floats = np.full(f.shape, math.inf)
    inside = np.where(window_sums(hot, w, h) == w * h, window_sums(f, w, h) / (w * h), math.inf)
    mean[: inside.shape[0], : inside.shape[1]] = inside
    return c_d * d + mean


def neighbours(place: Place, side: int, untried: set[Place]) -> Iterator[Place]:
    """Section 4.4.2: untried places, ring by ring, each ring starting towards open space."""
    x, y = place
    for dx, dy in _rings(side, _towards_open_space(place, side)):
        if (neighbour := (x + dx, y + dy)) in untried:
            yield neighbour


def transition(e_c: float, e_n: float, t: float) -> float:
    """Equation 2: the probability of moving to the new place. `t` includes k_B."""
    if e_n < e_c:
        return 1.0
    if e_n == e_c:
        return 0.0
    return math.exp((e_c - e_n) / t)


def temperature(iteration: int, c: OrganizerSettings) -> float:
    """Section 4.4.3: highest at iteration 0, and falling in a line."""
    return c.temperature * (1 - iteration / c.iterations)


def anneal(
    energies: Floats, start: Place, c: OrganizerSettings, chance: random.Random
) -> Place | None:
    """Section 4.2: adjust a placement until its energy is acceptable, or fail with None."""
    if energies.min() >= c.acceptable_energy:
        return None
    # No move to an infinite energy is ever made, so no iteration is spent on one.
    rows, columns = np.nonzero(np.isfinite(energies))
    untried = set(zip(columns.tolist(), rows.tolist(), strict=True)) - {start}
    side, current, e_c = len(energies), start, energies.item(start[::-1])
    around = neighbours(current, side, untried)
    for iteration in range(c.iterations):
        if e_c < c.acceptable_energy or (new := next(around, None)) is None:
            break
        untried.remove(new)
        e_n = energies.item(new[::-1])
        if chance.random() < transition(e_c, e_n, temperature(iteration, c)):
            current, e_c = new, e_n
            around = neighbours(current, side, untried)
    return current if e_c < c.acceptable_energy else None


def _towards_open_space(place: Place, side: int) -> int:
    """The direction of the grid's centre, in eighths of a turn clockwise from the right."""
    centre = (side - 1) / 2
    return round(math.atan2(centre - place[1], centre - place[0]) / (math.pi / 4)) % 8


@cache
def _rings(side: int, direction: int) -> list[Place]:
    steps = []
    for r in range(1, side):
        ring = [(r, k) for k in range(-r, r)] + [(-k, r) for k in range(-r, r)]
        ring += [(-dx, -dy) for dx, dy in ring]
        first = (direction + 1) * r % len(ring)
        steps += ring[first:] + ring[:first]
    return steps


def _with_surroundings(values: Floats) -> Floats:
    padded = np.zeros((values.shape[0] + 2, values.shape[1] + 2))
    padded[1:-1, 1:-1] = values
    return window_sums(padded, 3, 3)


@cache
def _count_surroundings(shape: tuple[int, int]) -> Floats:
    return _with_surroundings(np.ones(shape)) - 1

"""MessyOrganizer's layout: activation (section 4.3), placing and removing (section 4.5)."""

import math
import random
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from heapq import nlargest, nsmallest

import numpy as np

from experiments.apparatus.composition.annealing import anneal, energy, initial_placement, overlap
from experiments.apparatus.composition.grid import Cells, Floats, Grid
from experiments.apparatus.composition.settings import OrganizerSettings
from experiments.apparatus.composition.spaces import Rect, Size, Spaces

# Bounds the cost of a placement, however much has been collected.
_MOST_SPREADING = 8


class NoRoom(Exception):
    """The hot space has no stretch as large as the clipping."""


@dataclass(frozen=True)
class Piece:
    """An element on the board. `born` is None for the participant's own, which always stays."""

    id: str
    rect: Rect
    born: int | None = None


@dataclass(frozen=True)
class Placement:
    """Where a clipping goes, and the ids of those that make way for it."""

    rect: Rect
    removed: tuple[str, ...]


class MessyOrganizer:
    """A layout that grows one clipping at a time. Nothing in it ever moves."""

    def __init__(self, constants: OrganizerSettings, spaces: Spaces, pieces: Iterable[Piece]):
        self._constants = constants
        self._grid = Grid(constants.grid)
        self._hot = self._grid.hot(spaces)
        # Pieces that reach into the hot space are in the way; those in the cool space only attract.
        self._pieces: dict[str, Piece] = {}
        self._taken: dict[str, Cells] = {}
        self._cool: dict[str, Cells] = {}
        for piece in pieces:
            cells, cool = self._grid.cells(piece.rect), spaces.cool.holds(piece.rect)
            if cool and not spaces.joined:
                continue
            self._pieces[piece.id] = piece
            if cool:
                self._cool[piece.id] = cells
            if self._hot[cells.whole].any():
                self._taken[piece.id] = cells

    def place(
        self, id: str, size: Size, born: int, related: Mapping[str, float], chance: random.Random
    ) -> Placement:
        """Add a clipping. `related` gives its similarity to pieces, by id; a missing one is 0."""
        c, (w, h) = self._constants, self._grid.span(size)
        if not self._hot.any():
            raise NoRoom
        anchor = self.most_related(related)
        d = np.zeros(self._grid.shape)
        if anchor:
            d = self._grid.distances(self._grid.cells(anchor.rect), w, h)
        removed = []
        while True:
            f = overlap(self._grid.shape, self._taken.values(), c)
            spare = self._next_to_remove(born, anchor)
            if spare is None or self._filled(f, w * h) <= c.fill:
                energies = energy(f, self._hot, w, h, d, c.c_distance)
                start = initial_placement(self.activation(related), self._hot, chance)
                found = anneal(energies, start, c, chance)
                if found or spare is None:
                    break
            removed.append(spare.id)
            del self._pieces[spare.id], self._taken[spare.id]
        # Everyone must see the same stream, so a clipping is shown even when the search fails.
        rect = self._grid.rect(*(found or _least_messy(energies)), size)
        self._pieces[id], self._taken[id] = Piece(id, rect, born), self._grid.cells(rect)
        return Placement(rect, tuple(removed))

    def most_related(self, related: Mapping[str, float]) -> Piece | None:
        """The piece that a new clipping should land near, if it is like any."""
        best = max(self._pieces, key=lambda id: (related.get(id, 0), id), default=None)
        return self._pieces[best] if best is not None and related.get(best, 0) > 0 else None

    def activation(self, related: Mapping[str, float]) -> Floats:
        """Section 4.3: each fat pixel's weight is the similarity of the most related piece on it.

        From a piece in the cool space the weight spreads over the border, fading with distance.
        """
        weights = np.zeros(self._grid.shape)
        for id in sorted(self._taken, key=lambda id: related.get(id, 0)):
            weights[self._taken[id].whole] = related.get(id, 0)
        for id in nlargest(_MOST_SPREADING, self._cool, key=lambda id: (related.get(id, 0), id)):
            if (similarity := related.get(id, 0)) > 0:
                fading = self._constants.spread ** self._grid.distances(self._cool[id])
                np.maximum(weights, similarity * fading, out=weights)
        return weights

    def _filled(self, f: Floats, more: int) -> float:
        """The share of the hot space that is covered once `more` fat pixels are."""
        return float((np.count_nonzero(f[self._hot] >= 0) + more) / np.count_nonzero(self._hot))

    def _next_to_remove(self, born: int, anchor: Piece | None) -> Piece | None:
        """Section 4.5: of the oldest that may go, the nearest to the most related."""
        ages = {
            id: born - piece.born
            for id in self._taken
            if (piece := self._pieces[id]).born is not None
            and born - piece.born > self._constants.spare_newest
            and id not in self._cool
            and piece is not anchor
        }
        oldest = nsmallest(self._constants.oldest, ages, key=lambda id: (-ages[id], id))
        return min(
            (self._pieces[id] for id in oldest),
            key=lambda piece: math.dist(piece.rect.centre, anchor.rect.centre) if anchor else 0,
            default=None,
        )


def _least_messy(energies: Floats) -> tuple[int, int]:
    if math.isinf(energies.min()):
        raise NoRoom
    y, x = divmod(int(energies.argmin()), energies.shape[1])
    return x, y

"""MessyOrganizer's layout: activation (section 4.3), placing and removing (section 4.5)."""

import math
import random
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from heapq import nlargest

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
        self._grid = Grid(constants.grid, spaces.hot)
        self._hot = self._grid.hot(spaces.cool)
        # Pieces that reach into the hot space are in the way; those in the cool space only attract.
        self._pieces: dict[str, Piece] = {}
        self._taken: dict[str, Cells] = {}
        self._cool: dict[str, Cells] = {}
        self._fadings: dict[str, Floats] = {}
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
        before, (w, h) = list(self._taken), self._grid.span(size)
        anchor = self._most_related(related)
        removable = self._removable(born, anchor)
        energies = self._energy_function(w, h, anchor)
        # Where not even removing all that may go would help, removing would only empty the board.
        at_best = energies(self._taken.keys() - {piece.id for piece in removable}).min()
        if math.isinf(at_best):
            raise NoRoom
        while removable and self._filled(w * h) > self._constants.fill:
            self._remove_one(removable, anchor)
        while True:
            field = energies(self._taken)
            start = initial_placement(self.activation(related), self._hot, chance)
            found = anneal(field, start, self._constants, chance)
            if found or not removable or at_best >= self._constants.acceptable_energy:
                break
            self._remove_one(removable, anchor)
        # Everyone must see the same stream, so a clipping is shown even when the search fails.
        rect = self._grid.rect(*(found or _least_messy(field)), size)
        self._pieces[id], self._taken[id] = Piece(id, rect, born), self._grid.cells(rect)
        return Placement(rect, tuple(old for old in before if old not in self._taken))

    def activation(self, related: Mapping[str, float]) -> Floats:
        """Section 4.3: each fat pixel's weight is the similarity of the most related piece on it.

        From a piece in the cool space the weight spreads over the border, fading with distance.
        """
        weights = np.zeros(self._grid.shape)
        for id in sorted(self._taken, key=lambda id: related.get(id, 0)):
            weights[self._taken[id].whole] = related.get(id, 0)
        for id in nlargest(_MOST_SPREADING, self._cool, key=lambda id: (related.get(id, 0), id)):
            if (similarity := related.get(id, 0)) > 0:
                np.maximum(weights, similarity * self._fading(id), out=weights)
        return weights

    def _fading(self, id: str) -> Floats:
        if id not in self._fadings:
            self._fadings[id] = self._constants.spread ** self._grid.distances(self._cool[id])
        return self._fadings[id]

    def _most_related(self, related: Mapping[str, float]) -> Piece | None:
        best = max(self._pieces, key=lambda id: (related.get(id, 0), id), default=None)
        return self._pieces[best] if best is not None and related.get(best, 0) > 0 else None

    def _energy_function(
        self, w: int, h: int, anchor: Piece | None
    ) -> Callable[[Iterable[str]], Floats]:
        """Equation 1 for one clipping, given the pieces in its way. With no anchor, d is 0."""
        grid, c = self._grid, self._constants
        d = grid.distances(grid.cells(anchor.rect), w, h) if anchor else np.zeros(grid.shape)

        def energies(ids: Iterable[str]) -> Floats:
            f = overlap(grid.shape, [self._taken[id] for id in ids], c)
            return energy(f, self._hot, w, h, d, c.c_distance)

        return energies

    def _filled(self, more: int) -> float:
        """The share of the hot space that is covered once `more` fat pixels are."""
        covered = np.zeros_like(self._hot)
        for cells in self._taken.values():
            covered[cells.whole] = True
        return float((np.count_nonzero(covered & self._hot) + more) / np.count_nonzero(self._hot))

    def _removable(self, born: int, anchor: Piece | None) -> list[Piece]:
        """What may go, oldest first: not the participant's, the newest or the most related."""
        births = sorted(
            (piece.born, id)
            for id in self._taken.keys() - self._cool.keys()
            if (piece := self._pieces[id]).born is not None and piece is not anchor
        )
        return [self._pieces[id] for at, id in births if born - at > self._constants.spare_newest]

    def _remove_one(self, removable: list[Piece], anchor: Piece | None) -> None:
        """Section 4.5: of the oldest, the nearest to the most related."""
        piece = min(
            removable[: self._constants.oldest],
            key=lambda piece: math.dist(piece.rect.centre, anchor.rect.centre) if anchor else 0,
        )
        removable.remove(piece)
        del self._pieces[piece.id], self._taken[piece.id]


def _least_messy(energies: Floats) -> tuple[int, int]:
    y, x = divmod(int(energies.argmin()), energies.shape[1])
    return x, y

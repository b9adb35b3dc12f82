"""The orderings of section 4.4. They decide which resources are shown, and where."""

from typing import Any, Literal

import numpy as np
from numpy.typing import NDArray

from experiments.corpus.faceted.index import Index

Order = Literal["recent", "cited", "cited_per_year", "random"]
Rows = NDArray[np.integer[Any]]


class Orderings:
    """Each is a strict order of the whole collection, so pages neither repeat nor miss a row."""

    def __init__(self, index: Index) -> None:
        self._year, self._cited = index.year, index.cited
        self._made: dict[Order, Rows] = {}

    def page(self, rows: Rows, order: Order, seed: int, start: int, stop: int) -> list[int]:
        """The rows from the `start`th to before the `stop`th, without sorting the others."""
        keys = _shuffled(rows, seed) if order == "random" else self._ranks(order)[rows]
        first = np.argpartition(keys, stop)[:stop] if stop < len(rows) else np.arange(len(rows))
        return [int(row) for row in rows[first[np.argsort(keys[first])][start:]]]

    def _ranks(self, order: Order) -> Rows:
        """Threads that come at once may each make them, to the same effect."""
        if order not in self._made:
            year, cited = self._year.astype(np.int64), self._cited.astype(np.int64)
            first = {"recent": year, "cited": cited, "cited_per_year": cited / _ages(year)}[order]
            self._made[order] = _ranked(first, cited if order == "recent" else year)
        return self._made[order]


def _ages(year: Rows) -> NDArray[Any]:
    """1 in the collection's latest year. A resource without a year is as old as the oldest."""
    known = year[year > 0] if year.any() else year
    return np.asarray(known.max() + 1 - np.where(year > 0, year, known.min()))


def _ranked(first: NDArray[Any], then: NDArray[Any]) -> Rows:
    """Each row's place, the greatest first. Rows that are equal in both keep the file's order."""
    ranks = np.empty(len(first), np.int32)
    ranks[np.lexsort((-then, -first))] = np.arange(len(first))
    return ranks


def _shuffled(rows: Rows, seed: int) -> Rows:
    """SplitMix64 (Steele, Lea and Flood 2014). It is one-to-one, so no two rows tie."""
    keys = (rows.astype(np.uint64) + np.uint64(seed << 32)) * np.uint64(0x9E3779B97F4A7C15)
    keys = (keys ^ (keys >> np.uint64(30))) * np.uint64(0xBF58476D1CE4E5B9)
    keys = (keys ^ (keys >> np.uint64(27))) * np.uint64(0x94D049BB133111EB)
    return np.asarray(keys ^ (keys >> np.uint64(31)), np.uint64)

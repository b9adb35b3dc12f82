"""Passes a collection up through a query's crystals."""

from collections.abc import Callable
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from experiments.apparatus.info_crystal.criteria import Degrees, graded, query_of
from experiments.apparatus.info_crystal.tree import Criterion, Crystal, Tree
from experiments.corpus.faceted.arrays import Mask
from experiments.corpus.faceted.index import Index, greatest
from experiments.corpus.faceted.query import QueryError
from experiments.corpus.faceted.searching import effort_of

# In all criteria together. Each might have dozens, and others' calls wait behind this one.
MOST_WORDS = 300


class Partition:
    """One crystal with its contents. `icons` has each resource's icon, or 0 if it has none."""

    def __init__(self, crystal: Crystal, inputs: list[Degrees], size: int) -> None:
        self.crystal, self.inputs = crystal, inputs
        self.icons = np.zeros(size, np.uint8)
        for place, degrees in enumerate(inputs):
            self.icons |= (degrees > 0).view(np.uint8) << place

    def counts(self) -> list[int]:
        """By icon. The first is always 0."""
        counts = np.bincount(self.icons, minlength=self.crystal.icons.stop)
        return [0, *counts[1:].tolist()]

    @cached_property
    def scores(self) -> NDArray[np.int32]:
        """The dot product of the weights with each resource's degrees (2.4), in ten-thousandths."""
        scores = np.zeros(len(self.icons), np.int32)
        for weight, degrees in zip(self.crystal.hundredths, self.inputs, strict=True):
            scores += degrees * np.int32(weight)
        return scores

    @cached_property
    def output(self) -> Mask:
        if self.crystal.continuous:
            return (self.icons > 0) & (self.scores > 100 * self.crystal.bar)
        selected = np.zeros(self.crystal.icons.stop, bool)
        selected[list(self.crystal.selection())] = True
        return selected.take(self.icons)

    def degrees(self) -> Degrees:
        """How well each resource satisfies this crystal, as an input of another."""
        return graded(self.output, self.scores + 100 * sum(map(abs, self.crystal.hundredths)))

    def ranked(self, start: int, stop: int) -> list[int]:
        """The output by its icons' relevance, then by its own; if continuous, by its own alone."""
        rows = np.flatnonzero(self.output)
        keys = self.scores[rows].astype(np.int64)
        if not self.crystal.continuous:
            by_icon = np.array([self.crystal.score(it) for it in range(self.crystal.icons.stop)])
            keys += 1_000_000 * by_icon[self.icons[rows]]
        return [int(row) for row in greatest(rows, keys, stop)[start:]]

    def dots(self, most: int) -> list[list[int]]:
        """Rows with their degrees. Small icons are whole, and large ones share what is left."""
        counts = self.counts()
        filled = sorted((it for it in self.crystal.icons if counts[it]), key=counts.__getitem__)
        by_icon = np.argsort(self.icons, kind="stable")
        starts = len(by_icon) - np.cumsum(counts[::-1])[::-1]
        rows: list[int] = []
        for done, icon in enumerate(filled):
            share = min(counts[icon], (most - len(rows)) // (len(filled) - done))
            evenly = np.arange(share) * counts[icon] // share
            rows += by_icon[starts[icon] + evenly].tolist()
        columns = (degrees[rows].tolist() for degrees in self.inputs)
        return [list(dot) for dot in zip(rows, *columns, strict=True)]


class Evaluation:
    """A criterion that cannot be searched for is noted in `problems`, and finds nothing."""

    def __init__(
        self, tree: Tree, index: Index, find: Callable[[Criterion, bool], Degrees]
    ) -> None:
        """`find` is also told whether the criterion's crystal is continuous."""
        self._tree, self._index, self._find = tree, index, find
        self._words_left = MOST_WORDS
        self.partitions: dict[str, Partition] = {}
        self.problems: dict[str, QueryError] = {}
        self.sizes: dict[str, int] = {}
        self._visit(tree.top, continuous=False)

    def _visit(self, id: str, *, continuous: bool) -> Degrees:
        node = self._tree.nodes[id]
        if isinstance(node, Crystal):
            inputs = [self._visit(input, continuous=node.continuous) for input in node.inputs]
            self.partitions[id] = Partition(node, inputs, self._index.size)
            degrees = self.partitions[id].degrees()
        else:
            try:
                degrees = self._search(node, continuous=continuous)
            except QueryError as error:
                self.problems[id] = error
                degrees = np.full(self._index.size, -100, np.int8)
        self.sizes[id] = int(np.count_nonzero(degrees > 0))
        return degrees

    def _search(self, criterion: Criterion, *, continuous: bool) -> Degrees:
        if (effort := effort_of(query_of(criterion, self._index))) > self._words_left:
            raise QueryError("too_long")
        self._words_left -= effort
        return self._find(criterion, continuous)

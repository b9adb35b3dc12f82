"""How related clippings are. The stream and the organizer know only `Similarity`."""

from collections.abc import Sequence
from typing import Protocol

import numpy as np
from numpy.typing import NDArray

from experiments.corpus.vectors import TermVectors

Floats = NDArray[np.float64]


class Similarity(Protocol):
    """Compares a fixed list of texts, named by position: 0 is unrelated, 1 the same."""

    def between(self, rows: Sequence[int], columns: Sequence[int]) -> Floats:
        """A matrix with a row for each of `rows` and a column for each of `columns`."""

    def to_text(self, text: str) -> Floats:
        """How related each text of the list is to another, such as a query."""


class TermSimilarity:
    """The cosine of tf-idf term vectors, as in section 4.3."""

    def __init__(self, texts: Sequence[str]) -> None:
        self._vectors = TermVectors(texts)

    def between(self, rows: Sequence[int], columns: Sequence[int]) -> Floats:
        matrix = self._vectors.matrix
        return np.asarray((matrix[list(rows)] @ matrix[list(columns)].T).toarray(), dtype=float)

    def to_text(self, text: str) -> Floats:
        vector = self._vectors.vector(text).toarray().ravel()
        return np.asarray(self._vectors.matrix @ vector, dtype=float)

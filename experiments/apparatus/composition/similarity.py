"""How related clippings are. The stream and the organizer know only `Similarity`."""

from collections.abc import Callable, Sequence
from typing import Protocol

import numpy as np

from experiments.apparatus.composition.grid import Floats
from experiments.corpus.embeddings import DIMENSIONS, embed
from experiments.corpus.vectors import TermVectors

_STORED = "<f2"
_STAND_INS = 10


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


class EmbeddingSimilarity:
    """The cosine of stored embeddings, or 0 if that is negative. It never runs the model.

    So another text is stood in for by the texts of the list that best match its `keywords`.
    """

    def __init__(self, packed: bytes, keywords: Similarity) -> None:
        self._vectors = np.frombuffer(packed, _STORED).reshape(-1, DIMENSIONS)
        self._keywords = keywords

    @staticmethod
    def pack(texts: Sequence[str], progress: Callable[[float], None]) -> bytes:
        return embed(texts, progress).astype(_STORED).tobytes()

    def between(self, rows: Sequence[int], columns: Sequence[int]) -> Floats:
        cosines: Floats = self._rows(rows) @ self._rows(columns).T
        return cosines.clip(0, 1)

    def to_text(self, text: str) -> Floats:
        matches = self._keywords.to_text(text)
        best = np.argsort(-matches, kind="stable")[:_STAND_INS].tolist()
        vector = matches[best] @ self._rows(best)
        cosines: Floats = np.einsum("ij,j", self._vectors, vector / (np.linalg.norm(vector) or 1))
        return cosines.clip(0, 1)

    def _rows(self, numbers: Sequence[int]) -> Floats:
        return self._vectors[list(numbers)].astype(np.float64)

"""Texts as tf-idf vectors, compared by cosine."""

from collections import Counter
from collections.abc import Iterable, Sequence

import numpy as np
from numpy.typing import NDArray
from scipy.sparse import csr_matrix

from experiments.corpus.terms import language_of, terms


class TermVectors:
    """One unit row of `matrix` per text; a text with no term has a row of zeros.

    A term that occurs tf times in a text, and in df of the n texts, weighs
    (1 + ln tf) * (1 + ln((1 + n) / (1 + df))). All texts, and later queries, are stemmed in the
    one `language`, since a few words are too few to tell theirs.
    """

    def __init__(self, texts: Iterable[str]) -> None:
        texts = list(texts)
        self.language = language_of(texts)
        counts = [Counter(terms(text, self.language)) for text in texts]
        frequency = Counter(term for count in counts for term in count)
        self.vocabulary = {term: column for column, term in enumerate(sorted(frequency))}
        df = np.array([frequency[term] for term in self.vocabulary], dtype=np.float64)
        self._idf = 1 + np.log((1 + len(texts)) / (1 + df))
        self.matrix = self._weigh(counts)

    def vector(self, text: str) -> "csr_matrix[np.float64]":
        """Another text as a unit row. Terms outside the vocabulary are ignored."""
        known = (term for term in terms(text, self.language) if term in self.vocabulary)
        return self._weigh([Counter(known)])

    def similarity(self) -> NDArray[np.float64]:
        """The cosine of every pair of texts, from 0 to 1."""
        cosines: NDArray[np.float64] = (self.matrix @ self.matrix.T).toarray()
        return np.minimum(cosines, 1, out=cosines)

    def _weigh(self, counts: Sequence[Counter[str]]) -> "csr_matrix[np.float64]":
        rows = np.repeat(np.arange(len(counts)), [len(count) for count in counts])
        columns = np.array([self.vocabulary[term] for count in counts for term in count], np.intp)
        tf = np.array([times for count in counts for times in count.values()], np.float64)
        weights = (1 + np.log(tf)) * self._idf[columns]
        weights /= np.sqrt(np.bincount(rows, weights**2))[rows]
        return csr_matrix((weights, (rows, columns)), shape=(len(counts), len(self.vocabulary)))

"""Maps of texts, by the terms that they share or by their embeddings."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Literal

import numpy as np
from numpy.typing import NDArray

from experiments.corpus.embeddings import embed
from experiments.corpus.vectors import TermVectors
from experiments.errors import InputError
from experiments.scaling.descent import Method
from experiments.scaling.matrices import check_count
from experiments.scaling.nonmetric import Scaling, scale
from experiments.scaling.stress import Floats, Ties

Similarity = Literal["keywords", "embeddings"]

_MARGIN = 1.05


def scale_texts(
    texts: Sequence[str],
    *,
    similarity: Similarity = "keywords",
    dimensions: int = 2,
    ties: Ties = "secondary",
    method: Method = "lbfgs",
    seed: int = 0,
) -> Scaling:
    """Map texts. A collapse is undone under secondary ties, and only reported under primary.

    A text with no usable word is left out of the scaling, where nothing would hold it in place.
    """
    check_count(len(texts))
    worded = np.diff(TermVectors(texts).matrix.indptr) > 0
    if worded.sum() < 3:
        raise InputError(
            f"A map needs at least 3 documents with a usable word; found {worded.sum()} among "
            f"{len(texts):,}. Numbers, web addresses and words such as “the” do not count."
        )
    scaling = scale(
        dissimilarities(
            [text for text, kept in zip(texts, worded, strict=True) if kept], similarity
        ),
        dimensions=dimensions,
        ties=ties,
        method=method,
        seed=seed,
        undo_collapse=ties == "secondary",
    )
    return replace(
        scaling,
        positions=_with_wordless(scaling.positions, worded),
        wordless=tuple(np.flatnonzero(~worded).tolist()),
    )


def dissimilarities(texts: Sequence[str], similarity: Similarity = "keywords") -> Floats:
    """One minus the cosine of each pair of term vectors, or of embeddings."""
    if similarity == "embeddings":
        vectors = embed(texts)
        matrix = np.minimum(vectors @ vectors.T, 1)
    else:
        matrix = TermVectors(texts).similarity()
    np.subtract(1, matrix, out=matrix)
    np.fill_diagonal(matrix, 0)
    # Equal cosines must tie, whatever the order in which their terms were added up.
    return matrix.round(12, out=matrix)


def _with_wordless(positions: Floats, worded: NDArray[np.bool_]) -> Floats:
    """Add the wordless, on a circle around the map, or just past the end of a line."""
    every = np.zeros((len(worded), positions.shape[1]))
    every[worded] = positions
    count = len(worded) - len(positions)
    radius = np.linalg.norm(positions, axis=1).max() * _MARGIN
    if positions.shape[1] == 1:
        every[~worded] = radius
    else:
        angles = np.linspace(0, 2 * np.pi, count, endpoint=False)
        every[~worded, :2] = radius * np.column_stack([np.cos(angles), np.sin(angles)])
    return every

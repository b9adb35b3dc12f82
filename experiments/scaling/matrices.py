"""What may be scaled: how many documents, and which matrices."""

import numpy as np
from numpy.typing import ArrayLike, NDArray
from scipy.spatial.distance import squareform

from experiments.errors import InputError
from experiments.scaling.stress import Floats

MOST_DOCUMENTS = 5000
# As a share of the greatest entry: what single precision, or printing 7 digits, may leave.
_ROUNDING = 1e-6


def check_count(documents: int) -> None:
    if documents < 3:
        raise InputError(f"A map needs at least 3 documents; found {documents}.")
    if documents > MOST_DOCUMENTS:
        raise InputError(
            f"A map takes at most {MOST_DOCUMENTS:,} documents; found {documents:,}. "
            "Map a sample of them."
        )


def condense(dissimilarities: ArrayLike) -> Floats:
    """Check a square matrix, and return the entries above its diagonal."""
    matrix = np.asarray(dissimilarities, dtype=np.float64)
    if matrix.ndim != 2 or matrix.shape[0] != matrix.shape[1]:
        raise InputError(
            f"The matrix is not square: it is {' × '.join(map(str, matrix.shape))}. "
            "Give one row and one column for each document, with no header."
        )
    check_count(len(matrix))
    _refuse(matrix, ~np.isfinite(matrix), "is not finite", "Give every pair a number.")
    slack = _ROUNDING * abs(matrix.max())
    _refuse(matrix, matrix < -slack, "has a negative entry", "Dissimilarities are 0 or more.")
    _check_symmetry(matrix, slack)
    _refuse(
        matrix,
        np.diag(np.abs(matrix.diagonal()) > slack),
        "is not 0 on its diagonal",
        "If these are similarities, subtract them from the greatest.",
    )
    condensed: Floats = squareform(matrix, checks=False).clip(min=0)
    if not condensed.any():
        raise InputError("Every dissimilarity is 0: the documents are all alike, and make no map.")
    return condensed


def _check_symmetry(matrix: Floats, slack: float) -> None:
    differs = matrix - matrix.T > slack
    if differs.any():
        row, column = sorted(np.argwhere(differs)[0])
        raise InputError(
            f"The matrix is not symmetric: {_entry(matrix, row, column)}, but "
            f"{_entry(matrix, column, row)}. Make them equal, for instance by averaging."
        )


def _refuse(matrix: Floats, wrong: NDArray[np.bool_], cause: str, fix: str) -> None:
    if wrong.any():
        row, column = divmod(int(wrong.argmax()), len(matrix))
        raise InputError(f"The matrix {cause}: {_entry(matrix, row, column)}. {fix}")


def _entry(matrix: Floats, row: int, column: int) -> str:
    return f"row {row + 1}, column {column + 1} is {matrix[row, column]:.10g}"

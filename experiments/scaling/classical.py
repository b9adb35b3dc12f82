"""Classical scaling, which gives the start."""

import numpy as np
from scipy.linalg import eigh
from scipy.sparse.linalg import eigsh
from scipy.spatial.distance import squareform

from experiments.scaling.stress import Floats

# Above this many documents, finding the leading vectors alone beats a full decomposition.
_DENSE = 200


def classical(dissimilarities: Floats, dimensions: int) -> Floats:
    """Return the leading singular vectors of B = −½ J Δ² J, each times the root of its value.

    B is symmetric, so these are eigenvectors. Those with a negative eigenvalue stand for no real
    axis, however large their singular value, and are passed over.
    """
    products = squareform(-0.5 * dissimilarities**2)
    products -= products.mean(axis=0)
    products -= products.mean(axis=1, keepdims=True)
    count = len(products)
    if count <= _DENSE:
        values, vectors = eigh(products, driver="evd")
    else:
        # ARPACK's own first guess would differ from call to call.
        guess = np.random.default_rng(0).standard_normal(count)
        values, vectors = eigsh(products, dimensions, which="LA", v0=guess, tol=1e-8)
    leading = np.argsort(-values, kind="stable")[:dimensions]
    return oriented(vectors[:, leading] * np.sqrt(values[leading].clip(min=0)))


def oriented(positions: Floats) -> Floats:
    """Mirror each axis so that its farthest dot is positive; LAPACK leaves the sign open."""
    farthest = positions[np.abs(positions).argmax(axis=0), np.arange(positions.shape[1])]
    return positions * np.where(farthest < 0, -1.0, 1.0)

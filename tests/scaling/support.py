import numpy as np
from scipy.spatial.distance import pdist, squareform

# `d` in the R calls (vegan 2.6-4) beside the tests that use it.
TIED = np.array(
    [
        [0, 1, 2, 3, 3, 2],
        [1, 0, 1, 3, 2, 3],
        [2, 1, 0, 1, 3, 3],
        [3, 3, 1, 0, 2, 1],
        [3, 2, 3, 2, 0, 2],
        [2, 3, 3, 1, 2, 0],
    ],
    dtype=float,
)

# Synthetic: four comments on each of three topics.
COMMENTS = [
    "The bus is late, and the bus fare is high",
    "More bus routes at night",
    "A lower fare on every bus route",
    "Late routes need a bigger bus",
    "Plant trees in the park",
    "The park needs benches under its trees",
    "A playground for the park",
    "Benches by the park playground",
    "Teachers at our school deserve better pay",
    "School lunches should be free",
    "Hire school teachers",
    "Free books and lunches at school",
]


def distances(positions):
    return squareform(pdist(positions))


def median_share(positions):
    return np.median(pdist(positions)) / pdist(positions).max()


def neighbours_alike(positions, labels):
    """The share of each dot's three nearest neighbours that have its label."""
    apart, labels = distances(positions), np.asarray(labels)
    np.fill_diagonal(apart, np.inf)
    return (labels[np.argsort(apart)[:, :3]] == labels[:, None]).mean()

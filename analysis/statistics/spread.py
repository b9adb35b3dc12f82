"""Whether values can be tested at all. Every test gives the same reasons."""

import numpy as np
from numpy.typing import NDArray

Array = NDArray[np.float64]

# A spread this small beside the values is rounding error: 0.3 - 0.2 is not quite 0.2 - 0.1, and
# a test would call that difference certain.
ROUNDING = 1e-13
# Squares of anything outside this range overflow or vanish.
_SMALLEST, _LARGEST = 1e-70, 1e70
OUT_OF_RANGE = "the values are not finite, or too large or too small to compute with"


def size(*samples: Array) -> float:
    return float(np.abs(np.concatenate(samples, axis=None)).max())


def in_range(*samples: Array) -> bool:
    return (largest := size(*samples)) == 0 or _SMALLEST < largest < _LARGEST


def constant(sample: Array, scale: float) -> bool:
    return bool(np.ptp(sample) <= ROUNDING * scale)


def without_noise(values: Array) -> Array:
    """Round to 10 significant digits, so that equal values tie however they were summed."""
    return np.array([float(f"{value:.10g}") for value in values.flat]).reshape(values.shape)


def why_not_paired(x: Array, y: Array) -> str | None:
    if len(x) < 2:
        return f"it needs at least 2 people with both values, and has {len(x)}"
    if not in_range(x, y):
        return OUT_OF_RANGE
    if size(x - y) <= ROUNDING * size(x, y):
        return "all differences are zero"
    if constant(x - y, size(x, y)):
        return f"all differences are equal ({np.mean(x - y):.6g}), so they have no spread"
    return None


def why_not_repeated(rows: Array) -> str | None:
    """`rows` has one person's value at each level."""
    if len(rows) < 2:
        return f"it needs at least 2 people with a value at every level, and has {len(rows)}"
    if not in_range(rows):
        return OUT_OF_RANGE
    differences = rows[:, 1:] - rows[:, :1]
    if size(differences) <= ROUNDING * size(rows):
        return "all differences are zero"
    if all(constant(column, size(rows)) for column in differences.T):
        return "everyone has the same differences, so they have no spread"
    return None


def why_not_groups(*groups: Array) -> str | None:
    if min(map(len, groups)) < 2:
        *others, last = (str(len(group)) for group in groups)
        return f"it needs at least 2 values per level, and has {', '.join(others)} and {last}"
    if not in_range(*groups):
        return OUT_OF_RANGE
    if all(constant(group, size(*groups)) for group in groups):
        return f"the values do not vary within {'either' if len(groups) == 2 else 'any'} level"
    return None

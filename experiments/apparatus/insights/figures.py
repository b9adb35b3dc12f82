"""The figures that an insight states. `static/figures.js` is this file's twin, for the preview."""

import math
from collections.abc import Mapping, Sequence
from statistics import median
from typing import Any

Column = Sequence[float | None]
Figures = dict[str, float | None]

FIGURES = (
    *("n", "mean", "median", "min", "max", "sum", "sd"),
    *("others_mean", "difference", "ratio", "z", "rank", "last_rank", "of", "r"),
)


def figures_of(
    template: Mapping[str, Any], columns: Sequence[Column], rows: Sequence[int]
) -> list[Figures] | None:
    """The template's figures for each column, or None if it does not fit these items and columns.

    No rows means all. Missing values are left out, and a figure that is not defined is None.
    """
    for count, (fewest, most) in (
        (len(rows), template["items"]),
        (len(columns), template["dimensions"]),
    ):
        if not fewest <= count <= most:
            return None
    everyone = range(len(columns[0]))
    chosen = list(rows or everyone)
    others = sorted(set(everyone) - set(chosen))
    if template.get("versus") and len(rows) == 2:
        chosen, others = chosen[:1], chosen[1:]
    if template.get("paired"):
        chosen = [row for row in chosen if all(column[row] is not None for column in columns)]
        pair = (_present(column, chosen) for column in columns)
        found = [_summary(columns[0], chosen, others) | {"r": pearson(*pair)}]
    else:
        found = [_summary(column, chosen, others) for column in columns]
    stated = [{name: _finite(it.get(name)) for name in template["figures"]} for it in found]
    return None if any(it[template["figures"][0]] is None for it in stated) else stated


def _summary(column: Column, chosen: Sequence[int], others: Sequence[int]) -> Figures:
    ours, theirs = _present(column, chosen), _present(column, others)
    if not ours:
        return {}
    every = [value for value in column if value is not None]
    mean, low, high = _mean(ours), min(ours), max(ours)
    found: Figures = {
        "n": len(ours),
        "mean": mean,
        "median": median(ours),
        "min": low,
        "max": high,
        "sum": sum(ours),
        "sd": _sd(ours),
        "rank": 1 + sum(value > high for value in every),
        "last_rank": 1 + sum(value > low for value in every),
        "of": len(every),
    }
    if theirs:
        rest, spread = _mean(theirs), _sd(theirs)
        found |= {"others_mean": rest, "difference": mean - rest}
        found |= {"ratio": mean / rest if rest else None}
        found |= {"z": (mean - rest) / spread if spread else None}
    return found


def pearson(xs: Sequence[float], ys: Sequence[float]) -> float | None:
    """None for fewer than three pairs, and for a side that does not vary."""
    sx, sy = _sd(xs), _sd(ys)
    if len(xs) < 3 or not (sx and sy and math.isfinite(sx) and math.isfinite(sy)):
        return None
    mx, my = _mean(xs), _mean(ys)
    total = sum((x - mx) / sx * ((y - my) / sy) for x, y in zip(xs, ys, strict=True))
    return max(-1, min(1, total / (len(xs) - 1)))


def _present(column: Column, rows: Sequence[int]) -> list[float]:
    return [value for row in rows if (value := column[row]) is not None]


def _mean(values: Sequence[float]) -> float:
    return sum(values) / len(values)


def _sd(values: Sequence[float]) -> float | None:
    """With n - 1. Equal values give exactly 0, which rounding in their mean would not."""
    if len(values) < 2:
        return None
    if min(values) == max(values):
        return 0
    mean = _mean(values)
    return math.sqrt(sum((value - mean) * (value - mean) for value in values) / (len(values) - 1))


def _finite(value: float | None) -> float | None:
    return value if value is not None and math.isfinite(value) else None

"""From tidy rows to tests. The design chooses the test; the data never do."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from itertools import combinations
from statistics import fmean
from typing import NamedTuple

from analysis.statistics.correction import correct_contrasts
from analysis.statistics.means import paired_t, student_t, summarise, welch_t
from analysis.statistics.results import Contrast, Dropped


class Observation(NamedTuple):
    participant: str
    level: str
    value: float | None


Cells = dict[str, dict[str, float | None]]
"""Each participant's one value at each level that they had a trial in."""


def reduce_trials(observations: Iterable[Observation]) -> Cells:
    """Average repeated trials, leaving out missing values. The order of rows does not matter."""
    values: dict[str, dict[str, list[float]]] = defaultdict(dict)
    for participant, level, value in observations:
        cell = values[participant].setdefault(level, [])
        if value is not None:
            cell.append(value)
    return {
        participant: {level: fmean(cell) if cell else None for level, cell in cells.items()}
        for participant, cells in sorted(values.items())
    }


def values_at(cells: Cells, level: str) -> dict[str, float]:
    return {who: value for who, row in cells.items() if (value := row.get(level)) is not None}


def contrast_levels(
    cells: Cells, levels: Sequence[str], *, between: bool, missing: str = "no value"
) -> list[Contrast]:
    """Test every pair of levels, the earlier minus the later, corrected if there are several.

    `missing` says why a trial may have no value.
    """
    contrast = _between if between else _within
    contrasts = [contrast(cells, a, b, missing) for a, b in combinations(levels, 2)]
    if len(contrasts) > 1:
        correct_contrasts(contrasts)
    return contrasts


def _within(cells: Cells, level_a: str, level_b: str, missing: str) -> Contrast:
    at_a, at_b = values_at(cells, level_a), values_at(cells, level_b)
    people = [who for who in at_a if who in at_b]
    a, b = [at_a[who] for who in people], [at_b[who] for who in people]
    dropped = []
    for who, row in cells.items():
        gaps = [
            f"{missing if level in row else 'no trial'} in {level}"
            for level in (level_a, level_b)
            if row.get(level) is None
        ]
        if gaps:
            dropped.append(Dropped(participant=who, reason=", and ".join(gaps)))
    welch = welch_t(a, b)
    # Welch's test takes the two values of one person for two people; n stays the true count.
    welch.n = len(people)
    return Contrast(
        level_a=level_a,
        level_b=level_b,
        a=summarise(a),
        b=summarise(b),
        results=[paired_t(a, b), welch],
        dropped=dropped,
    )


def _between(cells: Cells, level_a: str, level_b: str, missing: str) -> Contrast:
    a, b = list(values_at(cells, level_a).values()), list(values_at(cells, level_b).values())
    return Contrast(
        level_a=level_a,
        level_b=level_b,
        a=summarise(a),
        b=summarise(b),
        results=[welch_t(a, b), student_t(a, b)],
        dropped=[
            Dropped(participant=who, reason=f"{missing} in {level}")
            for who, row in cells.items()
            for level in (level_a, level_b)
            if level in row and row[level] is None
        ],
    )

"""From trials to one value per person and level. The order of rows never matters."""

import math
from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from types import MappingProxyType
from typing import NamedTuple

from analysis.statistics.results import Dropped

POSITION = "position"


class Observation(NamedTuple):
    """One trial. `covariates` has its position and material, and `missing` why it has no value."""

    participant: str
    level: str
    value: float | None
    covariates: Mapping[str, str] = MappingProxyType({})
    missing: str = "no value"


@dataclass(frozen=True)
class Cells:
    """Each participant's trials at each level, and the mean of those that have a value."""

    trials: dict[str, dict[str, list[Observation]]]
    means: dict[str, dict[str, float]]

    def at(self, level: str, people: Iterable[str] | None = None) -> dict[str, float]:
        rows = self.means if people is None else {who: self.means[who] for who in people}
        return {who: row[level] for who, row in rows.items() if level in row}

    def complete(self, levels: Sequence[str]) -> list[str]:
        return [who for who, row in self.means.items() if all(level in row for level in levels)]

    def repeated(self) -> list[str]:
        """The people with a value at two or more levels."""
        return [who for who, row in self.means.items() if len(row) > 1]

    def dropped(self, levels: Sequence[str], *, between: bool) -> list[Dropped]:
        """Who lacks a value at one of these levels, and why. Between groups, only at their own."""
        found = []
        for who, trials in self.trials.items():
            gaps = [
                f"{min((t.missing for t in trials.get(level, [])), default='no trial')} in {level}"
                for level in levels
                if level not in self.means[who] and (level in trials or not between)
            ]
            if gaps:
                found.append(Dropped(participant=who, reason=", and ".join(gaps)))
        return found


def reduce_trials(observations: Iterable[Observation], people: Iterable[str] = ()) -> Cells:
    """Average repeated trials, leaving out missing values. `people` may have no trial at all."""
    trials: dict[str, dict[str, list[Observation]]] = defaultdict(dict, {p: {} for p in people})
    for one in observations:
        trials[one.participant].setdefault(one.level, []).append(one)
    ordered = dict(sorted(trials.items()))
    means = {
        who: {
            level: _mean(values)
            for level, cell in row.items()
            if (values := [one.value for one in cell if one.value is not None])
        }
        for who, row in ordered.items()
    }
    return Cells(ordered, means)


def _mean(values: Sequence[float]) -> float:
    try:
        return math.fsum(values) / len(values)
    except OverflowError:
        return math.fsum(value / len(values) for value in values)


def logarithms(observations: Iterable[Observation]) -> list[Observation]:
    """Take each trial's logarithm, before any averaging. A value of 0 or less becomes missing."""
    return [
        one._replace(value=math.log(one.value))
        if one.value is not None and one.value > 0
        else one._replace(value=None)
        for one in observations
    ]

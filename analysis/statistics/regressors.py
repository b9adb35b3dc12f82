"""The mixed model's data: one row a person and level, and a column for each fixed effect."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from analysis.statistics.spread import Array
from analysis.statistics.trials import Cells

# More would be no counterbalanced material, and slow to fit.
_MOST_COVARIATE_LEVELS = 50


class Column(NamedTuple):
    """`factor` is "" for the levels that are compared."""

    factor: str
    level: str


@dataclass
class Regressors:
    """Each compared level has a column, and each covariate one for all its levels but the first.

    Where a row is the mean of several trials, it has the share of them at each covariate's level.
    """

    values: Array
    people: NDArray[np.intp]
    n: int
    columns: dict[Column, Array] = field(default_factory=dict)
    references: dict[str, str] = field(default_factory=dict)
    notes: list[str] = field(default_factory=list)
    reason: str | None = None

    @property
    def matrix(self) -> Array:
        return np.column_stack(list(self.columns.values()))

    @property
    def covariates(self) -> list[str]:
        return list(dict.fromkeys(column.factor for column in self.columns if column.factor))

    @cached_property
    def own_counts(self) -> NDArray[np.intp]:
        return np.bincount(self.people)[self.people]

    @property
    def balanced(self) -> bool:
        """Whether everyone met each level, position and material as often as everyone else."""
        return bool(np.allclose(means := self.own_means(self.matrix), means[0]))

    def own_means(self, values: Array) -> Array:
        """For each row, the mean of that person's rows."""
        if values.ndim > 1:
            return np.column_stack([self.own_means(column) for column in values.T])
        return np.bincount(self.people, values)[self.people] / self.own_counts

    def pick(self, column: Column) -> Array:
        return np.array([float(other == column) for other in self.columns])

    def degrees_of_freedom(self, weights: Array) -> int:
        """nlme's rule: within people for what varies within anyone, and else between people."""
        inner = ~np.isclose(self.matrix, self.own_means(self.matrix)).all(axis=0)
        if weights[inner].any():
            # The compared levels' columns also hold the intercept, which varies within nobody.
            return len(self.values) - self.n - int(inner.sum()) + 1
        return self.n - 1 - int((~inner).sum())


def lay_out(cells: Cells, levels: Sequence[str]) -> Regressors:
    people = cells.repeated()
    rows = [(who, level) for who in people for level in levels if level in cells.means[who]]
    data = Regressors(
        values=np.array([cells.means[who][level] for who, level in rows]),
        people=np.unique([who for who, _ in rows], return_inverse=True)[1],
        n=len(people),
    )
    if data.n < 2:
        data.reason = f"it needs at least 2 people with two or more values, and has {data.n}"
        return data
    for level in levels:
        data.columns[Column("", level)] = np.array([float(own == level) for _, own in rows])
        if not data.columns[Column("", level)].any():
            data.reason = f"nobody with two or more values has one in {level}"
            return data
    trials = [[t for t in cells.trials[who][level] if t.value is not None] for who, level in rows]
    for factor in trials[0][0].covariates:
        _add_covariate(data, factor, [[t.covariates[factor] for t in cell] for cell in trials])
    return data


def _add_covariate(data: Regressors, factor: str, met: list[list[str]]) -> None:
    names = sorted({name for cell in met for name in cell})
    if all(name.isdecimal() for name in names):
        names.sort(key=len)
    if len(names) > _MOST_COVARIATE_LEVELS:
        data.reason = f"{factor} has more than {_MOST_COVARIATE_LEVELS} levels"
        return
    data.references[factor] = names[0]
    for name in names[1:]:
        shares = np.array([cell.count(name) / len(cell) for cell in met])
        others = [np.ones(len(met)), *(v for column, v in data.columns.items() if column.factor)]
        if _adds_to(list(data.columns.values()), shares):
            data.columns[Column(factor, name)] = shares
        elif _adds_to(others, shares):
            data.reason = f"the condition cannot be told apart from {factor} in these people"
        elif np.ptp(shares):
            data.notes.append(f"{factor} {name} cannot be told apart from the other terms")


def _adds_to(columns: list[Array], new: Array) -> bool:
    return bool(np.linalg.matrix_rank(np.column_stack([*columns, new])) > len(columns))

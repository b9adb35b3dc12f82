"""What a simulated participant notices in a table. Each finding is true of it."""

import random
from collections.abc import Callable
from statistics import fmean, stdev

from experiments.apparatus.base import Record
from experiments.apparatus.insights.figures import figures_of, pearson

Finding = tuple[list[str], list[int]]
"""Dimensions, and rows."""


class Noticer:
    def __init__(self, table: Record, chance: random.Random) -> None:
        self.table, self._chance = table, chance
        self._columns = {it["name"]: it["values"] for it in table["dimensions"]}
        self._scores: dict[str, dict[int, float]] = {}
        for name, column in self._columns.items():
            known = {row: value for row, value in enumerate(column) if value is not None}
            if len(set(known.values())) > 1:
                mean, spread = fmean(known.values()), stdev(known.values())
                self._scores[name] = {row: (it - mean) / spread for row, it in known.items()}

    def notice(self, template: Record, interests: random.Random) -> Finding | None:
        """`interests` gives the same draws each time, so a person keeps to their favourites."""
        if not self._scores:
            return None
        liking = [interests.random() ** 3 for _ in self._scores]
        name = self._chance.choices(list(self._scores), liking)[0]
        ways: dict[str, Callable[[str], Finding | None]] = {
            "cluster": self._cluster,
            "outlier": self._outlier,
            "correlation": self._correlation,
            "difference": self._difference,
        }
        way = ways.get(template["name"])
        found = way(name) if way else self._extremes(name, template)
        fits = found and figures_of(template, [self._columns[it] for it in found[0]], found[1])
        return found if fits else None

    def _ranked(self, name: str) -> list[int]:
        return sorted(self._scores[name], key=lambda row: -self._scores[name][row])

    def _partners(self, name: str, count: int) -> list[str]:
        others = [other for other in self._scores if other != name]
        return self._chance.sample(others, min(count, len(others)))

    def _cluster(self, name: str) -> Finding | None:
        """Rows within half a standard deviation of one, on each dimension."""
        dimensions = [name, *self._partners(name, 1)]
        scores = [self._scores[it] for it in dimensions]
        if not (rows := [row for row in scores[0] if row in scores[-1]]):
            return None
        centre = self._chance.choice(rows)
        away = {row: max(abs(it[row] - it[centre]) for it in scores) for row in rows}
        near = sorted((row for row in rows if away[row] <= 0.5), key=away.__getitem__)
        return (dimensions, near[: self._chance.randint(4, 14)]) if len(near) >= 3 else None

    def _outlier(self, name: str) -> Finding | None:
        far = [row for row, z in self._scores[name].items() if abs(z) >= 2]
        return ([name], [self._chance.choice(far)]) if far else None

    def _correlation(self, name: str) -> Finding | None:
        ours = self._scores[name]
        for other in self._partners(name, 6):
            theirs = self._scores[other]
            rows = [row for row in ours if row in theirs]
            r = pearson([ours[row] for row in rows], [theirs[row] for row in rows])
            if r and abs(r) >= 0.4:
                return [name, other], []
        return None

    def _difference(self, name: str) -> Finding | None:
        """A category that is half a standard deviation off, or a high row against a low one."""
        scores, ranked = self._scores[name], self._ranked(name)
        if self.table["categories"]:
            values = self._chance.choice(self.table["categories"])["values"]
            value = values[self._chance.choice(ranked)]
            rows = [row for row in scores if values[row] == value]
            if len(rows) > 2 and abs(fmean(scores[row] for row in rows)) >= 0.5:
                return [name], rows
        step = self._chance.randrange(1 + len(ranked) // 20)
        return [name], [ranked[step], ranked[-1 - step]]

    def _extremes(self, name: str, template: Record) -> Finding:
        """The top or bottom few, which suits a rank and any template of a study's own."""
        (fewest, most), ranked = template["items"], self._ranked(name)
        count = max(fewest, min(self._chance.choice([1, 1, 3, 5]), most))
        rows = ranked[:count] if self._chance.random() < 0.7 else ranked[::-1][:count]
        return [name, *self._partners(name, template["dimensions"][0] - 1)], rows

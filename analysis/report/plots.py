"""The geometry of the results page's figures. The templates draw it as SVG."""

import math
from collections.abc import Sequence
from typing import NamedTuple

from analysis.findings import Group, PreferenceFinding
from analysis.statistics.results import Result
from experiments.design.schema import SAME

WIDTH = 340
_MARGIN = 16
_ROW = 58
_GOLDEN = (math.sqrt(5) - 1) / 2
COLOURS = 6


class Tick(NamedTuple):
    x: float
    label: str


class Axis:
    """Round ticks that span the given values."""

    def __init__(self, values: Sequence[float]) -> None:
        low, high = min(values), max(values)
        if math.isclose(low, high, rel_tol=1e-5, abs_tol=1e-9):
            low, high = low - 1, high + 1
        rough = (high - low) / 5
        power = 10.0 ** math.floor(math.log10(rough))
        step = next(m * power for m in (1, 2, 5, 10, 20) if m * power >= rough)
        first, last = math.floor(low / step), math.ceil(high / step)
        self._low, self._high = first * step, last * step
        self.ticks = [
            Tick(self.x(i * step), f"{i * step:.8g}".replace("-", "−"))
            for i in range(first, last + 1)
        ]

    def x(self, value: float) -> float:
        share = (value - self._low) / (self._high - self._low)
        return round(_MARGIN + share * (WIDTH - 2 * _MARGIN), 1)


class Mark(NamedTuple):
    """An estimate with its interval, which has no length where there is none."""

    x: float
    low: float
    high: float


def _mark(axis: Axis, value: float, ci: tuple[float, float] | None) -> Mark:
    low, high = ci or (value, value)
    return Mark(axis.x(value), axis.x(low), axis.x(high))


class Row(NamedTuple):
    group: Group
    colour: int
    top: int
    dots: str
    mean: Mark | None


class MeansPlot(NamedTuple):
    rows: list[Row]
    ticks: list[Tick]
    floor: int


def means_plot(groups: Sequence[Group]) -> MeansPlot | None:
    """A row per level: a dot for each person, and beneath them the mean with its interval."""
    extent = [x for g in groups for x in (*g.values.values(), *(g.summary.ci or ()))]
    if not extent:
        return None
    axis = Axis(extent)
    rows = []
    for index, group in enumerate(groups):
        # Steps of the golden ratio spread equal values evenly, and the same way on every load.
        dots = "".join(
            f"M{axis.x(value)} {23 + 14 * ((0.5 + i * _GOLDEN) % 1):.1f}h0"
            for i, value in enumerate(sorted(group.values.values()))
        )
        mean = group.summary.mean
        mark = None if mean is None else _mark(axis, mean, group.summary.ci)
        rows.append(Row(group, index % COLOURS + 1, index * _ROW, dots, mark))
    return MeansPlot(rows, axis.ticks, floor=len(rows) * _ROW)


class DifferencePlot(NamedTuple):
    mark: Mark
    ticks: list[Tick]
    zero: float


def difference_plot(result: Result) -> DifferencePlot | None:
    """The mean difference with its interval, on an axis that always shows zero."""
    if result.estimate is None or result.ci is None:
        return None
    axis = Axis([0, *result.ci])
    return DifferencePlot(_mark(axis, result.estimate, result.ci), axis.ticks, axis.x(0))


class Answer(NamedTuple):
    name: str
    people: int
    colour: str


def answers(question: PreferenceFinding) -> list[Answer]:
    """The parts of a preference bar. Between two levels, "the same" stands in the middle."""
    parts = [
        Answer(level, people, f"level-{index % COLOURS + 1}")
        for index, (level, people) in enumerate(question.counts.items())
        if level != SAME
    ]
    same = Answer("the same", question.counts[SAME], "same")
    return [parts[0], same, parts[1]] if len(parts) == 2 else [*parts, same]

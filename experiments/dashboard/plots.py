"""The geometry of a preview's plots. The template draws it as SVG."""

from collections.abc import Sequence
from typing import NamedTuple

from experiments.apparatus.preview import Plot

SIZE = 500
_COLOURS = 6
# Around (0, 0). Five shapes and six colours tell thirty groups apart.
_SHAPES = (
    "m-5 0a5 5 0 1 0 10 0a5 5 0 1 0-10 0",
    "m-4.5-4.5h9v9h-9z",
    "m0-6l6 10.5h-12z",
    "m0-6.5l6.5 6.5l-6.5 6.5l-6.5-6.5z",
    "m0 6l6-10.5h-12z",
)


class Style(NamedTuple):
    shape: str = _SHAPES[0]
    colour: int = 0


class Mark(NamedTuple):
    x: float
    y: float
    text: str
    style: Style


class Axis(NamedTuple):
    """Takes the values from its first tick to its last to the pixels from `start` to `end`."""

    values: Sequence[float]
    start: float
    end: float

    def pixel(self, value: float) -> float:
        share = (value - self.values[0]) / (self.values[-1] - self.values[0])
        return round(self.start + share * (self.end - self.start), 1)

    @property
    def ticks(self) -> list[tuple[float, str]]:
        return [(self.pixel(value), f"{value:g}") for value in self.values]


class Drawing(NamedTuple):
    plot: Plot
    x: Axis
    y: Axis
    marks: list[Mark]
    line: str
    legend: dict[str, Style]


def draw(plot: Plot) -> Drawing:
    if plot.side:
        x = y = Axis((0, plot.side), 0, SIZE)
    else:
        points = [*((it.x, it.y) for it in plot.points), *plot.line]
        x = Axis(_round_values([point[0] for point in points]), 52, SIZE - 14)
        y = Axis(_round_values([point[1] for point in points]), SIZE - 46, 14)
    groups = sorted({point.group for point in plot.points if point.group})
    legend = {
        group: Style(_SHAPES[index % len(_SHAPES)], index % _COLOURS + 1)
        for index, group in enumerate(groups)
    }
    marks = [
        Mark(x.pixel(it.x), y.pixel(it.y), it.text, legend.get(it.group or "", Style()))
        for it in plot.points
    ]
    line = " ".join(f"{x.pixel(across)},{y.pixel(up)}" for across, up in plot.line)
    return Drawing(plot, x, y, marks, line, legend)


def _round_values(values: Sequence[float]) -> list[float]:
    from matplotlib.ticker import MaxNLocator

    ticks = MaxNLocator(6, steps=[1, 2, 5, 10]).tick_values(min([0, *values]), max([0, *values]))
    return [round(float(tick), 15) for tick in ticks]

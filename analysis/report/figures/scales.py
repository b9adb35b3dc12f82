"""From values to places, with round ticks."""

import math
from collections.abc import Sequence

from analysis.report.figures.drawing import GRID, SOFT, Drawing, Lines, Text, width_of

_TICK_TYPE = 8
_RATIOS = ((1, 1.5, 2, 3, 5, 7), (1, 2, 5), (1,))


class Scale:
    """Spans the values from `start` to `end`. `whole` keeps ticks off fractions."""

    def __init__(
        self,
        values: Sequence[float],
        start: float,
        end: float,
        *,
        log: bool = False,
        whole: bool = False,
    ) -> None:
        self.start, self.end, self._log = start, end, log
        low, high = min(values), max(values)
        if math.isclose(low, high, rel_tol=1e-6, abs_tol=1e-12):
            room = abs(low) / 4 or 1
            low, high = low - room, high + room
        self.ticks = _log_ticks(low, high) if log else _ticks(low, high, whole)
        self.labels = _labels(self.ticks, aligned=not log)

    def __call__(self, value: float) -> float:
        low, at, high = (
            math.log(x) if self._log else x for x in (self.ticks[0], value, self.ticks[-1])
        )
        return self.start + (at - low) / (high - low) * (self.end - self.start)

    @property
    def label_width(self) -> float:
        return max(width_of(label, _TICK_TYPE) for label in self.labels)

    def draw_upright(self, drawing: Drawing, left: float, right: float) -> None:
        """The grid from `left` to `right`, and the ticks' labels to the left of it."""
        drawing.add(Lines([[(left, self(t)), (right, self(t))] for t in self.ticks], GRID, 0.5))
        for tick, label in zip(self.ticks, self.labels, strict=True):
            drawing.add(Text(left - 4, self(tick) + 2.8, label, "end", SOFT, _TICK_TYPE))

    def draw_level(self, drawing: Drawing, top: float, bottom: float) -> None:
        """The grid from `top` to `bottom`, and the ticks' labels beneath it."""
        drawing.add(Lines([[(self(t), top), (self(t), bottom)] for t in self.ticks], GRID, 0.5))
        for tick, label in zip(self.ticks, self.labels, strict=True):
            drawing.add(Text(self(tick), bottom + 10, label, "middle", SOFT, _TICK_TYPE))


def _ticks(low: float, high: float, whole: bool) -> list[float]:
    rough = max((high - low) / 6, whole)
    power = 10.0 ** math.floor(math.log10(rough))
    step = next(m * power for m in (1, 2, 5, 10, 20) if m * power >= rough)
    return [i * step for i in range(math.floor(low / step), math.ceil(high / step) + 1)]


def _log_ticks(low: float, high: float) -> list[float]:
    if high / low < 2.5:
        return _ticks(low, high, whole=False)
    decades = range(math.floor(math.log10(low)) - 1, math.ceil(math.log10(high)) + 2)
    for steps in _RATIOS:
        every = [step * 10.0**decade for decade in decades for step in steps]
        first, last = max(t for t in every if t <= low), min(t for t in every if t >= high)
        ticks = [tick for tick in every if first <= tick <= last]
        if len(ticks) <= 7:
            return ticks
    return [*ticks[: -1 : math.ceil(len(ticks) / 6)], ticks[-1]]


def _labels(ticks: Sequence[float], aligned: bool) -> list[str]:
    labels = [f"{tick:.9g}" for tick in ticks]
    if aligned and not any("e" in label for label in labels):
        decimals = max(len(label.partition(".")[2]) for label in labels)
        labels = [f"{tick:.{decimals}f}" for tick in ticks]
    return [label.replace("-", "−") for label in labels]

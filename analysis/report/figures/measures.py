"""A measure's figure: every person's values beside the differences with their intervals."""

import math
from collections.abc import Sequence

from analysis.findings import Group
from analysis.report.figures.drawing import (
    FAINT,
    INK,
    LEADING,
    PAPER,
    SOFT,
    Dots,
    Drawing,
    Lines,
    Point,
    Text,
    level_color,
    width_of,
    wrap,
)
from analysis.report.figures.scales import Scale
from analysis.report.notation import number
from analysis.report.outcomes import Outcome, pair
from analysis.statistics.results import Contrast

_WIDTH = 330
_TOP, _FLOOR = 10, 180
_DIFFERENCE_WIDTH = 122
_LEVEL_WIDTH = 52
_PAIR_ROW = 15
_GOLDEN = (math.sqrt(5) - 1) / 2


def measure_figure(outcome: Outcome) -> Drawing | None:
    groups = outcome.finding.groups
    if not any(group.values for group in groups):
        return None
    width = max(_WIDTH, 50 + _LEVEL_WIDTH * len(groups))
    drawing = Drawing(width, _FLOOR, _description(outcome))
    contrasts = [c for c in outcome.finding.contrasts if c.results[0].estimate is not None]
    beside = len(groups) == 2 and bool(contrasts)
    _levels(drawing, outcome, right=width - (_DIFFERENCE_WIDTH if beside else 6))
    if beside:
        _difference(drawing, outcome, contrasts[0])
    elif contrasts:
        _pairs(drawing, outcome, contrasts)
    return drawing


def measure_caption(outcome: Outcome) -> str:
    finding, paired = outcome.finding, _paired(outcome)
    what = "ratio" if finding.log else "difference"
    people = "A line joins one person’s values" if paired else "A dot is one person"
    means = "geometric means, on a logarithmic axis" if finding.log else "means"
    caption = f"{outcome.title} by {outcome.task.factor or 'condition'}. {people}; "
    caption += f"large dots are {means}. "
    if any(lead.estimate is not None for lead in outcome.leads):
        mean = what if finding.log else f"mean {what}"
        if len(finding.groups) > 2:
            caption += f"Below: the {mean} of each pair. "
        else:
            caption += f"Right: {f'each person’s {what}, and ' * paired}the {mean}. "
    return f"{caption}Bars are 95% confidence intervals, not corrected for multiple tests."


def _paired(outcome: Outcome) -> bool:
    return outcome.task.factor is not None and not outcome.task.between


def _description(outcome: Outcome) -> str:
    means = [
        f"{group.level}: mean {number(outcome.natural(group.summary.mean))}, n = {group.summary.n}."
        for group in outcome.finding.groups
        if group.summary.mean is not None
    ]
    return " ".join([f"{outcome.title}.", *means])


def _spread(people: Sequence[str]) -> dict[str, float]:
    """Offsets from -1 to 1. Steps of the golden ratio part equal values, the same way each time."""
    return {who: 2 * ((0.5 + index * _GOLDEN) % 1) - 1 for index, who in enumerate(people)}


def _opacity(people: int) -> float:
    return min(0.6, max(0.12, 2.6 / math.sqrt(people or 1)))


def _levels(drawing: Drawing, outcome: Outcome, right: float) -> None:
    groups, natural, paired = outcome.finding.groups, outcome.natural, _paired(outcome)
    extent = [natural(x) for g in groups for x in (*g.values.values(), *(g.summary.ci or ()))]
    y = Scale(extent, _FLOOR, _TOP, log=outcome.finding.log, whole=outcome.whole)
    left = _axis(drawing, y, outcome.label, 0, right)
    step = (right - left) / len(groups)
    columns = []
    for index, group in enumerate(groups):
        # One person keeps their offset at each level, so that the slopes can be compared.
        order = sorted(groups[0].values | group.values) if paired else _by_value(group)
        x, room = left + (index + 0.5) * step, 3 if paired else min(12, step / 6)
        offsets = _spread(order)
        columns.append(
            {who: (x + room * offsets[who], y(natural(v))) for who, v in group.values.items()}
        )
    opacity = _opacity(max(map(len, columns)))
    if paired:
        people = sorted({who for column in columns for who in column})
        paths = [[column[who] for column in columns if who in column] for who in people]
        drawing.add(Lines(paths, FAINT, 0.6, opacity))
    for index, (group, column) in enumerate(zip(groups, columns, strict=True)):
        x, color = left + (index + 0.5) * step, level_color(index)
        drawing.add(Dots(list(column.values()), color, opacity=opacity))
        if (mean := group.summary.mean) is not None:
            # The first mean stands to the left, clear of the lines.
            aside = (-1 if paired and index == 0 else 1) * (13 if paired else min(22, step / 3))
            bounds = [(x + aside, y(natural(bound))) for bound in group.summary.ci or ()]
            _estimate(drawing, (x + aside, y(natural(mean))), bounds, color)
        _beneath(drawing, x, wrap(group.level, step - 4), f"n = {group.summary.n}")


def _by_value(group: Group) -> list[str]:
    return sorted(group.values, key=lambda who: (group.values[who], who))


def _axis(drawing: Drawing, y: Scale, title: str, left: float, right: float) -> float:
    """Draw an upright axis with its title and grid, and say where the plot begins."""
    lines = wrap(title, _FLOOR - _TOP, 2)
    for index, line in enumerate(lines, 1):
        x = left + index * LEADING - 2
        drawing.add(Text(x, (_TOP + _FLOOR) / 2, line, "middle", upright=True))
    start = left + len(lines) * LEADING + y.label_width + 7
    y.draw_upright(drawing, start, right)
    return start


def _beneath(drawing: Drawing, x: float, lines: Sequence[str], detail: str) -> None:
    drawing.write(Text(x, _FLOOR + 14, "", "middle"), lines)
    last = _FLOOR + 14 + len(lines) * LEADING
    drawing.add(Text(x, last, detail, "middle", SOFT, 8))
    drawing.height = max(drawing.height, last + 4)


def _estimate(drawing: Drawing, at: Point, bounds: Sequence[Point], color: str = INK) -> None:
    if bounds:
        drawing.add(Lines([bounds], color, 1.6))
    drawing.add(Dots([at], PAPER, 3.8), Dots([at], color, 3.1))


def _difference(drawing: Drawing, outcome: Outcome, contrast: Contrast) -> None:
    estimate, *ci = outcome.estimate(contrast.results[0])
    log, nothing = outcome.finding.log, outcome.natural(0)
    values = {group.level: group.values for group in outcome.finding.groups}
    a, b = values[contrast.level_a], values[contrast.level_b]
    own = sorted(outcome.natural(a[who] - b[who]) for who in a if who in b and _paired(outcome))
    y = Scale([nothing, estimate, *ci, *own], _FLOOR, _TOP, log=log)
    right = drawing.width - 6
    left = _axis(drawing, y, pair(contrast, ratio=log), right - _DIFFERENCE_WIDTH + 20, right)
    drawing.add(Lines([[(left, y(nothing)), (right, y(nothing))]], SOFT, dashed=True))
    middle = (left + right) / 2
    offsets = _spread([str(index) for index in range(len(own))]).values()
    dots = [(middle - 11 + 9 * by, y(value)) for by, value in zip(offsets, own, strict=True)]
    drawing.add(Dots(dots, SOFT, opacity=_opacity(len(own))))
    x = middle + 14 * bool(own)
    _estimate(drawing, (x, y(estimate)), [(x, y(bound)) for bound in ci])
    written, _, bounds = outcome.written_estimate(contrast.results[0]).partition(" ")
    centre = min(middle, drawing.width - 1 - width_of(bounds, 8) / 2)
    _beneath(drawing, centre, [written], bounds)


def _pairs(drawing: Drawing, outcome: Outcome, contrasts: Sequence[Contrast]) -> None:
    log, nothing = outcome.finding.log, outcome.natural(0)
    rows = [
        (wrap(pair(c, ratio=log), drawing.width * 0.5, 1)[0], outcome.estimate(c.results[0]))
        for c in contrasts
    ]
    extent = [nothing, *(x for _, figures in rows for x in figures)]
    left = max(40, *(width_of(name) + 12 for name, _ in rows))
    x = Scale(extent, left, drawing.width - 16, log=log)
    top = drawing.height + 10
    bottom = top + len(rows) * _PAIR_ROW
    x.draw_level(drawing, top, bottom)
    drawing.add(Lines([[(x(nothing), top), (x(nothing), bottom)]], SOFT, dashed=True))
    for index, (name, (estimate, *ci)) in enumerate(rows):
        y = top + (index + 0.5) * _PAIR_ROW
        drawing.add(Text(left - 8, y + 3, name, "end"))
        _estimate(drawing, (x(estimate), y), [(x(bound), y) for bound in ci])
    title = "Ratio" if log else "Mean difference" + f" ({outcome.unit})" * bool(outcome.unit)
    drawing.add(Text((x.start + x.end) / 2, bottom + 23, title, "middle"))
    drawing.height = bottom + 28

"""Power against the number of participants."""

from analysis.report.figures.drawing import PAPER, SOFT, Dots, Drawing, Lines, Text, level_color
from analysis.report.figures.scales import Scale
from analysis.statistics.power import SampleSize

_LEFT, _RIGHT, _TOP, _FLOOR = 36, 316, 10, 180


def power_figure(size: SampleSize) -> Drawing:
    told = f"Power curve. {size.n_balanced} participants give {size.power_balanced:.1%} power."
    drawing = Drawing(330, _FLOOR + 30, told)
    x = Scale([0, size.curve[-1][0]], _LEFT, _RIGHT, whole=True)
    y = Scale([0, 1], _FLOOR, _TOP)
    y.draw_upright(drawing, _LEFT, _RIGHT)
    x.draw_level(drawing, _TOP, _FLOOR)
    at = x(size.n_balanced), y(size.power_balanced)
    drawing.add(
        Text(9, (_TOP + _FLOOR) / 2, "Power", "middle", upright=True),
        Text((_LEFT + _RIGHT) / 2, _FLOOR + 25, "Participants in all", "middle"),
        Lines([[(_LEFT, y(size.target)), (_RIGHT, y(size.target))]], SOFT, dashed=True),
        Lines([[at, (at[0], _FLOOR)]], SOFT),
        Lines([[(x(n), y(power)) for n, power in size.curve]], level_color(0), 1.6),
        Dots([at], PAPER, 3.8),
        Dots([at], level_color(0), 3.1),
        Text(at[0] + 5, _FLOOR - 6, f"{size.n_balanced} participants: {size.power_balanced:.1%}"),
    )
    return drawing

"""From consent to analysis, with who was lost on the way."""

from analysis.report.figures.drawing import FAINT, PAPER, SOFT, Box, Drawing, Lines, Text, tint
from analysis.report.participants import Flow

_STEP = 62
_BOX_WIDTH, _BOX_HEIGHT = 120, 22
_SIDE = 150.0


def flow_figure(flow: Flow) -> Drawing:
    stages = {
        "Consented": flow.consented,
        "Finished": flow.analysed + flow.excluded_late,
        "Analysed": flow.analysed,
    }
    losses = [
        {
            "Not finished": flow.unfinished,
            "Withdrew": flow.withdrew,
            "Excluded before finishing": flow.excluded_early,
        }
        | ({"Screened out": flow.screened_out} if flow.screened_out else {}),
        {"Excluded": flow.excluded_late},
    ]
    told = " ".join(f"{name}: {people}." for name, people in stages.items())
    drawing = Drawing(330, 2 * _STEP + _BOX_HEIGHT + 2, f"Participant flow. {told}")
    x = 1 + _BOX_WIDTH / 2
    for index, (name, people) in enumerate(stages.items()):
        top = 1 + index * _STEP
        drawing.add(Box(1, top, _BOX_WIDTH, _BOX_HEIGHT, tint(FAINT, 0.12), SOFT))
        drawing.add(Text(x, top + 14, f"{name} (n = {people})", "middle"))
    for index, lost in enumerate(losses):
        start, end = 1 + index * _STEP + _BOX_HEIGHT, 1 + (index + 1) * _STEP
        y = (start + end) / 2
        down = [[(x, start), (x, end)], [(x - 3, end - 5), (x, end), (x + 3, end - 5)]]
        aside = [[(x, y), (_SIDE, y)], [(_SIDE - 5, y - 3), (_SIDE, y), (_SIDE - 5, y + 3)]]
        height = 11 * len(lost) + 10
        drawing.add(
            Lines([*down, *aside], SOFT), Box(_SIDE, y - height / 2, 170, height, PAPER, SOFT)
        )
        lines = [f"{why} (n = {people})" for why, people in lost.items()]
        drawing.write(Text(_SIDE + 8, y - height / 2 + 13.5, ""), lines)
    return drawing

"""A bar for each question of a preference step, parted by the answers."""

from collections.abc import Sequence
from typing import NamedTuple

from analysis.findings import PreferenceFinding
from analysis.report.figures.drawing import (
    FAINT,
    LEADING,
    Box,
    Drawing,
    Text,
    level_color,
    tint,
    width_of,
    wrap,
)
from experiments.design.schema import SAME

_WIDTH = 330
_BAR = 17


class _Answer(NamedTuple):
    name: str
    people: int
    color: str


def preference_figure(questions: Sequence[PreferenceFinding]) -> Drawing:
    told = (
        f"{q.text} " + " ".join(f"{a.name}: {a.people}." for a in _answers(q)) for q in questions
    )
    drawing = Drawing(_WIDTH, 0, " ".join(told))
    _legend(drawing, _answers(questions[0]))
    for question in questions:
        lines = wrap(question.text, _WIDTH - 4)
        drawing.write(Text(1, drawing.height + 18, ""), lines)
        top = drawing.height + 12 + len(lines) * LEADING
        _bar(drawing, _answers(question), top)
        drawing.height = top + _BAR + 2
    return drawing


def _answers(question: PreferenceFinding) -> list[_Answer]:
    """Between two levels, "the same" stands in the middle."""
    parts = [
        _Answer(level, people, level_color(index))
        for index, (level, people) in enumerate(question.counts.items())
        if level != SAME
    ]
    same = _Answer("the same", question.counts[SAME], FAINT)
    return [parts[0], same, parts[1]] if len(parts) == 2 else [*parts, same]


def _box(answer: _Answer, x: float, y: float, width: float, height: float) -> Box:
    fill = tint(answer.color, 0.12 if answer.color == FAINT else 0.35)
    return Box(x, y, width, height, fill, answer.color)


def _legend(drawing: Drawing, answers: Sequence[_Answer]) -> None:
    x, y = 1.0, 3.0
    for answer in answers:
        name = wrap(answer.name, _WIDTH - 20, 1)[0]
        if x + 12 + width_of(name) > _WIDTH:
            x, y = 1, y + LEADING + 2
        drawing.add(_box(answer, x, y, 8, 8), Text(x + 12, y + 7.2, name))
        x += 24 + width_of(name)
    drawing.height = y + 10


def _bar(drawing: Drawing, answers: Sequence[_Answer], top: float) -> None:
    given = [answer for answer in answers if answer.people]
    room, total, x = _WIDTH - 2 * len(given), sum(answer.people for answer in given), 1.0
    for answer in given:
        width = room * answer.people / total
        # The name is a cue beside the colour, wherever it fits.
        named = f"{answer.people} {answer.name}"
        label = named if width_of(named) + 4 < width else str(answer.people)
        drawing.add(_box(answer, x, top, width, _BAR))
        drawing.add(Text(x + width / 2, top + _BAR / 2 + 3.2, label, "middle"))
        x += width + 2

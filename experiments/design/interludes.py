"""Steps that ask nothing: videos, breaks, the debriefing and the check of the window's size."""

from typing import Annotated

from pydantic import Field, StrictBool, StrictInt

from experiments.design.durations import Duration
from experiments.design.forms import Form
from experiments.design.parts import Part, Text

_WORDS_A_SECOND = 3
_ANSWER_SECONDS = 5


class VideoStep(Part):
    """Paths start at the study file and stay in its folder. `watch` holds people to the end."""

    video: Text
    captions: Text | None = None
    text: Text | None = None
    watch: StrictBool = True


class BreakStep(Part):
    """A rest that the server times."""

    seconds: Annotated[Duration, Field(alias="break", gt=0)]
    text: Text | None = None


class DebriefStep(Part):
    """Markdown that stays on the last page. With `screened_out`, those people get it too."""

    debrief: Text
    screened_out: StrictBool = False


class Size(Part):
    """In CSS pixels, so zooming in makes a window smaller."""

    width: Annotated[StrictInt, Field(ge=1, le=10_000)]
    height: Annotated[StrictInt, Field(ge=1, le=10_000)]


class WindowStep(Part):
    """The smallest window. Whoever cannot reach it is screened out, or else flagged."""

    window: Size
    screen_out: StrictBool = True


def reading_seconds(text: str) -> float:
    return len(text.split()) / _WORDS_A_SECOND


def expected_seconds(step: object) -> float:
    """A rough guess at how long one of these steps, or a form, takes. A video is not opened."""
    if isinstance(step, BreakStep):
        return step.seconds
    if isinstance(step, DebriefStep):
        return reading_seconds(step.debrief)
    if isinstance(step, Form):
        text = " ".join([step.intro or "", *(item.text for item in step.items.values())])
        answers = sum(len(item.pairs) or (12 if item.long else 1) for item in step.items.values())
        return reading_seconds(text) + answers * _ANSWER_SECONDS
    return 90 if isinstance(step, VideoStep) else _ANSWER_SECONDS

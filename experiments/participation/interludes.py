"""Videos, breaks, the debriefing and the window check, as a participant meets them."""

from collections.abc import Mapping
from typing import Any

from django.urls import reverse
from django.utils import timezone

from experiments.apparatus.base import Record
from experiments.design.interludes import BreakStep, DebriefStep, VideoStep, WindowStep
from experiments.design.references import fill_text
from experiments.design.steps import PlannedStep
from experiments.models import Participant, Response
from experiments.participation.endings import screen_out
from experiments.participation.prose import render_markdown
from experiments.participation.quality import flag
from experiments.participation.refusal import RefusedError

_LARGEST_WINDOW = 100_000


def describe_interlude(participant: Participant, step: PlannedStep) -> Record:
    version, source = participant.version, step.source

    def filled(text: str | None) -> str:
        return fill_text(text or "", version.design.factors, step.levels)

    if isinstance(source, WindowStep):
        return source.window.model_dump() | {"screen_out": source.screen_out}
    if isinstance(source, DebriefStep):
        return {"html": render_markdown(filled(source.debrief))}
    assert isinstance(source, BreakStep | VideoStep)
    html = render_markdown(filled(source.text))
    if isinstance(source, BreakStep):
        now = timezone.now()
        left = max(((participant.opens_at or now) - now).total_seconds(), 0)
        return {"html": html, "seconds": source.seconds, "seconds_left": left}
    paths = {"video": source.video, "captions": source.captions}
    return {"html": html, "watch": source.watch} | {
        key: reverse("media", args=[version.files[filled(path)]])
        for key, path in paths.items()
        if path
    }


def debriefing(participant: Participant, steps: list[PlannedStep]) -> str:
    """What stays on someone's last page."""
    return "".join(
        describe_interlude(participant, step)["html"]
        for step in steps
        if isinstance(step.source, DebriefStep)
        if step.source.screened_out or not participant.screened_out
    )


def note_video(
    participant: Participant, step_id: str, video: VideoStep, answers: Mapping[str, Any]
) -> None:
    """A video that will not play holds nobody up."""
    if video.watch and answers.get("watched") is not True:
        flag(participant, "video_unwatched", f"Did not play the video of {step_id} to its end.")


def check_window(
    participant: Participant, step_id: str, step: WindowStep, answers: Mapping[str, Any]
) -> bool:
    """Store the size with which a locked participant went on or gave up. Say if they go on."""
    size = {side: answers.get(side, 0) for side in ("width", "height")}
    if not all(type(pixels) is int and 0 < pixels <= _LARGEST_WINDOW for pixels in size.values()):
        raise RefusedError("invalid", "`answers` needs the window's `width` and `height`.", 422)
    least, now = step.window.model_dump(), timezone.now()
    rows = Response.objects.bulk_create(
        Response(
            participant=participant,
            step=step_id,
            question=f"window_{side}",
            answer=str(pixels),
            correct=pixels >= least[side],
            answered_at=now,
        )
        for side, pixels in size.items()
    )
    if all(row.correct for row in rows):
        return True
    had, needed = ("{width} by {height}".format(**sides) for sides in (size, least))
    reason = f"Had a window of {had} pixels, where {needed} were needed."
    if step.screen_out:
        screen_out(participant, reason)
    else:
        flag(participant, "small_window", reason)
    return not step.screen_out

"""Signs of answers given without care. They are flags for an analyst, and exclude nobody."""

from collections.abc import Mapping
from typing import Annotated

from django.utils import timezone
from pydantic import BaseModel, Field

from experiments.models import Participant

LEAST_SECONDS_PER_ANSWER = 1.0
_NAMED = 5

Names = Annotated[list[Annotated[str, Field(max_length=64)]], Field(max_length=2000)]


class Activity(BaseModel):
    """What a page saw: how long it was open, and the items that got real input, or a paste."""

    seconds: Annotated[float, Field(ge=0, allow_inf_nan=False)] | None = None
    touched: Names = []
    pasted: Names = []


def flag(participant: Participant, name: str, reason: str) -> None:
    """Add a reason to a locked participant's flag. The caller saves."""
    participant.flags[name] = f"{participant.flags.get(name, '')} {reason}".strip()


def seconds_taken(participant: Participant, activity: Activity) -> float | None:
    """The page's own count leaves out time away from it, and cannot exceed the server's."""
    counts = [activity.seconds]
    if participant.step_entered_at and not participant.simulated:
        counts.append(max((timezone.now() - participant.step_entered_at).total_seconds(), 0))
    return min((round(count, 3) for count in counts if count is not None), default=None)


def judge(
    participant: Participant, where: str, decisions: Mapping[str, int], activity: Activity
) -> None:
    """Flag one page of answers. `decisions` has, for each answered item, how many it took."""
    if pasted := [name for name in decisions if name in activity.pasted]:
        flag(participant, "pasted", f"Pasted text into {_some(pasted)} in {where}.")
    if untouched := [name for name in decisions if name not in activity.touched]:
        reason = f"Answered {_some(untouched)} in {where} with no pointer, touch or key."
        flag(participant, "no_interaction", reason)
    seconds, count = seconds_taken(participant, activity), sum(decisions.values())
    if seconds is not None and seconds < count * LEAST_SECONDS_PER_ANSWER:
        answers = f"{count} answer{'s' * (count > 1)}"
        flag(participant, "instant", f"Gave {answers} in {where} within {seconds:.1f} s.")


def _some(names: list[str]) -> str:
    rest = len(names) - _NAMED
    return ", ".join(names[:_NAMED]) + f" and {rest} more" * (rest > 0)

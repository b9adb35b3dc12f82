"""Looking at any step of a draft as a participant would, in a cohort that nothing counts."""

from django.db import transaction
from django.utils import timezone

from experiments.design.names import suggest
from experiments.errors import InputError
from experiments.models import Cohort, Participant, Version
from experiments.participation import trials
from experiments.participation.enrolment import enrol
from experiments.participation.progress import enter_step, locked, steps_of
from experiments.versions import apparatus_of


@transaction.atomic
def start_preview(version: Version, sequence: int, step: str | None) -> Participant:
    """Enrol in a sequence, and pass by every step before `step`."""
    if not 1 <= sequence <= len(version.sequences):
        raise InputError(f"There is no sequence {sequence}; there are {len(version.sequences)}.")
    participant = enrol(version.study, Cohort.PREVIEW, version=version, sequence=sequence)
    ids = [planned.id for planned in steps_of(participant)]
    if step is not None and step not in ids:
        raise InputError(f"There is no step {step!r}. {suggest(step, ids)}")
    for _ in range(ids.index(step) if step else 0):
        _pass_by(participant)
    return participant


def skip_step(participant_id: int) -> None:
    with locked(participant_id) as participant:
        last = len(steps_of(participant)) - 1
        if participant.previewing and not participant.withdrawn and participant.step_index < last:
            _pass_by(participant)


def _pass_by(participant: Participant) -> None:
    """A trial closes as it stands, since later steps may show it."""
    now, step = timezone.now(), steps_of(participant)[participant.step_index]
    running = participant.trials.select_for_update(no_key=True).filter(closed_at=None)
    if trial := running.filter(step=step.id).first():
        if trial.started_at is None:
            trials.start(trial, apparatus_of(trial).phases())
        trial.closed_at, trial.finish_t = now, min(trials.elapsed(trial), trials.limit(trial))
        trial.save()
    enter_step(participant, participant.step_index + 1, now)

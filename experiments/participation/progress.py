"""A participant's way through the steps.

A transaction that changes both locks the participant first and the trial second.
"""

from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from datetime import datetime, timedelta
from typing import Any

from django.db import transaction
from django.utils import timezone

from experiments.design.apparatuses import apparatus_name
from experiments.design.forms import FormStep
from experiments.design.interludes import BreakStep, VideoStep, WindowStep
from experiments.design.schema import PreferenceStep, Session, TaskStep
from experiments.design.steps import PlannedStep, plan_steps
from experiments.models import Participant, Trial
from experiments.participation import forms, interludes, trials
from experiments.participation.preferences import record_preferences
from experiments.participation.quality import Activity, judge
from experiments.participation.refusal import RefusedError
from experiments.participation.slots import keep_slot
from experiments.signals import participant_changed


def steps_of(participant: Participant) -> list[PlannedStep]:
    version = participant.version
    return plan_steps(version.design, version.sequences[participant.sequence - 1])


def find_participant(token: str) -> Participant:
    found = None if "\0" in token else Participant.objects.filter(token=token).first()
    if found is None:
        message = "This link is not known. Check that you copied all of it."
        raise RefusedError("unknown_token", message, 404)
    return found


@contextmanager
def locked(participant_id: int) -> Iterator[Participant]:
    with transaction.atomic():
        yield Participant.objects.select_for_update(no_key=True).get(pk=participant_id)


def catch_up(participant: Participant) -> None:
    """Move a locked participant past a trial that is over, or a wait that has passed."""
    while not (participant.withdrawn or participant.screened_out):
        step, now = steps_of(participant)[participant.step_index], timezone.now()
        over = None
        if isinstance(step.source, TaskStep):
            trial = _locked_trial(participant, step)
            if trial.started_at and trial.closed_at is None:
                trials.close_if_finished(trial, step.source)
            if trial.closed_at is None and trial.deadline and trial.deadline <= now:
                trials.close_at_deadline(trial)
            over = trial.closed_at and min(trial.closed_at, trial.deadline or now)
        elif step.kind == "wait" and participant.opens_at and participant.opens_at <= now:
            over = participant.opens_at
        if not over:
            return
        enter_step(participant, participant.step_index + 1, over)


def advance(
    participant: Participant,
    step_id: str,
    answers: Mapping[str, Any] | None = None,
    last: trials.LastEvent | None = None,
    *,
    attempt: int = 1,
    activity: Activity | None = None,
) -> None:
    """Complete a locked participant's step. Completing an earlier one again changes nothing."""
    if participant.withdrawn or participant.screened_out:
        return
    steps = steps_of(participant)
    index = next((i for i, step in enumerate(steps) if step.id == step_id), None)
    if index is not None and index > participant.step_index:
        catch_up(participant)
    if index is None or index > participant.step_index:
        current = steps[participant.step_index].id
        raise RefusedError("wrong_step", f"The current step is {current!r}, not {step_id!r}.")
    step = steps[index]
    if index == participant.step_index and step.kind != "end":
        if isinstance(step.source, TaskStep):
            trials.finish(_locked_trial(participant, step), step.source, last)
        elif not _take_answers(participant, step, answers or {}, attempt, activity):
            return
        now = timezone.now()
        keep_slot(participant, now)
        enter_step(participant, index + 1, now)
    catch_up(participant)


def _take_answers(
    participant: Participant,
    step: PlannedStep,
    answers: Mapping[str, Any],
    attempt: int,
    activity: Activity | None,
) -> bool:
    """Say whether a step that is no task is complete. One that fails a check is not."""
    source = step.source
    if isinstance(source, FormStep):
        return forms.submit(participant, step, source, answers, attempt, activity or Activity())
    if isinstance(source, WindowStep):
        return interludes.check_window(participant, step.id, source, answers)
    if isinstance(source, PreferenceStep):
        record_preferences(participant, step.id, source, answers)
        if activity:
            judge(participant, "the preferences", dict.fromkeys(source.questions, 1), activity)
    elif isinstance(source, VideoStep):
        interludes.note_video(participant, step.id, source, answers)
    elif not participant.simulated:
        _refuse_early_return(participant)
    return True


def enter_step(participant: Participant, index: int, at: datetime) -> None:
    step = steps_of(participant)[index]
    participant.step_index, participant.opens_at = index, None
    participant.status, participant.step_entered_at = Participant.Status.ACTIVE, at
    if isinstance(step.source, Session):
        participant.status = Participant.Status.WAITING
        participant.opens_at = at + timedelta(seconds=step.source.opens_after)
    elif isinstance(step.source, BreakStep):
        participant.opens_at = at + timedelta(seconds=step.source.seconds)
    elif isinstance(step.source, TaskStep):
        Trial.objects.create(
            participant=participant,
            step=step.id,
            task=step.source.name,
            apparatus=apparatus_name(step.source, participant.version.design.factors, step.levels),
            practice=step.source.practice,
            position=step.position,
            levels=step.levels,
        )
    timeout = timedelta(seconds=participant.version.design.slot_timeout)
    participant.slot_expires_at = (participant.opens_at or at) + timeout
    if step.kind == "end":
        participant.status, participant.finished_at = Participant.Status.FINISHED, at
        participant.slot_expires_at = None
    participant.save()
    if step.kind == "end":
        participant_changed.send(Participant, participant=participant)


def _locked_trial(participant: Participant, step: PlannedStep) -> Trial:
    return participant.trials.select_for_update(no_key=True).get(step=step.id)


def _refuse_early_return(participant: Participant) -> None:
    if participant.opens_at and participant.opens_at > timezone.now():
        opens = participant.opens_at.isoformat(timespec="seconds")
        raise RefusedError("too_early", f"The study goes on at {opens}.")

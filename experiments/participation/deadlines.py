"""Deadlines hold for participants who make no request too, unless a researcher moves them."""

from contextlib import suppress
from datetime import timedelta

from django.utils import timezone

from experiments.models import Participant, Trial
from experiments.participation import trials
from experiments.participation.progress import catch_up, locked
from experiments.participation.refusal import RefusedError
from experiments.participation.slots import keep_slot


def close_overdue(slack: timedelta = timedelta(0)) -> None:
    """Close each trial whose deadline passed more than `slack` ago, and move its person on."""
    overdue = Trial.objects.filter(closed_at=None, deadline__lte=timezone.now() - slack)
    for participant_id in list(overdue.values_list("participant_id", flat=True)):
        # A preview or a rehearsal may have been deleted since, which must hold nobody else up.
        with suppress(Participant.DoesNotExist), locked(participant_id) as participant:
            catch_up(participant)


def give_time(participant: Participant, trial_id: int, seconds: int) -> None:
    """Put off the deadline of a locked participant's trial, and the lapse of their slot with it."""
    catch_up(participant)
    trial = participant.trials.select_for_update(no_key=True).filter(pk=trial_id).first()
    if trial is None:
        raise RefusedError("unknown_trial", "This trial no longer exists.", 404)
    trials.extend(trial, seconds)
    keep_slot(participant, trial.deadline or timezone.now())
    participant.save()

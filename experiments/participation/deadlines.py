"""Deadlines hold for participants who make no request, too."""

from datetime import timedelta

from django.utils import timezone

from experiments.models import Trial
from experiments.participation.progress import catch_up, locked


def close_overdue(slack: timedelta = timedelta(0)) -> None:
    """Close each trial whose deadline passed more than `slack` ago, and move its person on."""
    overdue = Trial.objects.filter(closed_at=None, deadline__lte=timezone.now() - slack)
    for participant_id in list(overdue.values_list("participant_id", flat=True)):
        with locked(participant_id) as participant:
            catch_up(participant)

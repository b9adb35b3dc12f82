"""Leaving the analysis: by the researcher's decision, or by the participant's own."""

from django.utils import timezone

from experiments.errors import InputError
from experiments.models import Participant
from experiments.participation.progress import locked
from experiments.participation.slots import reclaim_slot
from experiments.pools.forgetting import forget
from experiments.signals import participant_changed, participant_withdrew


def exclude(participant_id: int, reason: str) -> None:
    """Keep the data, leave it out of all tests, and free the slot. The participant may go on."""
    if not (reason := reason.strip().replace("\0", "")):
        raise InputError("An exclusion needs a reason; the report will show it.")
    with locked(participant_id) as participant:
        if participant.withdrawn:
            raise InputError(f"{participant} has withdrawn, so there is nothing to exclude.")
        participant.exclusion, participant.holds_slot = reason, False
        participant.excluded_at = participant.excluded_at or timezone.now()
        _save(participant)


def readmit(participant_id: int) -> None:
    """Undo an exclusion. It stays on record as a flag."""
    with locked(participant_id) as participant:
        if not participant.exclusion:
            raise InputError(f"{participant} is not excluded.")
        participant.flags["readmitted"] = f"Was excluded for a time: {participant.exclusion}"
        participant.exclusion, participant.excluded_at = "", None
        reclaim_slot(participant)
        _save(participant)


def withdraw(participant_id: int) -> None:
    """Erase all that a participant did. Their number, sequence and time of consent remain."""
    with locked(participant_id) as participant:
        if participant.withdrawn:
            return
        # Locked first, so that no event is stored between the erasing of the log and of the trial.
        list(participant.trials.select_for_update().order_by("pk"))
        forget(participant)
        participant.trials.all().delete()
        participant.responses.all().delete()
        participant.status, participant.holds_slot = Participant.Status.WITHDRAWN, False
        participant.recruiter_id, participant.exclusion, participant.flags = "", "", {}
        participant.excluded_at = participant.finished_at = participant.step_entered_at = None
        participant.opens_at = participant.slot_expires_at = None
        # The recruiter has the code beside their id, and the step would tell of a failed check.
        participant.completion_code, participant.step_index = "", 0
        _save(participant)
        participant_withdrew.send(Participant, participant=participant)


def _save(participant: Participant) -> None:
    participant.save()
    participant_changed.send(Participant, participant=participant)

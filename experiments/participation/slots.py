"""Slots keep the sequences equally filled. They are counted per version and cohort."""

import random
from datetime import datetime, timedelta
from math import ceil

from django.db.models import Count
from django.utils import timezone

from experiments.models import Cohort, Participant, Study, Version
from experiments.participation.refusal import RefusedError
from experiments.seeds import derive


def lock_study(study_id: int) -> Study:
    """Make this transaction the only one that hands out the study's slots."""
    return Study.objects.select_for_update(no_key=True).get(pk=study_id)


def free_sequence(version: Version, cohort: str, number: int) -> int:
    """Choose the least-filled sequence for the study's `number`th participant, under the lock."""
    idle = version.participants.filter(holds_slot=True, slot_expires_at__lt=timezone.now())
    idle.filter(cohort=cohort).update(holds_slot=False)
    filled = _filled(version, cohort)
    if cohort == Cohort.REAL and sum(filled.values()) >= version.design.participants:
        raise RefusedError("full", "This study has all the participants it needs at the moment.")
    fewest = min(filled.values())
    chance = random.Random(derive(version.design.seed, "slot", version.number, number))
    return chance.choice([sequence for sequence, count in filled.items() if count == fewest])


def keep_slot(participant: Participant, idle_from: datetime) -> None:
    """Extend a slot. A late returner gets theirs back if it is still free, and goes on anyway."""
    timeout = timedelta(seconds=participant.version.design.slot_timeout)
    participant.slot_expires_at = idle_from + timeout
    reclaim_slot(participant)


def reclaim_slot(participant: Participant) -> None:
    barred = participant.exclusion or participant.screened_out or "surplus" in participant.flags
    if participant.holds_slot or barred:
        return
    design = participant.version.design
    lock_study(participant.study_id)
    filled = _filled(participant.version, participant.cohort)
    share = ceil(design.participants / len(filled))
    if filled[participant.sequence] < share and sum(filled.values()) < design.participants:
        participant.holds_slot = True
    else:
        participant.flags["surplus"] = "Came back after their slot had gone to someone else."


def _filled(version: Version, cohort: str) -> dict[int, int]:
    holders = version.participants.filter(cohort=cohort, holds_slot=True)
    counts = dict(holders.values_list("sequence").annotate(Count("pk")))
    return {number: counts.get(number, 0) for number in range(1, len(version.sequences) + 1)}

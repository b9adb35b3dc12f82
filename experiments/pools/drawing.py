"""Giving a trial its snapshot. No transaction here holds more than one trial's lock."""

from datetime import timedelta
from typing import NamedTuple

from django.db import transaction
from django.utils import timezone

from experiments.models import Cohort, Participant, Snapshot, Study, Trial
from experiments.models.participant import UNDER_WAY
from experiments.pools.gathering import Supply, supply_for
from experiments.versions import apparatus_of


class Shortfall(NamedTuple):
    """So many people have added to a pool, and so many must before anyone gets it."""

    have: int
    need: int


def draw(trial: Trial) -> Shortfall | None:
    """Record a trial's snapshot if its task has a pool, or say why it has to wait. It is final."""
    who, settings = trial.participant, apparatus_of(trial).settings
    supply = supply_for(who.version, who.cohort, trial.task, settings)
    if supply is None or Snapshot.objects.filter(trial=trial).exists():
        return None
    # A researcher's first look at a draft would otherwise fix what all later looks show.
    freezes = settings.pool == "frozen" and not who.previewing
    frozen = supply.frozen() if freezes else None
    if frozen is None:
        members, people = supply.members()
        if people < settings.pool_people and who.cohort == Cohort.REAL:
            _hold_slot(who)
            if _others_may_come(supply, trial.task):
                return Shortfall(people, settings.pool_people)
            # The last of them may have added just now.
            members, _ = supply.members()
        # One early reviewer who saved nothing would otherwise leave everyone with nothing.
        frozen = supply.freeze(members) if freezes and members else None
    taken = {"members": frozen.members if frozen else members, "taken_at": timezone.now()}
    with transaction.atomic():
        if Trial.objects.select_for_update(no_key=True).filter(pk=trial.pk).first():
            Snapshot.objects.get_or_create(trial=trial, defaults=taken)
    return None


def _others_may_come(supply: Supply, task: str) -> bool:
    """Whether someone can still enrol, or has yet to reach `task` and is not idle."""
    study = Study.objects.select_related("current").get(pk=supply.version.study_id)
    present = supply.people().exclude(slot_expires_at__lt=timezone.now())
    if (
        study.state != Study.State.CLOSED
        and study.current
        and study.current.pk in supply.versions()
    ):
        holders = present.filter(version=study.current, holds_slot=True)
        if holders.count() < study.current.design.participants:
            return True
    going = present.filter(status__in=UNDER_WAY)
    return going.exclude(trials__task=task).exists()


def _hold_slot(participant: Participant) -> None:
    """Whoever keeps asking is not idle."""
    until = timezone.now() + timedelta(seconds=participant.version.design.slot_timeout)
    waiting = Participant.objects.filter(pk=participant.pk, slot_expires_at__isnull=False)
    waiting.update(slot_expires_at=until)

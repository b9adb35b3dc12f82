"""Where each participant is, in four queries however many there are."""

from collections import defaultdict
from dataclasses import dataclass
from datetime import datetime, timedelta
from typing import Literal

import orjson
from django.db.models import F, OuterRef, QuerySet, Subquery
from django.utils import timezone

from analysis.models import Measurement
from experiments.design.steps import plan_steps
from experiments.models import Event, Participant, Stream, Trial, Version
from experiments.models.participant import UNDER_WAY

Connection = Literal["connected", "hidden", "silent"]

# A running page logs something at least every ten seconds.
SILENCE = timedelta(seconds=15)
# A hidden page says so every five seconds, so that is among its last events, unless its browser
# has slowed its timers to one a minute.
RECENT_EVENTS = 30
HIDDEN_SILENCE = timedelta(seconds=75)


@dataclass(frozen=True)
class Flagged:
    name: str
    reason: str
    trial: int | None = None


@dataclass(frozen=True)
class Running:
    """An open trial. Until its clock starts it has only an `id`. `heard_at` is set when silent."""

    id: int
    deadline: datetime | None = None
    phase: str | None = None
    extra_seconds: float = 0
    connection: Connection | None = None
    heard_at: datetime | None = None


@dataclass(frozen=True)
class ParticipantSummary:
    """`idle` is someone unfinished whose slot has lapsed. Analysts get no `recruiter_id`."""

    id: int
    label: str
    number: int
    recruiter_id: str | None
    sequence: int
    status: str
    step: str
    since: datetime | None
    opens_at: datetime | None
    idle: bool
    exclusion: str
    flags: list[Flagged]
    trial: Running | None


def summarise_all(
    version: Version, chosen: QuerySet[Participant], named: bool
) -> list[ParticipantSummary]:
    """`chosen` are participants of this version. Only with `named` do they have recruiter ids."""
    rows, now = list(chosen.order_by("number")), timezone.now()
    flags, running = _trial_flags(chosen), _running(chosen, now)
    steps = [plan_steps(version.design, sequence) for sequence in version.sequences]
    return [
        ParticipantSummary(
            id=participant.pk,
            label=participant.label,
            number=participant.number,
            recruiter_id=participant.recruiter_id if named else None,
            sequence=participant.sequence,
            status=participant.status,
            step=steps[participant.sequence - 1][participant.step_index].id,
            since=participant.finished_at or participant.step_entered_at,
            opens_at=participant.opens_at,
            idle=_is_idle(participant, now),
            exclusion=participant.exclusion,
            flags=_flagged(participant.flags) + flags[participant.pk],
            trial=running.get(participant.pk),
        )
        for participant in rows
    ]


def _is_idle(participant: Participant, now: datetime) -> bool:
    lapses = participant.slot_expires_at
    return participant.status in UNDER_WAY and lapses is not None and lapses < now


def _flagged(flags: dict[str, str], trial: int | None = None) -> list[Flagged]:
    return [Flagged(name, reason, trial) for name, reason in sorted(flags.items())]


def _trial_flags(participants: QuerySet[Participant]) -> defaultdict[int, list[Flagged]]:
    """Those that the runtime set, and those from the check of each product."""
    trials = Trial.objects.filter(participant__in=participants)
    measured = Measurement.objects.filter(trial__in=trials, revision=F("trial__revision"))
    rows = trials.exclude(flags={}).values_list("participant", "pk", "flags")
    of_products = measured.exclude(flags={}).values_list("trial__participant", "pk", "flags")
    found: defaultdict[int, list[Flagged]] = defaultdict(list)
    for participant, trial, flags in sorted([*rows, *of_products], key=lambda row: row[1]):
        found[participant] += _flagged(flags, trial)
    return found


def _running(participants: QuerySet[Participant], now: datetime) -> dict[int, Running]:
    """Each trial costs a few look-ups in the log's own index, however long its log is."""
    newest = Stream.objects.filter(trial=OuterRef("pk"), number=OuterRef("stream"))
    log = Event.objects.filter(trial=OuterRef("pk"), stream=OuterRef("stream")).order_by("-seq")
    recent = log.filter(seq__gt=OuterRef("last_seq") - RECENT_EVENTS)
    trials = (
        Trial.objects.filter(participant__in=participants, closed_at=None)
        .alias(last_seq=Subquery(newest.values("seq")))
        .annotate(
            opened_at=Subquery(newest.values("opened_at")),
            heard_at=Subquery(log.values("received_at")[:1]),
            sight=Subquery(recent.filter(type__in=("visibility", "alive")).values("data")[:1]),
        )
    )
    return {
        trial.participant_id: _describe(trial, trial.heard_at or trial.opened_at, trial.sight, now)
        for trial in trials
    }


def _describe(trial: Trial, heard_at: datetime | None, sight: str | None, now: datetime) -> Running:
    if trial.started_at is None or heard_at is None:
        return Running(trial.pk)
    elapsed = (now - trial.started_at) / timedelta(milliseconds=1)
    phase = next((it for it in trial.phases if elapsed < it["ends"]), trial.phases[-1])["name"]
    seen = orjson.loads(sight or "{}")
    hidden = isinstance(seen, dict) and seen.get("hidden") is True
    known = trial.pk, trial.deadline, phase, trial.extra_seconds
    if now - heard_at > (HIDDEN_SILENCE if hidden else SILENCE):
        return Running(*known, "silent", heard_at)
    return Running(*known, "hidden" if hidden else "connected")

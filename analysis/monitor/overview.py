"""One version and cohort at a glance, and the feed that sends what has changed in it."""

from collections import Counter
from dataclasses import dataclass
from datetime import datetime
from math import ceil
from textwrap import shorten

from django.http import Http404, QueryDict
from django.shortcuts import get_object_or_404
from django.utils import timezone

from analysis.monitor.jobs import Jobs, read_jobs
from analysis.monitor.participants import ParticipantSummary, summarise_all
from experiments.apparatus.base import Record
from experiments.design.schema import PageStep
from experiments.design.steps import PlannedStep, plan_steps
from experiments.models import Cohort, Draft, Participant, Study, Version
from experiments.models.participant import ANALYSED, UNDER_WAY
from experiments.models.study import UNPUBLISHED


@dataclass(frozen=True)
class TitledStep:
    id: str
    title: str


@dataclass(frozen=True)
class Balance:
    """`out` are the excluded, the screened out and the withdrawn, whose slots are free again."""

    sequence: int
    levels: list[dict[str, str]]
    wanted: int
    finished: int
    under_way: int
    idle: int
    out: int


@dataclass(frozen=True)
class Overview:
    """`elsewhere` counts participants in a running trial in the study's other versions."""

    now: datetime
    state: str
    version: int
    cohort: str
    steps: list[TitledStep]
    balance: list[Balance]
    jobs: list[Jobs]
    elsewhere: int
    participants: list[ParticipantSummary]


def read_overview(study: Study, version: Version, cohort: str, is_researcher: bool) -> Overview:
    participants = summarise_all(version, version.participants.filter(cohort=cohort), is_researcher)
    others = study.participants.filter(cohort=cohort, version__in=study.versions.all())
    at_work = others.filter(trials__closed_at=None, trials__started_at__isnull=False)
    return Overview(
        now=timezone.now(),
        state=study.state,
        version=version.number,
        cohort=cohort,
        steps=titled_steps(version),
        balance=_balance(version, participants),
        jobs=read_jobs(study, with_errors=is_researcher),
        elsewhere=at_work.exclude(version=version).count(),
        participants=participants,
    )


def titled_steps(version: Version) -> list[TitledStep]:
    steps = (step for order in version.sequences for step in plan_steps(version.design, order))
    titles = {step.id: _title(step) for step in steps}
    uses = Counter(titles.values())
    return [TitledStep(id, it + f" ({id})" * (uses[it] > 1)) for id, it in titles.items()]


def _title(step: PlannedStep) -> str:
    name = getattr(step.source, "name", None) or getattr(step.source, "preference", None)
    if isinstance(step.source, PageStep):
        name = shorten(step.source.page.strip("# \n").partition("\n")[0], 40, placeholder="…")
    if step.kind == "wait":
        return f"Wait for {name}"
    title = step.kind.capitalize() + (f": {name}" if name else "")
    return f"{title}, {step.position} of {step.count}" if step.count > 1 else title


def _balance(version: Version, participants: list[ParticipantSummary]) -> list[Balance]:
    counts = Counter((participant.sequence, _standing(participant)) for participant in participants)
    wanted = ceil(version.design.participants / len(version.sequences))
    orders = ([version.in_order(levels) for levels in order] for order in version.sequences)
    kinds = "finished", "under_way", "idle", "out"
    return [
        Balance(number, levels, wanted, *(counts[number, kind] for kind in kinds))
        for number, levels in enumerate(orders, 1)
    ]


def _standing(participant: ParticipantSummary) -> str:
    if participant.exclusion:
        return "out"
    if participant.status in UNDER_WAY:
        return "idle" if participant.idle else "under_way"
    return "finished" if participant.status == Participant.Status.FINISHED else "out"


def participant_in(study: Study, participant_id: int) -> Participant:
    if found := study.participants.select_related("version").filter(pk=participant_id).first():
        return found
    raise Http404("This study has no such participant.")


def summarise(participant: Participant, is_researcher: bool) -> ParticipantSummary:
    alone = Participant.objects.filter(pk=participant.pk)
    return summarise_all(participant.version, alone, is_researcher)[0]


class MonitorFeed:
    """The first message is an `Overview`. Later ones have `now` and the parts that changed."""

    pause = 1.0

    def __init__(self, query: QueryDict) -> None:
        self._number, self._cohort = query.get("version", ""), query.get("cohort", "real")
        self._version: Version | None = None
        self._parts: Record = {}
        self._participants: dict[int, ParticipantSummary] = {}

    def look(self, study: Study, is_researcher: bool) -> Record:
        self._version = self._version or self._chosen(study)
        if self._version.number == UNPUBLISHED and self._version != self._chosen(study):
            raise Http404("Another rehearsal has replaced this one.")
        parts = vars(read_overview(study, self._version, self._cohort, is_researcher)).copy()
        participants = {it.id: it for it in parts.pop("participants")}
        news = {name: part for name, part in parts.items() if part != self._parts.get(name)}
        news["participants"] = [
            it for id, it in participants.items() if it != self._participants.get(id)
        ]
        self._parts, self._participants = parts, participants
        return news

    def _chosen(self, study: Study) -> Version:
        if (self._cohort, self._number) == (Cohort.SIMULATED, str(UNPUBLISHED)):
            rehearsed = Draft.objects.filter(study=study).values("rehearsed")
            return get_object_or_404(Version.objects, pk__in=rehearsed)
        numbers = {str(number) for number in study.versions.values_list("number", flat=True)}
        if study.current and self._cohort in ANALYSED and self._number in {"", *numbers}:
            return study.versions.get(number=self._number or study.current.number)
        raise Http404("There is no such version or cohort.")

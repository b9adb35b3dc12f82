"""What one participant has done: their trials and their answers."""

from dataclasses import dataclass
from datetime import datetime

from django.http import QueryDict
from django.utils import timezone

from analysis.measures.catalogue import MEASURES
from analysis.models import Measurement
from analysis.monitor.overview import TitledStep, participant_in, summarise, titled_steps
from analysis.monitor.participants import ParticipantSummary
from experiments.apparatus.base import Record
from experiments.models import Participant, Study, Trial


@dataclass(frozen=True)
class Taken:
    """A trial. `measures` are those that depend on nobody else's work, once a job has run."""

    id: int
    task: str
    position: int
    practice: bool
    levels: dict[str, str]
    started_at: datetime | None
    seconds: float | None
    timed_out: bool
    extra_seconds: float
    hidden_seconds: float | None
    offline_seconds: float | None
    measures: dict[str, float | None]


@dataclass(frozen=True)
class Answered:
    step: str
    question: str
    answer: str
    answered_at: datetime


@dataclass(frozen=True)
class Dossier:
    now: datetime
    participant: ParticipantSummary
    version: int
    cohort: str
    consented_at: datetime
    steps: list[TitledStep]
    trials: list[Taken]
    answers: list[Answered]


def read_dossier(participant: Participant, is_researcher: bool) -> Dossier:
    stored = Measurement.objects.filter(trial__participant=participant).defer("product")
    measurements = {(row.pk, row.revision): row for row in stored}
    answers = participant.responses.order_by("pk")
    return Dossier(
        now=timezone.now(),
        participant=summarise(participant, is_researcher),
        version=participant.version.number,
        cohort=participant.cohort,
        consented_at=participant.consented_at,
        steps=titled_steps(participant.version),
        trials=[
            _taken(trial, measurements.get((trial.pk, trial.revision)))
            for trial in participant.trials.order_by("pk")
        ],
        answers=[Answered(it.step, it.question, it.answer, it.answered_at) for it in answers],
    )


class DossierFeed:
    pause = 1.0

    def __init__(self, query: QueryDict, participant_id: int) -> None:
        self._participant_id = participant_id

    def look(self, study: Study, is_researcher: bool) -> Record:
        return vars(read_dossier(participant_in(study, self._participant_id), is_researcher))


def _taken(trial: Trial, measurement: Measurement | None) -> Taken:
    values = measurement.values if measurement else {}
    return Taken(
        id=trial.pk,
        task=trial.task,
        position=trial.position,
        practice=trial.practice,
        levels=trial.participant.version.in_order(trial.levels),
        started_at=trial.started_at,
        seconds=trial.seconds,
        timed_out=trial.timed_out,
        extra_seconds=trial.extra_seconds,
        hidden_seconds=measurement.hidden_seconds if measurement else None,
        offline_seconds=measurement.offline_seconds if measurement else None,
        measures={name: values[name] for name in MEASURES if name in values} | values,
    )

"""Who took part: their flow, the balance of sequences, and each person's trials."""

from collections import Counter, defaultdict
from collections.abc import Mapping
from typing import NamedTuple

from analysis.findings import TableFindings
from analysis.measures.catalogue import MEASURES, reported_measures
from analysis.report.notation import number
from analysis.sample import Sample
from experiments.models import Participant, Trial


class Flow(NamedTuple):
    """Everyone who consented is in exactly one of the other counts."""

    consented: int
    withdrew: int
    unfinished: int
    excluded_early: int
    excluded_late: int
    analysed: int
    screened_out: int = 0

    @property
    def excluded(self) -> int:
        return self.excluded_early + self.excluded_late


def flow(sample: Sample) -> Flow:
    stayed = [
        person for person in sample.participants if not (person.withdrawn or person.screened_out)
    ]
    people = Counter((p.status == Participant.Status.FINISHED, bool(p.exclusion)) for p in stayed)
    return Flow(
        consented=len(sample.participants),
        withdrew=sum(person.withdrawn for person in sample.participants),
        screened_out=sum(person.screened_out for person in sample.participants),
        unfinished=people[False, False],
        excluded_early=people[False, True],
        excluded_late=people[True, True],
        analysed=people[True, False],
    )


def is_simulated(table: TableFindings) -> bool:
    """A table that was cut from an export of simulated participants still has their labels."""
    return any(who.startswith("simulated-") for who in table.findings.participants)


class SequenceRow(NamedTuple):
    number: int
    conditions: list[str]
    analysed: int
    left_out: int


def _condition(sample: Sample, levels: Mapping[str, str]) -> str:
    return ", ".join(levels[name] for name in sample.design.factors if name in levels)


def balance(sample: Sample) -> list[SequenceRow]:
    joined = Counter(participant.sequence for participant in sample.participants)
    analysed = Counter(participant.sequence for participant in sample.finishers)
    return [
        SequenceRow(
            number=index,
            conditions=[_condition(sample, levels) or "no factors" for levels in sequence],
            analysed=analysed[index],
            left_out=joined[index] - analysed[index],
        )
        for index, sequence in enumerate(sample.version.sequences, 1)
    ]


class Picture(NamedTuple):
    trial: Trial
    condition: str
    measure: str


class Album(NamedTuple):
    participant: Participant
    pictures: list[Picture]


def gallery(sample: Sample) -> list[Album]:
    pictures = defaultdict(list)
    for trial in sample.measurable:
        condition = _condition(sample, trial.levels) or trial.task
        pictures[trial.participant].append(Picture(trial, condition, _caption(sample, trial)))
    return [Album(*entry) for entry in pictures.items()]


def _caption(sample: Sample, trial: Trial) -> str:
    """The first measure of the trial's kind of product."""
    measurement = sample.measurements.get(trial.pk)
    values = measurement.values if measurement else {}
    for name, measure in (reported_measures(sample.design, trial.task) or MEASURES).items():
        if (value := values.get(name)) is not None:
            title = measure.title.lower() if measure.title[:2].isalpha() else measure.title
            return f"{title} {value if measure.whole else number(value)}"
    return ""

"""Who took part: the balance of sequences, and each person's trials."""

from collections import Counter, defaultdict
from collections.abc import Mapping
from typing import NamedTuple

from analysis.measures.catalogue import MEASURES
from analysis.report.wording import number
from analysis.sample import Sample
from experiments.models import Participant, Trial


class SequenceRow(NamedTuple):
    """`scale` is the number of people that fills a row's bar."""

    number: int
    conditions: list[str]
    finished: int
    unfinished: int
    scale: float


def _condition(sample: Sample, levels: Mapping[str, str]) -> str:
    return ", ".join(levels[name] for name in sample.version.design.factors if name in levels)


def balance(sample: Sample) -> list[SequenceRow]:
    sequences = sample.version.sequences
    joined = Counter(participant.sequence for participant in sample.participants)
    finished = Counter(participant.sequence for participant in sample.finishers)
    scale = max([sample.version.design.participants / len(sequences), *joined.values()])
    return [
        SequenceRow(
            number=index,
            conditions=[_condition(sample, levels) or "no factors" for levels in sequence],
            finished=finished[index],
            unfinished=joined[index] - finished[index],
            scale=scale,
        )
        for index, sequence in enumerate(sequences, 1)
    ]


class Picture(NamedTuple):
    trial: Trial
    condition: str
    measure: str


class Person(NamedTuple):
    participant: Participant
    pictures: list[Picture]


def gallery(sample: Sample) -> list[Person]:
    pictures = defaultdict(list)
    for trial in sample.measurable:
        condition = _condition(sample, trial.levels) or trial.task
        pictures[trial.participant].append(Picture(trial, condition, _caption(sample, trial)))
    return [Person(*entry) for entry in pictures.items()]


def _caption(sample: Sample, trial: Trial) -> str:
    """The first measure of the trial's kind of product."""
    measurement = sample.measurements.get(trial.pk)
    values = measurement.values if measurement else {}
    for name, measure in MEASURES.items():
        if (value := values.get(name)) is not None:
            return f"{measure.title.lower()} {value if measure.whole else number(value)}"
    return ""

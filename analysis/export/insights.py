"""The tables of insights, and of the pools that trials drew on. Others' work is by id only."""

import json
from collections.abc import Iterator, Sequence
from datetime import timedelta

from analysis.export.table import PARTICIPANT, TASK, TRIAL, Column, Row, Table
from analysis.sample import Sample
from experiments.models import Snapshot, Trial
from experiments.pools.reading import existing, pseudonym_of
from experiments.products import Insight, Insights

_INSIGHT = Column("insight", "string", "Its id, as in the events, the evidence and pools.csv")


def _made(sample: Sample) -> Iterator[tuple[Trial, Insight]]:
    for trial, product in sample.products_of_kind(Insights):
        yield from ((trial, it) for it in product.insights)


def _array(names: Sequence[str]) -> str:
    return json.dumps(names, ensure_ascii=False)


def _insights(sample: Sample) -> Iterator[Row]:
    for trial, it in _made(sample):
        who, at = (
            trial.participant,
            trial.started_at and trial.started_at + timedelta(milliseconds=it.t),
        )
        about = it.type, it.table, _array(it.dimensions), _array(it.items)
        said = _array(it.tags), it.hypothesis, it.note, _array(it.evidence)
        yield who.label, trial.task, trial.pk, it.id, pseudonym_of(who), it.t, at, *about, *said


INSIGHTS = Table(
    "insights",
    "One row per insight or hypothesis that was saved when a trial ended. No practice.",
    (
        PARTICIPANT,
        TASK,
        TRIAL,
        _INSIGHT,
        Column("pseudonym", "string", "The initials under which others saw its author"),
        Column("t", "number", "When it was first saved, in milliseconds since the trial began"),
        Column("made_at", "datetime", "The same, by the clock"),
        Column("type", "string", "Its template's name, or hypothesis"),
        Column("table", "string", "The data table that it is about; empty for a hypothesis"),
        Column("dimensions", "string", "Their names, as a JSON array"),
        Column("items", "string", "Their names, as a JSON array; an empty one stands for all"),
        Column("tags", "string", "As a JSON array"),
        Column(
            "hypothesis", "string", "The one that it states, or that its author says it supports"
        ),
        Column("note", "string", "Its author's notes"),
        Column(
            "evidence",
            "string",
            "The insights that a hypothesis rests on, as a JSON array. imported.N is the Nth row "
            "of data in the corpus's file of insights",
        ),
    ),
    _insights,
    key=("trial", "insight"),
)


def _figures(sample: Sample) -> Iterator[Row]:
    for trial, it in _made(sample):
        for dimension, figures in zip(it.dimensions, it.figures, strict=False):
            whose = trial.participant.label, trial.pk, it.id, dimension
            yield from ((*whose, name, value) for name, value in figures.items())


FIGURES = Table(
    "insight_figures",
    "One row per figure that an insight states, as the server worked it out from the table.",
    (
        PARTICIPANT,
        TRIAL,
        _INSIGHT,
        Column("dimension", "string", "The dimension that it is of; for a correlation, the first"),
        Column("figure", "string", "Its name, such as mean, z, rank or r"),
        Column("value", "number", "Empty where it is not defined"),
    ),
    _figures,
    key=("trial", "insight", "dimension", "figure"),
)


def _pools(sample: Sample) -> Iterator[Row]:
    for trial in sample.trials:
        if snapshot := Snapshot.objects.filter(trial=trial).first():
            whose = trial.participant.label, trial.task, trial.pk, snapshot.taken_at
            yield from ((*whose, id) for (id,) in existing(snapshot.members, "piece"))


POOLS = Table(
    "pools",
    "One row per piece of earlier work that a trial was given, in practice and open trials too.",
    (
        PARTICIPANT,
        TASK,
        TRIAL,
        Column("taken_at", "datetime", "When the trial was given its snapshot"),
        Column("piece", "string", "Its id, such as an insight's. Withdrawn ones are left out"),
    ),
    _pools,
    key=("trial", "piece"),
)

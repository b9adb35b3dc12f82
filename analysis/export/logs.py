"""The tables that come straight from the event log. They are read a trial at a time."""

from collections.abc import Iterator

from analysis.export.table import PARTICIPANT, TASK, TRIAL, Column, Row, Table
from analysis.sample import Sample
from experiments.eventlog.reading import layout_changes

_T = Column("t", "number", "Milliseconds since the trial began")
_OF_EVENT = (
    Column("stream", "integer", "The page load that sent it"),
    Column("seq", "integer", "From 1 within the stream"),
    _T,
    Column("type", "string", "What happened"),
    Column("data", "string", "Its details, as JSON"),
    Column("patch", "string", "Its change to the state, as a JSON Merge Patch; else empty"),
    Column("folded", "boolean", "False if it came from a replaced tab, or too late to count"),
    Column("altered", "boolean", "Whether a NUL, lone surrogate or non-finite number was replaced"),
    Column("received_at", "datetime", "When the server received it"),
)


def _events(sample: Sample) -> Iterator[Row]:
    names = [column.name for column in _OF_EVENT]
    for trial in sample.trials:
        whose = trial.participant.label, trial.task, trial.pk
        for event in trial.events.order_by("stream", "seq").values_list(*names).iterator():
            yield whose + event


EVENTS = Table(
    "events",
    "One row per event, of practice and of open trials too.",
    (PARTICIPANT, TASK, TRIAL, *_OF_EVENT),
    _events,
    key=("trial", "stream", "seq"),
)


def _layouts(sample: Sample) -> Iterator[Row]:
    for trial in sample.trials:
        whose = trial.participant.label, trial.task, trial.pk
        yield from (whose + change for change in layout_changes(trial.pk))


LAYOUTS = Table(
    "layouts",
    "One row per element placed, moved or removed, in practice and in open trials too.",
    (
        PARTICIPANT,
        TASK,
        TRIAL,
        _T,
        Column("element", "string", "Its id within the trial"),
        Column("change", "string", "placed, moved (resizing too) or removed"),
        Column("by", "string", "system or participant"),
        Column("x", "number", "Its left edge after the change, or when removed, in canvas units"),
        Column("y", "number", "Its top edge, likewise"),
        Column("width", "number", "In canvas units"),
        Column("height", "number", "In canvas units"),
    ),
    _layouts,
)

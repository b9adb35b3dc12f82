"""The tables that come straight from the event log. They are read a trial at a time."""

from collections.abc import Iterator

from django.db import connection
from django.db.models import TextField
from django.db.models.functions import Cast

from analysis.export.table import PARTICIPANT, TASK, TRIAL, Column, Row, Table
from experiments.eventlog.reading import layout_changes
from experiments.models import Trial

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


def _events(trial: Trial) -> Iterator[Row]:
    whose = trial.participant.label, trial.task, trial.pk
    # As text, since a batch shares one time and parsing it for each row is a third of the work.
    fields = (Cast(c.name, TextField()) if c.type == "datetime" else c.name for c in _OF_EVENT)
    events = trial.events.order_by("stream", "seq").values_list(*fields)
    # The ORM's conversion of each row would take as long as all the rest.
    with connection.chunked_cursor() as cursor:
        cursor.execute(*events.query.sql_with_params())
        while batch := cursor.fetchmany(1000):
            yield from [whose + event for event in batch]


EVENTS = Table(
    "events",
    "One row per event, of practice and of open trials too.",
    (PARTICIPANT, TASK, TRIAL, *_OF_EVENT),
    _events,
    key=("trial", "stream", "seq"),
)


def _layouts(trial: Trial) -> Iterator[Row]:
    whose = trial.participant.label, trial.task, trial.pk
    return (whose + change for change in layout_changes(trial.pk))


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

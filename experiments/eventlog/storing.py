"""One transaction that stores many batches. It is SQL: the ORM would cost most of the gain."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from datetime import UTC, datetime, timedelta
from typing import Any, NamedTuple

from django.db import connection, transaction
from django.db.backends.utils import CursorWrapper
from django.utils import timezone

from experiments.eventlog.messages import Entry
from experiments.eventlog.troubles import trouble_flags
from experiments.models import Trial
from experiments.participation.trials import count_late_events

_COLUMNS = "trial_id, stream, seq, t, type, data, patch, altered, folded, received_at"


class Batch(NamedTuple):
    """Consecutive events of the stream whose primary key is `stream_id`."""

    stream_id: int
    grace: timedelta
    entries: list[Entry]


class Receipt(NamedTuple):
    """`seq` is the stream's last committed event. A batch that would leave a gap is not stored."""

    seq: int
    superseded: bool


@dataclass(slots=True)
class _Stream:
    id: int
    number: int
    seq: int
    trial_id: int
    newest: int
    started_at: datetime
    deadline: datetime
    closed_at: datetime | None


def store(batches: Sequence[Batch]) -> list[Receipt | None]:
    """Commit what is new in these batches. A stream that no longer exists gets no receipt."""
    rows: list[tuple[Any, ...]] = []
    receipts: list[Receipt | None] = []
    noted: defaultdict[int, set[str]] = defaultdict(set)
    troubles: defaultdict[int, dict[str, str]] = defaultdict(dict)
    with transaction.atomic(), connection.cursor() as cursor:
        streams, now = _lock(cursor, {batch.stream_id for batch in batches}), timezone.now()
        received = str(connection.ops.adapt_datetimefield_value(now))
        for stream_id, grace, entries in batches:
            if (stream := streams.get(stream_id)) is None:
                receipts.append(None)
                continue
            current = stream.number == stream.newest
            if entries and entries[0].seq <= stream.seq + 1 <= entries[-1].seq:
                new, stream.seq = entries[stream.seq + 1 - entries[0].seq :], entries[-1].seq
                until = _counts_until(stream, now - grace) if current else -1
                rows += [(stream.trial_id, stream.number, *e, e.t <= until, received) for e in new]
                for oddity in _oddities(stream, new, until):
                    noted[stream.trial_id].add(oddity)
                for name, reason in trouble_flags(new):
                    troubles[stream.trial_id].setdefault(name, reason)
            receipts.append(Receipt(stream.seq, not current))
        if rows:
            _write(cursor, rows, list(streams.values()))
        if noted or troubles:
            _flag(noted, troubles)
    return receipts


def _counts_until(stream: _Stream, grace_began: datetime) -> float:
    """The latest `t` that an event may have and still be part of its trial."""
    if min(stream.deadline, stream.closed_at or stream.deadline) < grace_began:
        return -1
    return _limit(stream)


def _oddities(stream: _Stream, new: list[Entry], until: float) -> Iterator[str]:
    if stream.number != stream.newest:
        for entry in new:
            if entry.patch:
                yield "replaced" if '"by":"system"' in entry.data else "replaced_work"
        return
    # A hidden tab's bare word that time ran out is no news, whenever it comes.
    if stream.closed_at and any(e.t <= until if e.patch else e.t < until for e in new):
        yield "late"
    if any(e.t > until and (e.patch or (e.type == "finish" and e.t < _limit(stream))) for e in new):
        yield "uncounted"


def _limit(stream: _Stream) -> float:
    return (stream.deadline - stream.started_at) / timedelta(milliseconds=1)


def _lock(cursor: CursorWrapper, ids: set[int]) -> dict[int, _Stream]:
    """Lock the trials in one order, so that two processes cannot deadlock."""
    select = (
        "SELECT s.id, s.number, s.seq, t.id, t.stream, t.started_at, t.deadline, t.closed_at "
        "FROM experiments_trial t JOIN experiments_stream s ON s.trial_id = t.id WHERE s.id"
    )
    if connection.vendor == "postgresql":
        cursor.execute(f"{select} = ANY(%s) ORDER BY t.id, s.id FOR NO KEY UPDATE", [list(ids)])
        return {row[0]: _Stream(*row) for row in cursor.fetchall()}
    cursor.execute(f"{select} IN ({', '.join(['%s'] * len(ids))})", list(ids))
    rows = ([_in_utc(value) for value in row] for row in cursor.fetchall())
    return {row[0]: _Stream(*row) for row in rows}


def _in_utc(value: Any) -> Any:
    return value.replace(tzinfo=UTC) if isinstance(value, datetime) else value


def _write(cursor: CursorWrapper, rows: list[tuple[Any, ...]], streams: list[_Stream]) -> None:
    if connection.vendor == "postgresql":
        with (
            connection.wrap_database_errors,
            cursor.copy(f"COPY experiments_event ({_COLUMNS}) FROM STDIN") as copy,
        ):
            for row in rows:
                copy.write_row(row)
        cursor.execute(
            "UPDATE experiments_stream s SET seq = new.seq "
            "FROM unnest(%s::bigint[], %s::int[]) AS new(id, seq) WHERE s.id = new.id",
            [[stream.id for stream in streams], [stream.seq for stream in streams]],
        )
    else:
        values = ", ".join(["%s"] * len(rows[0]))
        cursor.executemany(f"INSERT INTO experiments_event ({_COLUMNS}) VALUES ({values})", rows)
        cursor.executemany(
            "UPDATE experiments_stream SET seq = %s WHERE id = %s",
            [(stream.seq, stream.id) for stream in streams],
        )


def _flag(noted: dict[int, set[str]], troubles: dict[int, dict[str, str]]) -> None:
    for trial in Trial.objects.filter(pk__in={*noted, *troubles}):
        # The first reason stays, as later troubles often follow from it.
        trial.flags = troubles.get(trial.pk, {}) | trial.flags
        found, flags = noted.get(trial.pk, ()), trial.flags
        if "replaced_work" in found:
            flags["replaced_tab"] = (
                "Changes that the participant made in a replaced tab are left out."
            )
        elif "replaced" in found:
            flags.setdefault("replaced_tab", "A replaced tab ran on, but the participant did not.")
        if "uncounted" in found:
            flags["uncounted_events"] = "Some work came too late to count. It is in events.csv."
        trial.save(update_fields=["flags"])
        if "late" in found:
            count_late_events(trial)

"""What can be read from a trial's log, whatever its apparatus."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from itertools import groupby
from operator import itemgetter
from typing import Any, NamedTuple

import orjson
from django.db.models import Max, QuerySet

from experiments.eventlog.fold import fold
from experiments.models import Event, Trial

Stretch = tuple[float, float]
"""From and until when, in milliseconds since the trial began."""

_Box = tuple[Any, ...]
_NO_BOX: _Box = (None, None, None, None)


class Away(NamedTuple):
    """Seconds of a trial during which its page was hidden or closed, and had no connection."""

    hidden: float
    offline: float


class LayoutChange(NamedTuple):
    """`change` is placed, moved (resizing too) or removed; `by` is system or participant."""

    t: float
    element: str
    change: str
    by: str
    x: float
    y: float
    width: float | None
    height: float | None


def counted(trial_id: int) -> QuerySet[Event]:
    """The events that make up a trial, in order."""
    return Event.objects.filter(trial_id=trial_id, folded=True).order_by("stream", "seq")


def state_of(trial_id: int) -> dict[str, Any]:
    patches = counted(trial_id).exclude(patch="").values_list("patch", flat=True)
    return fold(map(orjson.loads, patches))


def away_seconds(trial: Trial) -> Away:
    return Away(*(sum(end - start for start, end in each) / 1000 for each in away_stretches(trial)))


def away_stretches(trial: Trial) -> tuple[list[Stretch], list[Stretch]]:
    """When the page was hidden, and when offline, as its events mark it, to the trial's end.

    A new page reports how it starts out. One that crashes reports nothing, so a page counts as
    hidden after its last event.
    """
    log = counted(trial.pk)
    last = dict(log.order_by().values_list("stream").annotate(Max("t")))
    end = trial.finish_t if trial.finish_t is not None else max(last.values(), default=0)
    hidden: list[tuple[float, bool]] = []
    seen = log.filter(type="visibility").values_list("stream", "t", "data")
    for stream, marks in groupby(seen, itemgetter(0)):
        hidden += [(t, _object(data).get("hidden") is True) for _, t, data in marks]
        hidden.append((last[stream], True))
    offline = []
    for t, text in log.filter(type="connection").values_list("t", "data"):
        data = _object(text)
        # Bad Wi-Fi shows only once a message has gone unanswered for a while.
        silent = data["silent"] if type(data.get("silent")) in (int, float) else 0
        offline.append((t - silent, data.get("online") is False))
    return _stretches(hidden, end), _stretches(offline, end)


def _stretches(marks: Iterable[tuple[float, bool]], end: float) -> list[Stretch]:
    found, since, holds = [], 0.0, False
    for t, now_holds in [*marks, (end, False)]:
        t = min(max(t, since), end)
        if holds and t > since:
            found.append((since, t))
        since, holds = t, now_holds
    return found


def layout_changes(trial_id: int) -> Iterator[LayoutChange]:
    """Follow every record that has a position: `state[collection][id]` with numeric x and y."""
    # Of each record only its box is kept, so an event costs as much as its patch and no more.
    boxes: defaultdict[str, dict[str, _Box]] = defaultdict(dict)
    rows = counted(trial_id).exclude(patch="").values_list("t", "data", "patch")
    for t, data, text in rows.iterator():
        by = "system" if _object(data).get("by") == "system" else "participant"
        for collection, records in orjson.loads(text).items():
            known = boxes[collection]
            if not isinstance(records, dict):
                records = dict.fromkeys(known)
            for element, fields in records.items():
                old = known.pop(element, _NO_BOX)
                if (new := _patched(old, fields)) != _NO_BOX:
                    known[element] = new
                was_placed = None not in old[:2]
                if None in new[:2]:
                    if was_placed:
                        yield LayoutChange(t, element, "removed", by, *old)
                elif new != old:
                    yield LayoutChange(t, element, "moved" if was_placed else "placed", by, *new)


def _object(text: str) -> dict[str, Any]:
    data = orjson.loads(text)
    return data if isinstance(data, dict) else {}


def _patched(box: _Box, fields: object) -> _Box:
    """A box after a merge patch of its record. What is no number is None."""
    if not isinstance(fields, dict):
        return _NO_BOX
    values = map(fields.get, ("x", "y", "width", "height"), box)
    return tuple([value if type(value) in (int, float) else None for value in values])

"""A trial's log, in pieces of bounded size.

A cursor holds the last `seq` read of each stream, as in `120-0-33`. One place in the log would not
do, because an earlier stream can grow after a later one has begun.
"""

import re
from itertools import accumulate, takewhile

from django.db.models.functions import Length
from orjson import Fragment

from experiments.apparatus.base import Record
from experiments.errors import InputError
from experiments.models import Trial

MOST_EVENTS = 5_000
MOST_CHARACTERS = 2**20

_CURSOR = re.compile(r"([0-9]{1,9}(-[0-9]{1,9})*)?")


def piece_after(trial: Trial, cursor: str) -> Record:
    """The next events, the cursor `after` them, and how many are `left`. Encode it with orjson.

    The earliest stream with news goes first. Only the newest stream is ever folded, so folded
    events come in the order of the log, however the reading and the writing interleave.
    """
    if not _CURSOR.fullmatch(cursor):
        raise InputError("`after` must be empty, or the `after` of the piece before.")
    stored = dict(trial.streams.order_by("number").values_list("number", "seq"))
    given = dict(enumerate(map(int, filter(None, cursor.split("-"))), 1))
    read = {number: min(given.get(number, 0), seq) for number, seq in stored.items()}
    events = []
    if stream := next((number for number in stored if read[number] < stored[number]), None):
        events = _events(trial, stream, read[stream], stored[stream])
        read[stream] = events[-1]["seq"] if events else stored[stream]
    after = "-".join(map(str, read.values()))
    return {"events": events, "after": after, "left": sum(stored.values()) - sum(read.values())}


def _events(trial: Trial, stream: int, after: int, last: int) -> list[Record]:
    until = min(last, after + MOST_EVENTS)
    rows = trial.events.filter(stream=stream, seq__gt=after, seq__lte=until).order_by("seq")
    sizes = accumulate(rows.values_list(Length("data") + Length("patch"), flat=True))
    fitting = sum(1 for _ in takewhile(lambda size: size <= MOST_CHARACTERS, sizes))
    columns = rows.values_list("seq", "t", "type", "data", "patch", "folded")
    return [
        {
            "stream": stream,
            "seq": seq,
            "t": t,
            "type": type,
            "data": Fragment(data),
            "patch": Fragment(patch) if patch else None,
            "folded": folded,
        }
        for seq, t, type, data, patch, folded in columns[: max(fitting, 1)]
    ]

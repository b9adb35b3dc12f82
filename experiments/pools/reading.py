"""Reading a snapshot. Nothing is cached, so what is withdrawn is gone from the next read."""

from collections.abc import Iterator, Sequence
from datetime import datetime
from typing import Any

import orjson

from experiments.apparatus.pooling import Piece, Pool, pseudonym
from experiments.models import Contribution, Participant, Snapshot, Trial

# Older builds of SQLite take 999 parameters in a statement.
_AT_ONCE = 900


def pseudonym_of(participant: Participant) -> str:
    """From the slug, so that it is the same in every version of the study."""
    return pseudonym(int.from_bytes(participant.version.design.slug.encode()), participant.number)


def pool_of(trial: Trial) -> Pool:
    """What a trial was given. It is empty if the trial has drawn nothing."""
    you = pseudonym_of(trial.participant)
    if snapshot := Snapshot.objects.filter(trial=trial.pk).first():
        return Pool(pieces_of(snapshot.members), you, milliseconds(snapshot.taken_at))
    return Pool(you=you)


def pieces_of(members: Sequence[str]) -> tuple[Piece, ...]:
    rows = existing(members, "piece", "offering__author", "offering__trial__started_at", "content")
    return tuple(
        Piece(id, author, milliseconds(began), orjson.loads(content))
        for id, author, began, content in rows
    )


def existing(members: Sequence[str], *fields: str) -> Iterator[tuple[Any, ...]]:
    """These fields of each member that has not been withdrawn, in the members' order."""
    for start in range(0, len(members), _AT_ONCE):
        keys = members[start : start + _AT_ONCE]
        rows = Contribution.objects.filter(pk__in=keys).values_list("pk", *fields)
        found = {row[0]: row[1:] for row in rows}
        yield from (found[key] for key in keys if key in found)


def any_left(members: Sequence[str]) -> bool:
    return any(existing(members, "key"))


def milliseconds(moment: datetime) -> float:
    return round(moment.timestamp() * 1000)

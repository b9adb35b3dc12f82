"""The table of who may use each route. Every module of this folder adds its `ROWS`.

A row's address and body may name what `tests.dashboard.world` made, such as `{slug}`. A module
that needs more has `prepare(world)`, which returns further names. A name's value may be a
dictionary by `Who`, where each has their own. Each request is rolled back.
"""

from dataclasses import dataclass
from enum import IntEnum


class Who(IntEnum):
    """In rising order. A participant has a link to the study; an outsider owns another study."""

    ANONYMOUS = 0
    PARTICIPANT = 1
    OUTSIDER = 2
    ANALYST = 3
    RESEARCHER = 4
    OWNER = 5
    SUPERUSER = 6


@dataclass(frozen=True)
class Row:
    """`method` is HTTP's, or SOCKET. `lowest` is let in, as is everyone above.

    With `lowest=PARTICIPANT` only the participant is: everyone else has to guess `{token}`. In
    `data`, a `(name, bytes)` pair is a file. `answers` is the status that those let in get, where
    it would otherwise pass for a refusal.
    """

    method: str
    address: str
    lowest: Who
    json: object = None
    data: dict | None = None
    answers: int | None = None

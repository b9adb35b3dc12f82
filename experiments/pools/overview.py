"""A version's pools as a researcher sees them."""

from dataclasses import replace
from datetime import datetime
from typing import Any, NamedTuple

from django.http import Http404
from django.utils import timezone

from experiments.access import audit
from experiments.access.roles import Caller
from experiments.apparatus.base import Apparatus, Record
from experiments.apparatus.pooling import Pool
from experiments.design.apparatuses import apparatus_name
from experiments.errors import InputError
from experiments.models import FrozenPool, Version
from experiments.pools.gathering import Supply, supply_for
from experiments.pools.reading import existing, milliseconds, pieces_of
from experiments.versions import apparatuses_of


class PoolSummary(NamedTuple):
    """`pieces` and `people` are what the next person to reach the task would get."""

    number: int
    task: str
    corpus: str
    kind: str
    draws_on: tuple[str, ...]
    pieces: int
    people: int
    people_needed: int
    frozen_at: datetime | None


class TaskPool(NamedTuple):
    """`name` is that of the apparatus."""

    task: str
    supply: Supply
    name: str
    apparatus: Apparatus[Any, Any]

    def frozen(self) -> FrozenPool | None:
        return self.supply.frozen() if self.apparatus.settings.pool == "frozen" else None

    def members(self) -> list[str]:
        frozen = self.frozen()
        return frozen.members if frozen else self.supply.members()[0]

    def summary(self, number: int) -> PoolSummary:
        settings, frozen = self.apparatus.settings, self.frozen()
        authors = list(existing(self.members(), "offering__author"))
        return PoolSummary(
            number,
            self.task,
            settings.corpus,
            settings.pool,
            self.supply.tasks,
            len(authors),
            len(set(authors)),
            settings.pool_people,
            frozen.taken_at if frozen else None,
        )

    def freeze_now(self, user: Caller) -> None:
        if self.apparatus.settings.pool != "frozen":
            raise InputError(f"The pool of {self.task!r} is live, so it never freezes.")
        if not (members := self.members()):
            raise InputError("The pool is empty, and would stay so. Wait until someone has added.")
        self.supply.freeze(members)
        version = self.supply.version
        audit.record(user, version.study, "froze a pool", f"{self.task}, version {version.number}")

    def config(self, everything: bool) -> Record:
        """In the apparatus's fullest form. `everything` is all work so far, this task's too."""
        apparatus, tasks = self.apparatus, tuple(sorted({*self.supply.tasks, self.task}))
        members = replace(self.supply, tasks=tasks).members()[0] if everything else self.members()
        pool = Pool(pieces_of(members), taken_at=milliseconds(timezone.now()))
        settings = apparatus.settings.model_copy(update=apparatus.explore_settings or {})
        fullest = type(apparatus)(settings, apparatus.corpus, apparatus.seed, apparatus.prepared)
        fullest.folders = apparatus.folders
        return fullest.drawing_on(lambda: pool).config(0)


def pools_of(version: Version, cohort: str) -> list[TaskPool]:
    """Conditions that share a pool stand once."""
    found: dict[tuple[str, str], TaskPool] = {}
    for task, levels, apparatus in apparatuses_of(version):
        if supply := supply_for(version, cohort, task, apparatus.settings):
            name = apparatus_name(version.design.tasks()[task], version.design.factors, levels)
            found.setdefault((task, supply.name), TaskPool(task, supply, name, apparatus))
    return list(found.values())


def find_pool(version: Version, cohort: str, number: int) -> TaskPool:
    pools = pools_of(version, cohort)
    if not 1 <= number <= len(pools):
        raise Http404("There is no such pool.")
    return pools[number - 1]

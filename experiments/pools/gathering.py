"""What a pool holds now. Closed trials are cut into contributions when a pool first needs them."""

import hashlib
import json
import logging
from dataclasses import dataclass
from secrets import token_hex

from django.db import DatabaseError, transaction
from django.db.models import F, QuerySet
from django.utils import timezone

from experiments.apparatus.base import Settings
from experiments.apparatus.pooling import PoolSettings, source_of
from experiments.models import Contribution, FrozenPool, Offering, Participant, Trial, Version
from experiments.pools.reading import any_left, pseudonym_of
from experiments.versions import apparatus_of, product_of, seed_of

_log = logging.getLogger(__name__)


@dataclass(frozen=True)
class Supply:
    """Whose work fills a pool: one cohort's, in some tasks, on one corpus."""

    version: Version
    cohort: str
    corpus: str
    tasks: tuple[str, ...]
    every_version: bool

    @property
    def name(self) -> str:
        """Conditions and tasks that draw on the same work share one frozen pool."""
        drawn_on = [self.corpus, self.tasks, self.every_version]
        return hashlib.sha256(json.dumps(drawn_on).encode()).hexdigest()

    def frozen(self) -> FrozenPool | None:
        """None again once all of it is erased, or nobody would ever have anything to review."""
        row = self.version.frozen_pools.filter(cohort=self.cohort, name=self.name).first()
        return row if row and any_left(row.members) else None

    @transaction.atomic
    def freeze(self, members: list[str]) -> FrozenPool:
        """Of several who arrive at once, the constraint or the lock lets one decide for all."""
        taken = {"members": members, "taken_at": timezone.now()}
        row, new = FrozenPool.objects.select_for_update().get_or_create(
            version=self.version, cohort=self.cohort, name=self.name, defaults=taken
        )
        if not (new or any_left(row.members)):
            row.members, row.taken_at = members, timezone.now()
            row.save()
        return row

    def members(self) -> tuple[list[str], int]:
        """The keys of its contributions, and how many people made them."""
        for trial in self._trials().exclude(offering__revision=F("revision")).only("pk"):
            _gather(trial.pk)
        current = Contribution.objects.filter(
            offering__trial__in=self._trials(), offering__corpus=self.corpus, retired=False
        )
        rows = sorted(current.values_list("piece", "key", "offering__author"))
        return [key for _, key, _ in rows], len({author for *_, author in rows})

    def versions(self) -> list[int]:
        versions = [self.version.pk]
        if self.every_version:
            versions += Version.published.filter(study=self.version.study_id).values_list(
                "pk", flat=True
            )
        return versions

    def people(self) -> QuerySet[Participant]:
        people = Participant.objects.filter(cohort=self.cohort, version__in=self.versions())
        return people.filter(exclusion="").exclude(status=Participant.Status.SCREENED_OUT)

    def _trials(self) -> QuerySet[Trial]:
        return Trial.objects.filter(
            participant__in=self.people(),
            task__in=self.tasks,
            practice=False,
            started_at__isnull=False,
            closed_at__isnull=False,
        )


def supply_for(version: Version, cohort: str, task: str, settings: Settings) -> Supply | None:
    """None for a task that has no pool."""
    if not isinstance(settings, PoolSettings) or settings.pool is None:
        return None
    corpus, tasks = version.corpora[settings.corpus], tuple(settings.pool_sources(task))
    return Supply(version, cohort, corpus, tasks, settings.pool_versions == "all")


@transaction.atomic
def _gather(trial_id: int) -> None:
    """The trial's lock keeps out late events, a withdrawal and another process doing the same."""
    trial = Trial.objects.select_for_update(no_key=True).filter(pk=trial_id).first()
    if trial is None or Offering.objects.filter(trial=trial, revision=trial.revision).exists():
        return
    who, corpus = trial.participant, apparatus_of(trial).settings.corpus_name()
    facts = {
        "revision": trial.revision,
        "corpus": who.version.corpora[corpus] if corpus else "",
        "author": pseudonym_of(who),
    }
    offering, _ = Offering.objects.update_or_create(trial=trial, defaults=facts)
    wanted = _pieces(trial)
    for row in offering.contributions.filter(retired=False):
        if wanted.get(row.piece) == row.content:
            del wanted[row.piece]
        else:
            offering.contributions.filter(pk=row.pk).update(retired=True)
    Contribution.objects.bulk_create(
        Contribution(key=token_hex(8), offering=offering, piece=piece, content=text)
        for piece, text in wanted.items()
    )


def _pieces(trial: Trial) -> dict[str, str]:
    """One trial whose log cannot be read must not keep everyone else from their task."""
    source = source_of(seed_of(trial))
    try:
        pieces = apparatus_of(trial).contributions(product_of(trial))
        return {f"{source}.{key}": json.dumps(it, allow_nan=False) for key, it in pieces.items()}
    except DatabaseError:
        raise
    except Exception:
        _log.exception("The product of %s could not be pooled", trial)
        return {}

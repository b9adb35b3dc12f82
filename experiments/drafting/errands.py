"""The slow work on a draft: asking a job for it, carrying it out, and telling how it stands."""

import hashlib
import json
import time
from collections.abc import Callable
from pkgutil import resolve_name
from typing import Any, Literal, NamedTuple

from django.db import transaction

from experiments.errors import InputError
from experiments.jobs.queue import Progress, enqueue, job
from experiments.models import Draft, Errand, Job

Order = dict[str, Any]
State = Literal["queued", "running", "done", "refused", "failed"]

# Each takes the errand, its order and a function for progress, and fills the errand in.
_WORK: dict[str, str] = {
    Errand.Kind.IMPORT: "experiments.drafting.importing:read_corpus",
    Errand.Kind.BUILD: "experiments.drafting.building:build",
    Errand.Kind.REHEARSAL: "experiments.drafting.rehearsing:rehearse",
}
_PROGRESS_SECONDS = 0.3


class ErrandStatus(NamedTuple):
    state: State
    progress: float = 0
    message: str = ""

    @property
    def under_way(self) -> bool:
        return self.state in ("queued", "running")


def key_of(kind: str, order: Order) -> str:
    return hashlib.sha256(json.dumps([kind, order], sort_keys=True).encode()).hexdigest()


def find(draft: Draft, kind: str, order: Order) -> Errand | None:
    found = draft.errands.select_related("job", "corpus").defer("order")
    return found.filter(key=key_of(kind, order)).first()


def status_of(errand: Errand) -> ErrandStatus:
    if errand.done:
        return ErrandStatus("refused" if errand.refusal else "done", 1, errand.refusal)
    if errand.job is None or errand.job.state == Job.State.FAILED:
        return ErrandStatus(
            "failed", message="The server hit an error; its log says which. Try again."
        )
    waiting = errand.job.state == Job.State.QUEUED
    return ErrandStatus("queued" if waiting else "running", errand.job.progress)


@transaction.atomic
def ask(draft: Draft, kind: str, order: Order) -> Errand:
    """What is done or under way is not begun again. What came to nothing is."""
    errand = _row(draft, kind, order, lock=True)
    if status_of(errand).state in ("refused", "failed"):
        errand.done, errand.refusal = False, ""
        errand.job = Job.objects.get(pk=enqueue(run_errand, errand.pk))
        errand.save()
    return errand


def carry_out(draft: Draft, kind: str, order: Order, progress: Progress) -> Errand:
    """For a job that needs another errand's outcome, and may be on the only worker."""
    errand = _row(draft, kind, order)
    if errand.refusal or not errand.done:
        _attempt(errand, progress)
    if errand.refusal:
        raise InputError(errand.refusal)
    return errand


@job
def run_errand(progress: Progress, errand_id: int) -> None:
    """Import a draft's corpus, build the draft, or rehearse it."""
    if errand := Errand.objects.filter(pk=errand_id, done=False).first():
        _attempt(errand, _sparing(progress))


def _row(draft: Draft, kind: str, order: Order, *, lock: bool = False) -> Errand:
    rows = Errand.objects.select_for_update() if lock else Errand.objects.all()
    new = {"kind": kind, "order": json.dumps(order)}
    return rows.get_or_create(draft=draft, key=key_of(kind, order), defaults=new)[0]


def _attempt(errand: Errand, progress: Progress) -> None:
    work: Callable[[Errand, Order, Progress], None] = resolve_name(_WORK[errand.kind])
    errand.refusal = ""
    try:
        work(errand, json.loads(errand.order), progress)
    except InputError as error:
        errand.refusal = str(error).replace("\0", "")
    errand.done = True
    outcome = ("done", "refusal", "findings", "corpus", "version")
    Errand.objects.filter(pk=errand.pk).update(**{name: getattr(errand, name) for name in outcome})


def _sparing(progress: Progress) -> Progress:
    """A reader tells of every file, and each telling is a commit."""
    last = 0.0

    def now_and_then(share: float) -> None:
        nonlocal last
        if time.monotonic() - last > _PROGRESS_SECONDS:
            last = time.monotonic()
            progress(share)

    return now_and_then

"""Asking for jobs, and running them.

A job is a row. With Redis, a Celery message points a worker at it; without, `worker` polls for it.
Either way the same task runs, and claiming the row decides who does the work.
"""

import hashlib
import logging
import os
import socket
import threading
import time
import traceback
from collections.abc import Callable, Collection, Iterator
from contextlib import contextmanager
from datetime import timedelta
from functools import partial
from typing import Any

from celery import Task, current_app, shared_task
from django.conf import settings
from django.db import DatabaseError, IntegrityError, connection, transaction
from django.db.models import F, Q, QuerySet
from django.utils import timezone

from experiments.jobs.sending import send
from experiments.models import Job
from experiments.models.job import LONGEST_KEY

logger = logging.getLogger(__name__)

Progress = Callable[[float], None]
"""Takes the share of a job that is done, from 0 to 1."""

ATTEMPTS = 3
LEASE = timedelta(seconds=30)
PATIENCE_SECONDS = 15
UNFINISHED = (Job.State.QUEUED, Job.State.RUNNING)


class JobFailedError(Exception):
    """A job failed on every attempt."""


def job(work: Callable[..., None]) -> "Task[[int], None]":
    """Make a Celery task of `work(progress, *args)`, which must be safe to run twice."""

    def run(task: "Task[[int], None]", job_id: int) -> None:
        by_celery = f"celery:{task.request.hostname}"
        here = f"process:{socket.gethostname()}:{os.getpid()}"
        _attempt(job_id, work, here if task.request.is_eager else by_celery)

    run.__doc__ = work.__doc__
    return shared_task(name=f"{work.__module__}.{work.__name__}", bind=True)(run)


def enqueue(task: "Task[[int], None]", *args: int | str, delay: float = 0) -> int:
    """Ask for a job once this transaction commits, and return its id.

    If the same job is already waiting, that one serves.
    """
    key = f"{task.name}{list(args)}"
    if len(key) > LONGEST_KEY:
        key = f"{task.name}[{hashlib.sha256(key.encode()).hexdigest()}]"
    run_after = timezone.now() + timedelta(seconds=delay)
    with transaction.atomic():
        while True:
            # The lock keeps a worker from starting before it can see this transaction's changes.
            waiting = Job.objects.select_for_update().filter(key=key, state=Job.State.QUEUED)
            if found := waiting.first():
                return found.pk
            try:
                with transaction.atomic():
                    new = Job.objects.create(
                        task=task.name,
                        args=args,
                        key=key,
                        run_after=run_after,
                        stale_at=run_after + LEASE,
                    )
            except IntegrityError:
                continue
            transaction.on_commit(partial(send, new, delay))
            return new.pk


def due() -> QuerySet[Job]:
    """Jobs that wait to begin, or whose last attempt failed or went silent."""
    now = timezone.now()
    return Job.objects.filter(
        Q(state=Job.State.QUEUED, run_after__lte=now)
        | Q(state=Job.State.RUNNING, stale_at__lte=now)
    ).order_by("pk")


def run_here(row: Job) -> None:
    """Run a job's Celery task in this process."""
    current_app.loader.import_default_modules()
    if row.task in current_app.tasks:
        current_app.tasks[row.task].apply((row.pk,), throw=True)
        return
    # Another release asked for it. Were it left to wait, no later job would get its turn.
    Job.objects.filter(pk=row.pk, state__in=UNFINISHED).update(
        state=Job.State.FAILED, error="This release has no such job.", finished_at=timezone.now()
    )


def wait_for(ids: Collection[int], notify: Callable[[str], None] = lambda message: None) -> None:
    """Return when these jobs are done. For commands; never call it in the web process.

    On the embedded stack the command lends a hand at once. With Redis it leaves the jobs to
    Celery, unless no worker shows a sign of life.
    """
    wanted, first = set(ids), min(ids, default=0)
    mine = Job.objects.filter(pk__gte=first)
    helping, active_at, finished = not settings.REDIS_URL, time.monotonic(), 0
    while left := [row for row in mine.filter(state__in=UNFINISHED) if row.pk in wanted]:
        now, done = timezone.now(), Job.objects.filter(state=Job.State.DONE).count()
        running = Job.objects.filter(state=Job.State.RUNNING, stale_at__gt=now)
        if done != finished or running.exists():
            active_at, finished = time.monotonic(), done
        if not helping and time.monotonic() - active_at > PATIENCE_SECONDS:
            notify("No Celery worker is taking jobs, so this command runs them itself.")
            helping = True
        free = [row for row in left if row.state == Job.State.QUEUED or row.stale_at <= now]
        if helping and free:
            for row in free:
                run_here(row)
        else:
            time.sleep(0.1)
    for row in mine.filter(state=Job.State.FAILED):
        if row.pk in wanted:
            raise JobFailedError(f"The job {row} failed: {row.cause}")


def _attempt(job_id: int, work: Callable[..., None], worker: str) -> None:
    now = timezone.now()
    free = Q(state=Job.State.QUEUED) | Q(state=Job.State.RUNNING, stale_at__lte=now)
    if not Job.objects.filter(free, pk=job_id).update(
        state=Job.State.RUNNING, attempts=F("attempts") + 1, stale_at=now + LEASE, worker=worker
    ):
        return
    row = Job.objects.get(pk=job_id)
    # Should this attempt be given up for lost, it no longer speaks for the row.
    held = Job.objects.filter(pk=job_id, attempts=row.attempts)
    if row.attempts > ATTEMPTS:
        held.update(state=Job.State.FAILED, error="Its worker died each time.", finished_at=now)
        return

    def progress(share: float) -> None:
        held.update(progress=share)

    try:
        with _keeping_lease(held):
            work(progress, *row.args)
    except Exception:
        logger.warning("Attempt %d at %s failed", row.attempts, row, exc_info=True)
        outcome: dict[str, Any] = {"stale_at": timezone.now() + timedelta(seconds=row.attempts)}
        if row.attempts == ATTEMPTS:
            outcome = {"state": Job.State.FAILED, "finished_at": timezone.now()}
        held.update(error=traceback.format_exc(), **outcome)
    else:
        held.update(state=Job.State.DONE, progress=1, error="", finished_at=timezone.now())


@contextmanager
def _keeping_lease(held: QuerySet[Job]) -> Iterator[None]:
    over = threading.Event()

    def renew() -> None:
        while not over.wait(LEASE.total_seconds() / 3):
            try:
                held.update(stale_at=timezone.now() + LEASE)
            except DatabaseError as error:
                logger.warning("Could not renew a job's lease: %s", error)
            finally:
                connection.close()

    thread = threading.Thread(target=renew, daemon=True)
    thread.start()
    try:
        yield
    finally:
        over.set()
        thread.join()

"""The sweep: whatever nobody asked about in time."""

from datetime import timedelta

from celery import shared_task
from django.utils import timezone

from experiments.deleting.studies import erase_uploads
from experiments.drafting.errands import run_errand
from experiments.jobs.queue import LEASE, due
from experiments.jobs.sending import send
from experiments.material import discard_unused
from experiments.models import Job
from experiments.participation.deadlines import close_overdue
from experiments.pools.forgetting import prune_snapshots
from experiments.preparations import prepare

# Celery finds an app's tasks in this module.
__all__ = ["discard_unused", "erase_uploads", "prepare", "prune_snapshots", "run_errand", "sweep"]

# A connected browser ends its trial itself; this lets its last events arrive first.
SLACK = timedelta(seconds=3)
KEEP_DONE_JOBS = timedelta(days=7)


@shared_task
def sweep() -> None:
    """Close overdue trials and send stale jobs again."""
    close_overdue(SLACK)
    now = timezone.now()
    for row in due().filter(stale_at__lte=now):
        Job.objects.filter(pk=row.pk, state=Job.State.QUEUED).update(stale_at=now + LEASE)
        send(row)
    Job.objects.filter(state=Job.State.DONE, stale_at__lt=now - KEEP_DONE_JOBS).delete()

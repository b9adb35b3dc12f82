"""The embedded stack's worker: it does what Celery's worker and beat do, from the job rows."""

import logging
import threading
import time

from django.conf import settings
from django.db import connection

from experiments.jobs.queue import due, run_here
from experiments.tasks import sweep

logger = logging.getLogger(__name__)

POLL_SECONDS = 0.25


def work_until(stop: threading.Event) -> None:
    next_sweep = 0.0
    while not stop.is_set():
        try:
            if time.monotonic() >= next_sweep:
                next_sweep = time.monotonic() + settings.SWEEP_SECONDS
                sweep.apply(throw=True)
            if row := due().first():
                run_here(row)
                continue
        except Exception:
            logger.exception("The worker hit an error and will try again")
            connection.close()
            stop.wait(2)
        stop.wait(POLL_SECONDS)

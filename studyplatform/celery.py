"""The Celery app: `celery -A studyplatform.celery worker`, and one `beat`."""

import logging
import os
import sys
from typing import Any

from celery import Celery
from celery.signals import setup_logging, worker_init

os.environ.setdefault("DJANGO_SETTINGS_MODULE", "studyplatform.settings")
# Django's checks would load every page and the API into each process that runs jobs.
os.environ.setdefault("CELERY_SKIP_CHECKS", "1")

_path = list(sys.path)
app = Celery("studyplatform")
# Celery puts the current folder first, where a researcher's script could pass for a library.
sys.path[:] = _path
app.config_from_object("django.conf:settings", namespace="CELERY")
app.autodiscover_tasks()
app.set_default()


@setup_logging.connect
def _keep_our_logging(loglevel: int | None = None, **details: Any) -> None:
    """With a receiver here, Celery leaves in place the handler that keeps tokens out of logs."""
    logging.getLogger("celery").setLevel(loglevel or logging.WARNING)


@worker_init.connect
def _survive_losing_redis(**details: Any) -> None:
    """Celery 5.7's worker can crash as it hands prefetched messages back to a Redis that died.

    It need not hand them back: the sweep sends every waiting job again.
    """
    from kombu.transport.redis import Channel

    Channel.do_restore = False

"""Telling Celery's workers of jobs. A slow or absent Redis holds up no request, and no exit."""

import atexit
import logging
import threading
from queue import SimpleQueue

from celery import current_app
from django.conf import settings

from experiments.models import Job

logger = logging.getLogger(__name__)

EXIT_SECONDS = 1

_queue: SimpleQueue[tuple[Job, float] | None] = SimpleQueue()
_thread: threading.Thread | None = None
_starting = threading.Lock()


def send(row: Job, delay: float = 0) -> None:
    """If the message is lost, the sweep sends another."""
    global _thread
    if not settings.REDIS_URL:
        return
    with _starting:
        if _thread is None or not _thread.is_alive():
            _thread = threading.Thread(target=_publish, name="send-job", daemon=True)
            _thread.start()
    _queue.put((row, delay))


def _publish() -> None:
    while message := _queue.get():
        row, delay = message
        try:
            current_app.send_task(row.task, [row.pk], countdown=delay or None, retry=False)
        except Exception as error:
            logger.warning("Could not reach Redis for %s; the sweep will retry: %s", row, error)


@atexit.register
def _finish() -> None:
    if _thread:
        _queue.put(None)
        _thread.join(EXIT_SECONDS)

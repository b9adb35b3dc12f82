"""Group commit: while one transaction is being written, the next gathers from all sockets."""

import asyncio
import logging
import sys
import threading
import time
from contextlib import suppress
from queue import Empty, SimpleQueue

from django.db import OperationalError, connection

from experiments.eventlog.storing import Batch, Receipt, store

logger = logging.getLogger(__name__)

MOST_EVENTS = 20_000
MOST_BATCHES = 900
IDLE_SECONDS = 1
# A transaction costs as much as dozens of events, so a crowd's are spaced to let groups form.
CROWD_INTERVAL_SECONDS = 0.008
# After each reply from the database the writer waits this long for a busy event loop to yield.
SWITCH_SECONDS = 0.0005

Outcome = Receipt | Exception | None
Waiter = asyncio.Future[Receipt | None]

_queue: SimpleQueue[tuple[Batch, Waiter]] = SimpleQueue()
_thread: threading.Thread | None = None
_starting = threading.Lock()


async def commit(batch: Batch) -> Receipt | None:
    """Return once the batch is committed, or raise what kept it out."""
    global _thread
    with _starting:
        if _thread is None:
            sys.setswitchinterval(SWITCH_SECONDS)
            _thread = threading.Thread(target=_write_for_ever, name="event-writer", daemon=True)
            _thread.start()
    waiter: Waiter = asyncio.get_running_loop().create_future()
    _queue.put((batch, waiter))
    return await waiter


def _write_for_ever() -> None:
    while True:
        group, began = _gather(), time.monotonic()
        outcomes = _attempt([batch for batch, _ in group])
        by_loop: dict[asyncio.AbstractEventLoop, list[tuple[Waiter, Outcome]]] = {}
        for (_, waiter), outcome in zip(group, outcomes, strict=True):
            by_loop.setdefault(waiter.get_loop(), []).append((waiter, outcome))
        for loop, settled in by_loop.items():
            with suppress(RuntimeError):  # The loop has closed, so nobody waits.
                loop.call_soon_threadsafe(_settle, settled)
        if len(group) > 1 and (early := began + CROWD_INTERVAL_SECONDS - time.monotonic()) > 0:
            time.sleep(early)


def _gather() -> list[tuple[Batch, Waiter]]:
    try:
        group = [_queue.get(timeout=IDLE_SECONDS)]
    except Empty:
        _disconnect()
        group = [_queue.get()]
    events = len(group[0][0].entries)
    while events < MOST_EVENTS and len(group) < MOST_BATCHES and not _queue.empty():
        group.append(_queue.get())
        events += len(group[-1][0].entries)
    return group


def _attempt(batches: list[Batch]) -> list[Outcome]:
    """Should a batch spoil the transaction, halve the group until it stands alone."""
    try:
        return list(store(batches))
    except Exception as error:
        _disconnect()
        if len(batches) == 1 or isinstance(error, OperationalError):
            logger.error("Could not store %d batches of events: %r", len(batches), error)
            return [error] * len(batches)
    half = len(batches) // 2
    return _attempt(batches[:half]) + _attempt(batches[half:])


def _disconnect() -> None:
    with suppress(Exception):
        connection.close()


def _settle(settled: list[tuple[Waiter, Outcome]]) -> None:
    for waiter, outcome in settled:
        if waiter.done():
            continue
        if isinstance(outcome, Exception):
            waiter.set_exception(outcome)
        else:
            waiter.set_result(outcome)

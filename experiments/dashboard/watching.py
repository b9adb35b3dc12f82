"""Sockets on which a study's team watches it.

They read the database again and again. So they work in any web process, need nothing from Redis,
and add nothing to the storing of events.
"""

import asyncio
import time
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from typing import Any, Protocol

import orjson
from channels.db import DatabaseSyncToAsync
from django.core.exceptions import PermissionDenied
from django.db import InterfaceError, OperationalError
from django.http import Http404, QueryDict

from experiments.access import Role, socket_study
from experiments.apparatus.base import Record
from experiments.errors import InputError
from experiments.models import Study

GONE = 4403
"""The code that closes a socket whose login, role or data is no more."""

# A feed rests this many times as long as it worked, so a watcher takes a twentieth of a core.
REST = 19
LONGEST_PAUSE_SECONDS = 10

# Not the participants' threads, whose heartbeats would wait behind a large study's monitor.
_threads = ThreadPoolExecutor(2, thread_name_prefix="watch")


class Feed(Protocol):
    pause: float
    """The least number of seconds until the next look."""

    def look(self, study: Study, is_researcher: bool) -> Record:
        """What is new since the last look."""


def feed_socket(make: Callable[..., Feed]) -> Any:
    """An ASGI application. `make` gets the address's query, and its parts besides the slug."""

    async def application(scope: Any, receive: Any, send: Any) -> None:
        parts = dict(scope["url_route"]["kwargs"])
        slug, query = parts.pop("slug"), QueryDict(scope["query_string"])
        await receive()
        speaking = asyncio.create_task(_speak(scope, send, slug, make(query, **parts)))
        leaving = asyncio.create_task(_until_closed(receive))
        try:
            done, _ = await asyncio.wait([speaking, leaving], return_when=asyncio.FIRST_COMPLETED)
            for task in done:
                with suppress(OSError):  # The page left while we spoke.
                    task.result()
        finally:
            speaking.cancel()
            leaving.cancel()

    return application


async def _until_closed(receive: Any) -> None:
    while (await receive())["type"] != "websocket.disconnect":
        pass


async def _speak(scope: Any, send: Any, slug: str, feed: Feed) -> None:
    look, accepted = DatabaseSyncToAsync(_look, False, _threads), False
    earlier = 0.0
    try:
        while True:
            news, work = await look(scope, slug, feed)
            if not accepted:
                await send({"type": "websocket.accept"})
                accepted = True
            await send({"type": "websocket.send", "text": news})
            # One slow look, such as the first or one that met a garbage collection, says little.
            rest, earlier = REST * min(work, earlier), work
            await asyncio.sleep(min(max(feed.pause, rest), LONGEST_PAUSE_SECONDS))
    except (Http404, PermissionDenied, InputError):
        await send({"type": "websocket.close", "code": GONE})
    except (OperationalError, InterfaceError):
        await send({"type": "websocket.close", "code": 1013})


def _look(scope: Any, slug: str, feed: Feed) -> tuple[str, float]:
    """The caller is admitted anew each time, so nothing reaches one whose role was taken away."""
    began = time.thread_time()
    try:
        study, is_researcher = socket_study(scope, slug, Role.RESEARCHER), True
    except PermissionDenied:
        study, is_researcher = socket_study(scope, slug, Role.ANALYST), False
    news = orjson.dumps(feed.look(study, is_researcher)).decode()
    return news, time.thread_time() - began

"""The participant's socket, and its stand-in for networks that block sockets."""

import asyncio
import time
from contextlib import suppress
from typing import Any
from urllib.parse import urlsplit

from channels.generic.websocket import AsyncWebsocketConsumer
from django.conf import settings
from django.http import HttpRequest, HttpResponse
from django.urls import re_path
from django.views.decorators.csrf import csrf_exempt
from django.views.decorators.http import require_POST

from experiments.apparatus.base import Record
from experiments.eventlog.conversation import Conversation, query
from experiments.eventlog.failures import DATABASE_AWAY, reply_to_failure
from experiments.eventlog.messages import (
    LARGEST_MESSAGE,
    Message,
    MessageError,
    encode,
    read_message,
)
from experiments.participation.progress import find_participant
from experiments.participation.refusal import RefusedError

MOST_CALLS = 8
# A researcher may replace a link, in another process. A query for each message would be slow.
RECHECK_SECONDS = 10


class TrialConsumer(AsyncWebsocketConsumer):
    """Messages are answered one by one, which holds back a flood; only calls run alongside."""

    async def __call__(self, scope: Any, receive: Any, send: Any) -> None:
        """As Channels does, less a task for each message and a wait on a thread that all share."""
        self.scope, self.base_send = scope, send
        self._calls: set[asyncio.Task[None]] = set()
        try:
            while (message := await receive())["type"] != "websocket.disconnect":
                await getattr(self, message["type"].replace(".", "_"))(message)
        finally:
            # Whoever reconnects asks again, so these would only lengthen the queue.
            for call in self._calls:
                call.cancel()

    async def connect(self) -> None:
        scope: Any = self.scope
        if _from_our_page(dict(scope["headers"])):
            with suppress(RefusedError, *DATABASE_AWAY):
                self._token = scope["url_route"]["kwargs"]["token"]
                participant = await query(find_participant, self._token)
                self._checked_at = time.monotonic()
                self._conversation = Conversation(participant.pk)
                await self.accept()
                return
        await self.close()

    async def receive(self, text_data: str | None = None, bytes_data: bytes | None = None) -> None:
        try:
            if text_data is None:
                raise MessageError("invalid", "Send JSON in a text frame, not a binary one.")
            message = read_message(text_data)
        except MessageError as error:
            await self._reply(error.reply())
            return
        if not await self._link_holds(message):
            return
        if message.body.get("type") == "call" and len(self._calls) < MOST_CALLS:
            task = asyncio.create_task(self._answer(message))
            self._calls.add(task)
            task.add_done_callback(self._calls.discard)
        else:
            await self._answer(message)

    async def _link_holds(self, message: Message) -> bool:
        """Close the socket if not. It is asked before each `open`, which takes a trial over."""
        due = time.monotonic() - self._checked_at >= RECHECK_SECONDS
        if self._token and (due or message.body.get("type") == "open"):
            self._checked_at = time.monotonic()
            try:
                with suppress(*DATABASE_AWAY):
                    await query(find_participant, self._token)
            except RefusedError:
                self._token = ""
                with suppress(OSError, RuntimeError):
                    await self.close()
        return bool(self._token)

    async def _answer(self, message: Message) -> None:
        await self._reply(await self._conversation.answer(message))

    async def _reply(self, reply: Record) -> None:
        # A page that has gone may have sent more, and that must still be stored.
        with suppress(OSError, RuntimeError):
            await self.send(encode(reply).decode())


async def refuse(scope: Any, receive: Any, send: Any) -> None:
    await receive()
    await send({"type": "websocket.close"})


def _from_our_page(headers: dict[bytes, bytes]) -> bool:
    """Programs send no origin; a browser's must be the address that it is connecting to."""
    origin = headers.get(b"origin", b"").decode("latin-1").lower()
    if origin in ("", settings.PUBLIC_URL.lower()):
        return True
    with suppress(ValueError):
        local = urlsplit(origin).hostname in ("localhost", "127.0.0.1", "::1")
        return local and origin == f"http://{headers.get(b'host', b'').decode('latin-1').lower()}"
    return False


@csrf_exempt
@require_POST
async def post_message(request: HttpRequest, token: str) -> HttpResponse:
    """Take one of the socket's messages as the body, and give its reply as the response."""
    status = 200
    try:
        conversation = Conversation((await query(find_participant, token)).pk)
        text = request.read(4 * LARGEST_MESSAGE + 1).decode(errors="replace")
        reply = await conversation.answer(read_message(text))
    except MessageError as error:
        reply = error.reply()
    except RefusedError as error:
        reply, status = MessageError(error.code, str(error)).reply(), error.status
    except DATABASE_AWAY as error:
        reply, status = reply_to_failure(error), 503
    return HttpResponse(encode(reply), content_type="application/json", status=status)


routes: list[Any] = [
    re_path(r"^ws/v1/run/(?P<token>[\w-]+)/?$", TrialConsumer.as_asgi()),  # type: ignore[arg-type]
    re_path("", refuse),  # type: ignore[arg-type]
]

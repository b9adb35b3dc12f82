"""Answering a browser's messages, whether a socket or HTTP carried them. See docs/protocol.md."""

from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from typing import Any, ParamSpec, TypeVar

import orjson
from channels.db import DatabaseSyncToAsync

from experiments.apparatus.base import Record
from experiments.eventlog import calls, quota, streams
from experiments.eventlog.failures import reply_to_failure
from experiments.eventlog.messages import Message, MessageError, clean, count, read_events
from experiments.eventlog.storing import Batch
from experiments.eventlog.writer import commit

P = ParamSpec("P")
T = TypeVar("T")

# By default all sockets share one thread, so that one slow query would stall them all.
_queries = ThreadPoolExecutor(4, thread_name_prefix="query")


async def query(work: Callable[P, T], *args: P.args, **kwargs: P.kwargs) -> T:
    result: T = await DatabaseSyncToAsync(work, False, _queries)(*args, **kwargs)
    return result


class Conversation:
    def __init__(self, participant_id: int) -> None:
        self._participant_id = participant_id
        self._stream: streams.OpenStream | None = None

    async def answer(self, message: Message) -> Record:
        """Every message gets one reply. A call's reply, error or not, carries its `id`."""
        kind = message.body.get("type")
        try:
            reply = await self._dispatch(kind, message)
        except Exception as error:
            reply = reply_to_failure(error)
        return reply | {"id": _call_id(message)} if kind == "call" else reply

    async def _dispatch(self, kind: object, message: Message) -> Record:
        if kind == "events":
            return await self._events(message)
        quota.spend(self._participant_id)
        if kind == "open":
            return await self._open(message.body)
        if kind == "call":
            return await self._call(message)
        if kind == "ping":
            return {"type": "pong", **await query(streams.standing, await self._attached(message))}
        raise MessageError("invalid", "`type` must be open, events, call or ping.")

    async def _open(self, body: Record) -> Record:
        self._stream, trial = None, count(body, "trial")
        if body.get("stream") is None:
            page = body.get("page", "")
            if not isinstance(page, str) or len(page) > 64 or page != clean(page):
                raise MessageError("invalid", "`page` must be text of at most 64 characters.")
            self._stream = await query(streams.begin_stream, self._participant_id, trial, page)
        else:
            number = count(body, "stream")
            self._stream = await query(streams.attach, self._participant_id, trial, number)
        greeting = await query(streams.greeting, self._stream)
        quota.note_state_size(trial, len(orjson.dumps(greeting["state"])))
        return {"type": "opened", **greeting}

    async def _attached(self, message: Message) -> streams.OpenStream:
        """Over HTTP nothing is remembered, so each message names its trial and stream."""
        if self._stream:
            return self._stream
        if "trial" not in message.body:
            raise MessageError("not_open", "Send `open` first.")
        trial, number = count(message.body, "trial"), count(message.body, "stream")
        return await query(streams.attach, self._participant_id, trial, number)

    async def _events(self, message: Message) -> Record:
        stream, entries = await self._attached(message), read_events(message)
        quota.spend(self._participant_id, entries)
        if not quota.surely_fits(trial := stream.trial.pk, entries):
            quota.note_state_size(trial, await query(quota.size_after, trial, entries))
        receipt = await commit(Batch(stream.id, stream.grace, entries))
        if receipt is None:
            raise MessageError("unknown_stream", "This trial no longer exists.")
        if entries and entries[-1].seq > receipt.seq:
            cause = f"Event {receipt.seq + 1} is missing. Send it before {entries[0].seq}."
            raise MessageError("gap", cause, seq=receipt.seq)
        ack = {"type": "ack", "seq": receipt.seq}
        return ack | {"superseded": True} if receipt.superseded else ack

    async def _call(self, message: Message) -> Record:
        stream = await self._attached(message)
        name, args = message.body.get("name"), message.body.get("args") or {}
        if not isinstance(name, str) or not isinstance(args, dict):
            raise MessageError("invalid", "A call needs a `name`, and an object as its `args`.")
        return await calls.answer(calls.Call(stream.trial.pk, name, args, message.suspect))


def _call_id(message: Message) -> Any:
    given = message.body.get("id")
    return clean(given) if isinstance(given, str | int | float) else None

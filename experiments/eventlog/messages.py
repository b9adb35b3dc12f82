"""Reading what a browser sends. Whatever passes can be stored in either database."""

import json
import math
import re
from typing import Any, NamedTuple

import orjson

LARGEST_MESSAGE = 4 * 2**20
MOST_EVENTS = 5_000
DEEPEST = 32
LONGEST_TYPE = 100
LARGEST_COUNT = 2**31 - 1

_UNSTORABLE = re.compile("[\0\ud800-\udfff]")


class MessageError(Exception):
    """A message is refused whole. `details` go into the reply beside the code and the cause."""

    def __init__(self, code: str, cause: str, **details: Any) -> None:
        super().__init__(cause)
        self.code, self.details = code, details

    def reply(self) -> dict[str, Any]:
        return {"type": "error", "error": self.code, "message": str(self), **self.details}


class Message(NamedTuple):
    """`suspect` says that `body` may hold a NUL, a lone surrogate or a non-finite number."""

    body: dict[str, Any]
    suspect: bool


class Entry(NamedTuple):
    """An event as it is stored. `patch` is empty where it changes no state."""

    seq: int
    t: float
    type: str
    data: str
    patch: str
    altered: bool


def read_message(text: str) -> Message:
    if len(text) > LARGEST_MESSAGE:
        raise MessageError("too_large", f"A message may have {LARGEST_MESSAGE} characters.")
    try:
        body, suspect = orjson.loads(text), "\\u0000" in text
    except orjson.JSONDecodeError:
        try:
            body, suspect = json.loads(text), True
        except (ValueError, RecursionError) as error:
            raise MessageError("invalid", f"The message is not JSON: {error}.") from None
    if not isinstance(body, dict):
        raise MessageError("invalid", "A message is a JSON object with a `type`.")
    return Message(body, suspect)


def encode(reply: Any) -> bytes:
    return orjson.dumps(reply, option=orjson.OPT_SERIALIZE_NUMPY)


def count(body: dict[str, Any], key: str) -> int:
    value = body.get(key)
    if type(value) is not int or not 1 <= value <= LARGEST_COUNT:
        raise MessageError("invalid", f"`{key}` must be a whole number from 1.")
    return value


def read_events(message: Message) -> list[Entry]:
    events = message.body.get("events")
    if not isinstance(events, list) or not all(isinstance(event, dict) for event in events):
        raise MessageError("invalid", "`events` must be a list of objects.")
    if len(events) > MOST_EVENTS:
        raise MessageError("too_large", f"A message may have {MOST_EVENTS} events.")
    entries: list[Entry] = []
    for event in events:
        seq = count(event, "seq")
        if entries and seq != entries[-1].seq + 1:
            raise MessageError("invalid", f"Event {seq} follows {entries[-1].seq}; count by ones.")
        try:
            entries.append(_entry(seq, event, message.suspect))
        except ValueError as error:
            raise MessageError("bad_event", f"Event {seq}: {error}.", seq=seq) from None
    return entries


def _entry(seq: int, event: dict[str, Any], suspect: bool) -> Entry:
    t, kind, data, patch = event.get("t"), event.get("type"), event.get("data"), event.get("patch")
    if not isinstance(t, int | float) or isinstance(t, bool) or not 0 <= t < 1e15:
        raise ValueError("`t` must be milliseconds since the trial began")
    if not isinstance(kind, str) or not 0 < len(kind) <= LONGEST_TYPE:
        raise ValueError(f"`type` must be text of 1 to {LONGEST_TYPE} characters")
    if patch is not None and not isinstance(patch, dict):
        raise ValueError("`patch` must be an object")
    altered = False
    if suspect:
        cleaned = clean(kind), clean(data), clean(patch)
        altered = cleaned != (kind, data, patch)
        kind, data, patch = cleaned
    return Entry(
        seq, t, kind, "{}" if data is None else _text(data), _text(patch) if patch else "", altered
    )


def _text(value: Any) -> str:
    try:
        text = orjson.dumps(value).decode()
    except orjson.JSONEncodeError:
        text = None
    # Counting brackets spares nearly every event the walk.
    if text is None or text.count("{") + text.count("[") > DEEPEST:
        return orjson.dumps(clean(value)).decode()
    return text


def clean(value: Any, depth: int = 0) -> Any:
    """Put U+FFFD for what PostgreSQL refuses in text, and null for what JSON has no number for."""
    if isinstance(value, str):
        return _UNSTORABLE.sub("\ufffd", value)
    if isinstance(value, float):
        return value if math.isfinite(value) else None
    if isinstance(value, int) and not -(2**63) <= value < 2**64:
        return float(value) if value.bit_length() < 1024 else None
    if not isinstance(value, dict | list):
        return value
    if depth >= DEEPEST:
        raise ValueError(f"it is nested more than {DEEPEST} deep")
    if isinstance(value, list):
        return [clean(item, depth + 1) for item in value]
    return {clean(key): clean(item, depth + 1) for key, item in value.items()}

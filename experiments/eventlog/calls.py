"""Answering an apparatus's calls without holding up acknowledgements.

A few calls run in a thread of the web process. Many would keep Python's interpreter lock from the
sockets, so once they have taken more than their share they go to helper processes.
"""

import asyncio
import logging
import pickle
import subprocess
import threading
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from functools import lru_cache
from queue import Empty, SimpleQueue
from subprocess import PIPE
from typing import IO, Any, NamedTuple

import orjson
from django.db import connection

from experiments import children
from experiments.apparatus.base import Apparatus, CallError, Record
from experiments.design.names import suggest
from experiments.eventlog.failures import reply_to_failure
from experiments.eventlog.messages import MessageError, clean, encode
from experiments.exploring.apparatuses import Exploration, explorer
from experiments.limits import Allowance
from experiments.models import Trial
from experiments.versions import apparatus_of

logger = logging.getLogger(__name__)

HELPERS = 2
NICENESS = 5

# In seconds of processor time. A small study stays within it, and starts no helper.
_share = Allowance(burst=2, per_second=0.05)
_threads = ThreadPoolExecutor(HELPERS, thread_name_prefix="call")
_vacancies = threading.Semaphore(HELPERS)
_idle: SimpleQueue["subprocess.Popen[bytes]"] = SimpleQueue()


class Call(NamedTuple):
    """`source` is a trial's id, unless a researcher explores. `suspect` is that of the message."""

    source: int | Exploration
    name: str
    args: Record
    suspect: bool


async def answer(call: Call) -> Record:
    """Return the reply, which may be an error."""
    reply = await asyncio.get_running_loop().run_in_executor(_threads, _answer, call)
    if reply["type"] == "result":
        reply["value"] = orjson.Fragment(reply["value"])
    return reply


def answer_now(call: Call) -> Record:
    """The same for a thread that may wait. The reply's `value` is JSON already."""
    return _threads.submit(_answer, call).result()


def _answer(call: Call) -> Record:
    with suppress(Empty):
        if reply := _ask(_idle.get_nowait(), call):
            return reply
    began = time.thread_time()
    reply = _reply_to(call)
    if _share.spend("calls", time.thread_time() - began) and _vacancies.acquire(blocking=False):
        threading.Thread(target=_start_helper, args=[call], daemon=True).start()
    return reply


def _start_helper(rehearsal: Call) -> None:
    """Loading an apparatus takes seconds, so it gets no call that someone waits for until then."""
    _ask(children.start("answercalls", stdout=PIPE, OMP_NUM_THREADS="1"), rehearsal)


def _ask(helper: "subprocess.Popen[bytes]", call: Call) -> Record | None:
    assert helper.stdin is not None
    assert helper.stdout is not None
    try:
        _send(call, helper.stdin)
        reply: Record = pickle.load(helper.stdout)
    except (OSError, EOFError, RecursionError, pickle.UnpicklingError) as error:
        logger.warning("Gave up a helper for calls: %r", error)
        with suppress(OSError), helper:
            helper.kill()
        _vacancies.release()
        return None
    _idle.put(helper)
    return reply


def help_with_calls(calls: IO[bytes], replies: IO[bytes]) -> None:
    """A helper's life. It ends with its pipe, however the web process ends."""
    with suppress(EOFError, BrokenPipeError):
        # The rehearsal runs at full priority, since the web process is overloaded until then.
        _send(_reply_to(pickle.load(calls)), replies)
        children.give_way(NICENESS)
        while True:
            _send(_reply_to(pickle.load(calls)), replies)


def _send(message: object, pipe: IO[bytes]) -> None:
    pipe.write(pickle.dumps(message))
    pipe.flush()


def _reply_to(call: Call) -> Record:
    try:
        return {"type": "result", "value": encode(_value_of(call))}
    except Exception as error:
        return reply_to_failure(error)
    finally:
        connection.close()


def _value_of(call: Call) -> Any:
    source = call.source
    apparatus = explorer(source) if isinstance(source, Exploration) else _apparatus(source)
    calls, name = apparatus.calls(), call.name[:100]
    if call.name not in calls:
        raise MessageError("unknown_call", f"There is no call {name!r}. {suggest(name, calls)}")
    try:
        args = clean(call.args) if call.suspect else call.args
    except ValueError as error:
        raise MessageError("bad_call", f"`args`: {error}.") from None
    try:
        return calls[call.name](args)
    except CallError as error:
        raise MessageError("bad_call", str(error)) from None


@lru_cache(maxsize=4096)
def _apparatus(trial_id: int) -> Apparatus[Any, Any]:
    if trial := Trial.objects.select_related("participant__version").filter(pk=trial_id).first():
        return apparatus_of(trial)
    raise MessageError("unknown_stream", "This trial no longer exists.")

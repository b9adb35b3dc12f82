"""One simulated trial: the browser's part of the socket protocol, on a clock that runs fast."""

import asyncio
import random
import secrets
from typing import Any

import orjson
from websockets.asyncio.client import ClientConnection, connect
from websockets.exceptions import WebSocketException

from experiments.apparatus.base import Record
from experiments.eventlog.fold import merge_patch
from experiments.simulation.patience import Patience, SimulationError

BATCH = 200


class SimulatedPlayer:
    """An `apparatus.base.Player`. Like a browser, it reconnects and sends again until answered."""

    def __init__(
        self, url: str, step: Record, person: random.Random, chance: random.Random, effect: float
    ) -> None:
        self.config: Record = step["config"]
        self.state: Record = {}
        self.person, self.chance, self.effect = person, chance, effect
        self.now = 0.0
        self.stream: int | None = None
        self.events: list[Record] = []
        self._url, self._trial = url, step["trial"]
        self._socket: ClientConnection | None = None
        self._phases: dict[str, float] = {}
        self._committed = 0
        # As in a browser: an `open` whose reply was lost must not make a second stream.
        self._page = secrets.token_hex(16)

    def phase_ends(self, name: str) -> float:
        return self._phases[name]

    def wait(self, milliseconds: float) -> None:
        self.now = min(round(self.now + max(milliseconds, 0), 1), max(self._phases.values()))

    def emit(self, type: str, data: Record, patch: Record | None = None) -> None:
        event = {"seq": len(self.events) + 1, "t": self.now, "type": type, "data": data}
        # Through JSON, as in a browser: later changes to the arguments do not reach the log.
        event = orjson.loads(orjson.dumps(event | {"patch": patch} if patch else event))
        self.events.append(event)
        if patch:
            self.state = merge_patch(self.state, event["patch"])

    async def call(self, name: str, args: Record) -> Any:
        await self.flush()
        return (await self._ask({"type": "call", "id": 1, "name": name, "args": args}))["value"]

    async def open(self) -> None:
        await self._ask({"type": "ping"})

    async def finish(self) -> None:
        self.emit("finish", {"timed_out": self.now >= max(self._phases.values())})
        await self.flush()

    async def flush(self) -> None:
        while batch := self.events[self._committed : self._committed + BATCH]:
            self._committed = (await self._ask({"type": "events", "events": batch}))["seq"]

    async def close(self) -> None:
        if self._socket:
            socket, self._socket = self._socket, None
            await socket.close()

    async def _ask(self, message: Record) -> Record:
        patience = Patience()
        while True:
            try:
                return await _exchange(self._socket or await self._connect(), message)
            except (OSError, WebSocketException) as error:
                await self.close()
                await patience.wait(error)

    async def _connect(self) -> ClientConnection:
        self._socket = await connect(self._url, max_size=None, compression=None, proxy=None)
        opening = {"type": "open", "trial": self._trial, "stream": self.stream, "page": self._page}
        opened = await _exchange(self._socket, opening)
        if self.stream is None:
            self.stream, self.state = opened["stream"], opened["state"]
            self._phases = {phase["name"]: phase["ends"] for phase in opened["phases"]}
        if opened["seq"] < self._committed:
            raise SimulationError(
                f"The server acknowledged event {self._committed} of trial {self._trial}, "
                f"but now has only {opened['seq']}."
            )
        return self._socket


async def _exchange(socket: ClientConnection, message: Record) -> Record:
    await socket.send(orjson.dumps(message), text=True)
    # Not `wait_for`, which in Python 3.11 can swallow a cancellation.
    async with asyncio.timeout(60):
        reply: Record = orjson.loads(await socket.recv())
    if reply.get("error") in ("unavailable", "too_fast"):
        raise ConnectionError(reply["message"])
    if reply["type"] == "error":
        raise SimulationError(f"The server refused a message: {reply['message']}")
    return reply

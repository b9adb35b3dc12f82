"""A simulated participant in the collect phase, in real time.

It asks for placements when the browser would (`composition/static/stream.js`): 45 s of them at
first, more when under 35 s are left, and all of them again after each change to the board.
"""

import asyncio
import math
import random
import time
from dataclasses import dataclass, field

import orjson
from websockets.asyncio.client import ClientConnection

from benchmarks.load import Seat, open_trial
from experiments.apparatus.base import Record
from experiments.eventlog.fold import merge_into, merge_patch

BATCH = 10
LOW_SECONDS, FULL_SECONDS, SETTLE_SECONDS, CATCH_UP = 35, 45, 0.3, 3
_SENT_FIELDS = ("clipping", "x", "y", "width", "height", "born", "touched", "collected")


@dataclass
class Tally:
    """Each list holds pairs: when something was due, and how many seconds after that it came."""

    end: float = math.inf
    openings: list[tuple[float, float]] = field(default_factory=list)
    acks: list[tuple[float, float]] = field(default_factory=list)
    calls: list[tuple[float, float]] = field(default_factory=list)
    clippings: list[tuple[float, float]] = field(default_factory=list)


class Collector:
    def __init__(self, seat: Seat, tally: Tally, chance: random.Random, change_every: float):
        self.seat, self.acknowledged, self._emitted = seat, 0, 0
        self._tally, self._chance, self._change_every = tally, chance, change_every
        self._config = seat.step["config"]
        self._pace = self._config["pace"] / 1000
        self._state: Record = {"elements": {}, "shown": 0, "seen": {}}
        self._events: list[Record] = []
        self._plan: list[Record] = []
        self._stale, self._latency, self._began = False, 0.2, 0.0
        self._wake = asyncio.Event()
        self._replies = {kind: asyncio.Queue[Record]() for kind in ("ack", "result")}

    async def work(self, begin: float) -> None:
        """Work from `begin` until the tally's end."""
        await asyncio.sleep(begin - time.monotonic())
        socket = await open_trial(self.seat)
        self._began = time.monotonic()
        self._tally.openings.append((begin, self._began - begin))
        async with socket, asyncio.TaskGroup() as group:
            jobs = self._listen(socket), self._keep_planned(socket), self._show(), self._drag()
            tasks = [group.create_task(job) for job in jobs]
            await self._send_each_second(socket)
            for task in tasks:
                task.cancel()
        if self._wait() < -1:  # A clipping that never came counts as late too.
            self._tally.clippings.append((time.monotonic() + self._wait(), -self._wait()))

    async def _listen(self, socket: ClientConnection) -> None:
        while True:
            reply = orjson.loads(await socket.recv(decode=False))
            if reply["type"] == "error":
                raise RuntimeError(f"The server refused a message: {reply}")
            self._replies[reply["type"]].put_nowait(reply)

    async def _send_each_second(self, socket: ClientConnection) -> None:
        """The wait counts from when a batch was due, so a slow reply cannot hide the next."""
        due = self._began
        while (due := due + 1) < self._tally.end:
            await asyncio.sleep(due - time.monotonic())
            while len(self._events) < BATCH:
                self._emit("pointer", {"x": 712.4, "y": 388.1, "buttons": 0})
            events, self._events = self._events, []
            await socket.send(orjson.dumps({"type": "events", "events": events}), text=True)
            if (ack := await self._replies["ack"].get())["seq"] != events[-1]["seq"]:
                raise RuntimeError(f"Events up to {events[-1]['seq']} were answered with {ack}")
            self.acknowledged = ack["seq"]
            self._tally.acks.append((due, time.monotonic() - due))

    def _emit(self, type: str, data: Record, patch: Record | None = None) -> None:
        self._emitted += 1
        t = round(1000 * (time.monotonic() - self._began), 1)
        event = {"seq": self._emitted, "t": t, "type": type, "data": data}
        self._events.append(event | {"patch": patch} if patch else event)
        if patch:
            merge_into(self._state, patch)

    def _wait(self) -> float:
        """Seconds until the next clipping is due."""
        return float(self._began + self._state["shown"] * self._pace - time.monotonic())

    async def _show(self) -> None:
        while True:
            await asyncio.sleep(max(self._wait(), 0 if self._plan else 0.1))
            if self._plan:
                placement, late = self._plan.pop(0), -self._wait()
                self._tally.clippings.append((time.monotonic() - late, late))
                data = {"by": "system", "element": placement["id"], "late": round(1000 * late)}
                self._emit("place", data, _patch(self._state, placement))
                self._wake.set()

    async def _drag(self) -> None:
        """Collect a clipping, or move one that has been collected."""
        chance, cool = self._chance, self._config["cool"]
        while True:
            await asyncio.sleep(chance.expovariate(1 / self._change_every))
            if not (elements := self._state["elements"]):
                continue
            id = chance.choice(list(elements))
            x = cool["x"] + chance.random() * (cool["width"] - elements[id]["width"])
            y = cool["y"] + chance.random() * (cool["height"] - elements[id]["height"])
            moved = {"x": round(x), "y": round(y), "touched": True, "collected": True}
            self._emit("drag_end", {"elements": [id]}, {"elements": {id: moved}})
            self._stale = True
            delay = max(SETTLE_SECONDS, self._wait() - CATCH_UP * self._latency - SETTLE_SECONDS)
            asyncio.get_running_loop().call_later(delay, self._wake.set)

    async def _keep_planned(self, socket: ClientConnection) -> None:
        while True:
            self._wake.clear()
            soon = max(0, math.ceil((CATCH_UP * self._latency - self._wait()) / self._pace))
            kept = self._plan[: soon if self._stale else None]
            if self._stale or (len(kept) - 1) * self._pace < LOW_SECONDS:
                await self._ask(socket, kept)
                await asyncio.sleep(SETTLE_SECONDS if self._stale else 0)
            else:
                await self._wake.wait()

    async def _ask(self, socket: ClientConnection, kept: list[Record]) -> None:
        state, began, self._stale = self._state, time.monotonic(), False
        for placement in kept:
            state = merge_patch(state, _patch(state, placement))
        first, count = state["shown"], max(1, math.ceil(FULL_SECONDS / self._pace) - len(kept))
        args = {
            "shown": first,
            "count": count,
            "cool": self._config["cool"],
            "seen": list(state["seen"].values()),
            "elements": [
                {"id": id} | {name: element[name] for name in _SENT_FIELDS}
                for id, element in state["elements"].items()
            ],
        }
        call = {"type": "call", "id": 1, "name": "place", "args": args}
        await socket.send(orjson.dumps(call), text=True)
        placements = (await self._replies["result"].get())["value"]["placements"]
        if len(placements) < count:
            raise RuntimeError("The stream ran out, so this run would ask too little.")
        self._tally.calls.append((began, time.monotonic() - began))
        self._latency = min(time.monotonic() - began, 3)
        if first < self._state["shown"]:
            self._stale = True
        else:
            self._plan = self._plan[: first - self._state["shown"]] + placements


def _patch(state: Record, placement: Record) -> Record:
    elements, shown, element = state["elements"], state["shown"], placement["element"]
    gone = [id for id in placement["remove"] if id in elements and not elements[id]["touched"]]
    return {
        "elements": dict.fromkeys(gone) | {placement["id"]: element},
        "shown": shown + 1,
        "seen": {str(shown): element["clipping"]},
    }

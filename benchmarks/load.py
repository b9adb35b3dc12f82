"""What the load benchmarks share: clients that cost little, and the use of the machine."""

import os
import platform
from collections.abc import Iterable
from contextlib import suppress
from typing import NamedTuple

import httpx
import orjson
import psutil
from websockets.asyncio.client import ClientConnection, connect

from experiments.apparatus.base import Record
from tests.support.crowd import simulation_pass
from tests.support.site import Site


class Seat(NamedTuple):
    """A simulated participant who has reached a task."""

    socket_url: str
    step: Record


def enrol(site: Site, slug: str, participants: int) -> list[Seat]:
    """The study's first step must be its task."""
    seats = []
    api, headers = f"{site.url}/api/v1/", {"Simulation-Pass": simulation_pass(site, slug)}
    with httpx.Client(base_url=api, headers=headers, timeout=60, trust_env=False) as http:
        for _ in range(participants):
            answer = http.post(f"studies/{slug}/enrol", json={"consent": True})
            token = answer.raise_for_status().json()["token"]
            step = http.get(f"run/{token}").raise_for_status().json()["step"]
            seats.append(Seat(f"ws://127.0.0.1:{site.port}/ws/v1/run/{token}", step))
    return seats


async def open_socket(url: str) -> ClientConnection:
    return await connect(
        url, compression=None, proxy=None, max_size=None, open_timeout=120, ping_interval=None
    )


async def open_trial(seat: Seat) -> ClientConnection:
    socket = await open_socket(seat.socket_url)
    opening = {"type": "open", "trial": seat.step["trial"], "stream": None}
    await socket.send(orjson.dumps(opening), text=True)
    if (reply := orjson.loads(await socket.recv()))["type"] != "opened":
        raise RuntimeError(f"The trial did not open: {reply}")
    return socket


def cpu_seconds(processes: Iterable[psutil.Process]) -> float:
    """With that of their children that have ended."""
    total = 0.0
    for process in processes:
        with suppress(psutil.NoSuchProcess):
            total += sum(process.cpu_times()[:4])
    return total


def describe_machine() -> str:
    memory = psutil.virtual_memory().total / 2**30
    return (
        f"{os.cpu_count()} cores, {memory:.0f} GB, Python {platform.python_version()}, "
        f"load average {os.getloadavg()[0]:.1f} at the start"
    )

"""Starting the servers that `benchmarks.throughput` compares, each on a database of its own."""

import os
import shutil
import socket
import subprocess
import sys
from collections.abc import Awaitable, Callable, Iterator
from contextlib import contextmanager
from functools import partial
from pathlib import Path
from typing import Any, NamedTuple
from urllib.parse import urlencode

import httpx
from websockets.asyncio.client import ClientConnection

from benchmarks.load import enrol, open_socket, open_trial
from tests import studies
from tests.support.processes import Process, free_port
from tests.support.requirements import CHECKOUT
from tests.support.servers import fresh_database
from tests.support.site import open_site

OTREE_PACKAGES = ["otree==6.0.15", "psycopg2-binary==2.9.13"]


class Contender(NamedTuple):
    """`table` gets one row for each event. `openers` make sockets that are ready for events."""

    name: str
    process: Process
    database: str
    table: str
    openers: list[Callable[[], Awaitable[ClientConnection]]]


@contextmanager
def studyplatform(sockets: int) -> Iterator[Contender]:
    with open_site("full") as site:
        site.run("loadstudy", studies.write(site.home, studies.study("load", studies.task("1h"))))
        site.serve()
        yield Contender(
            "studyplatform",
            site.processes["serve"],
            site.env["DATABASE_URL"],
            "experiments_event",
            [partial(open_trial, seat) for seat in enrol(site, "load", sockets)],
        )


@contextmanager
def plain_channels(sockets: int, folder: Path) -> Iterator[Contender]:
    port = free_port()
    command = [sys.executable, "-m", "benchmarks.peers.plain_channels", str(port)]
    with _serving(command, port, folder / "channels.log", CHECKOUT) as (process, database):
        openers: list[Any] = [
            partial(open_socket, f"ws://127.0.0.1:{port}/{number}") for number in range(sockets)
        ]
        yield Contender("plain Channels", process, database, "log_event", openers)


@contextmanager
def otree(sockets: int, folder: Path, environment: Path) -> Iterator[Contender]:
    programs, port = _install_otree(environment), free_port()
    project = shutil.copytree(Path(__file__).with_name("otree_project"), folder / "otree")
    (project / "_static").mkdir()
    command = [str(programs / "otree"), "prodserver", f"127.0.0.1:{port}"]
    settings = {"OTREE_PRODUCTION": "1", "PATH": f"{programs}{os.pathsep}{os.defpath}"}
    with _serving(command, port, folder / "otree.log", project, **settings) as (process, database):
        openers: list[Any] = [partial(open_socket, url) for url in _otree_sockets(port, sockets)]
        yield Contender("oTree 6", process, database, "log_event", openers)


def _install_otree(environment: Path) -> Path:
    """Its pinned libraries are older than ours, so it needs an environment of its own."""
    programs = environment.resolve() / "bin"
    if not (programs / "otree").exists():
        subprocess.run([sys.executable, "-m", "venv", environment], check=True)
        subprocess.run([programs / "pip", "install", "--quiet", *OTREE_PACKAGES], check=True)
    return programs


def _otree_sockets(port: int, participants: int) -> Iterator[str]:
    """Make a session, and bring each of its participants to the live page."""
    with httpx.Client(base_url=f"http://127.0.0.1:{port}", timeout=120, trust_env=False) as http:
        wanted = {"session_config_name": "log", "num_participants": participants}
        session = http.post("/api/sessions", json=wanted).raise_for_status().json()["code"]
        made = http.post(f"/api/get_session/{session}", json={}).raise_for_status().json()
        for code in (participant["code"] for participant in made["participants"]):
            http.get(f"/InitializeParticipant/{code}", follow_redirects=True).raise_for_status()
            place = {"participant_code": code, "session_code": session}
            query = urlencode(place | {"page_name": "Task", "page_index": 1})
            yield f"ws://127.0.0.1:{port}/live?{query}"


@contextmanager
def _serving(
    command: list[str], port: int, log: Path, folder: Path, **settings: str
) -> Iterator[tuple[Process, str]]:
    def listening() -> bool:
        with socket.socket() as probe:
            return probe.connect_ex(("127.0.0.1", port)) == 0

    with fresh_database() as database:
        env = os.environ | {"DATABASE_URL": database} | settings
        process = Process(command, log, env=env, cwd=folder)
        try:
            process.wait_until(listening)
            yield process, database
        finally:
            process.stop()

"""A whole installation in real processes, on either stack."""

import atexit
import os
import shlex
import shutil
import signal
import subprocess
import sys
import tempfile
from collections.abc import Iterator, Sequence
from contextlib import ExitStack, closing, contextmanager
from functools import cache
from http.client import HTTPConnection, HTTPException
from pathlib import Path
from typing import Literal

from tests.support.processes import Process, free_port
from tests.support.requirements import CHECKOUT
from tests.support.servers import Postgres, Redis, Server, fresh_database, fresh_redis

Stack = Literal["embedded", "full"]
STACKS: tuple[Stack, ...] = ("embedded", "full")

STUDYPLATFORM = [sys.executable, str(CHECKOUT / "manage.py")]
CELERY = [sys.executable, "-m", "celery", "-A", "studyplatform.celery"]
# Inherited, these would point a site at the developer's own data, or at the test process's.
PRIVATE_SETTINGS = ("STUDYPLATFORM_", "DJANGO_", "CELERY_", "DATABASE_URL", "REDIS_URL")

open_sites: list["Site"] = []


class Site:
    """Made by `open_site`. Changes to `env` apply to the processes that start afterwards."""

    def __init__(self, stack: Stack, folder: Path) -> None:
        self.stack = stack
        self.home = folder / "home"
        self.port = free_port()
        self.url = f"http://127.0.0.1:{self.port}"
        self.env = {
            name: value
            for name, value in os.environ.items()
            if not name.startswith(PRIVATE_SETTINGS)
        } | {"STUDYPLATFORM_HOME": str(self.home), "PYTHONUNBUFFERED": "1"}
        self.command, self.cwd = STUDYPLATFORM, CHECKOUT
        self.processes: dict[str, Process] = {}
        self.servers: dict[str, Server] = {}
        self._folder = folder
        self._serve_arguments: tuple[str, ...] = ()

    def run(self, *arguments: object, check: bool = True) -> subprocess.CompletedProcess[str]:
        """Run a `studyplatform` command to its end."""
        words = [str(argument) for argument in arguments]
        result = subprocess.run(
            [*self.command, *words],
            env=self.env,
            cwd=self.cwd,
            stdin=subprocess.DEVNULL,
            capture_output=True,
            text=True,
        )
        if check and result.returncode:
            raise AssertionError(
                f"`studyplatform {shlex.join(words)}` exited with status {result.returncode}:\n"
                f"{result.stdout}{result.stderr}"
            )
        return result

    def run_all(self, *lines: Sequence[object]) -> str:
        """Run commands in one process, since starting one takes longer than most of them."""
        script = "from django.core.management import call_command as c\n"
        words = [list(map(str, line)) for line in lines]
        return self.run("shell", "-c", f"{script}for line in {words!r}: c(*line)").stdout

    def start(self, command: str, *arguments: object) -> Process:
        """Start a `studyplatform` command in the background."""
        return self._start(command, [*self.command, command, *map(str, arguments)])

    def serve(self, *arguments: object) -> str:
        """Start the server, always on this site's port, and return its URL once it is ready."""
        self._serve_arguments = tuple(map(str, arguments))
        self.start("serve", "--port", self.port, *arguments).wait_until(self.healthy)
        return self.url

    def healthy(self) -> bool:
        with closing(HTTPConnection("127.0.0.1", self.port, timeout=5)) as connection:
            try:
                connection.request("GET", "/healthz")
                return connection.getresponse().status == 200
            except (OSError, HTTPException):
                return False

    def stop(self, *, kill: bool = False) -> None:
        """Stop the server. With `kill` it gets no warning, as in a crash."""
        self._stop("serve", kill)

    def restart(self, *, kill: bool = False) -> str:
        self.stop(kill=kill)
        return self.serve(*self._serve_arguments)

    def start_worker(self) -> None:
        """Start the Celery worker and wait until it is ready."""
        self._require_full_stack()
        options = ["--concurrency=2", "--loglevel=INFO", "--without-mingle", "--without-gossip"]
        earlier = self.logs().get("worker", "").count(" ready.")
        worker = self._start("worker", [*CELERY, "worker", *options])
        worker.wait_until(lambda: worker.output().count(" ready.") > earlier)

    def stop_worker(self, *, kill: bool = False) -> None:
        self._require_full_stack()
        self._stop("worker", kill)

    def start_beat(self) -> None:
        self._require_full_stack()
        self._start("beat", [*CELERY, "beat"])

    def logs(self) -> dict[str, str]:
        """Return all that each background process has printed, across restarts."""
        return {name: process.output() for name, process in self.processes.items()}

    def close(self) -> None:
        for name in self.processes:
            self._stop(name, kill=name in ("worker", "beat"))

    def _require_full_stack(self) -> None:
        if self.stack != "full":
            raise RuntimeError("Only the full stack has a Celery worker and beat; use full_site.")

    def _start(self, name: str, command: list[str]) -> Process:
        if name in self.processes and self.processes[name].running:
            raise RuntimeError(f"{name} is already running on this site.")
        self._stop(name, kill=True)
        log = self._folder / f"{name}.log"
        self.processes[name] = Process(command, log, env=self.env, cwd=self.cwd)
        return self.processes[name]

    def _stop(self, name: str, kill: bool) -> None:
        if name in self.processes:
            self.processes[name].stop(signal.SIGKILL if kill else signal.SIGTERM)


@cache
def _migrated(stack: Stack) -> Site:
    """A site that is only ever copied, because migrating each one takes seconds."""
    kept = ExitStack()
    folder = kept.enter_context(tempfile.TemporaryDirectory(prefix="studyplatform-model-"))
    site = Site(stack, Path(folder))
    if stack == "full":
        site.env["REDIS_URL"] = kept.enter_context(fresh_redis())
        site.env["DATABASE_URL"] = kept.enter_context(fresh_database())
    atexit.register(kept.close)
    site.run("migrate", "--skip-checks")
    return site


@contextmanager
def open_site(
    stack: Stack = "embedded", *, own_servers: bool = False, bare: bool = False
) -> Iterator[Site]:
    """Yield an empty, migrated site. On the full stack its worker and beat are running.

    With `own_servers` it shares neither PostgreSQL nor Redis, so its `servers` may be killed.
    A `bare` embedded site has no data folder yet.
    """
    with ExitStack() as cleanup:
        folder = cleanup.enter_context(tempfile.TemporaryDirectory(prefix="studyplatform-site-"))
        site = Site(stack, Path(folder))
        if stack == "full" and own_servers:
            for name, kind in {"Redis": Redis, "PostgreSQL": Postgres}.items():
                site.servers[name] = kind()
                cleanup.callback(site.servers[name].stop)
            site.env["REDIS_URL"] = f"{site.servers['Redis'].url}/0"
            site.env["DATABASE_URL"] = f"{site.servers['PostgreSQL'].url}/postgres"
            site.run("migrate")
        elif stack == "full":
            model = _migrated(stack).env["DATABASE_URL"].rpartition("/")[2]
            site.env["REDIS_URL"] = cleanup.enter_context(fresh_redis())
            site.env["DATABASE_URL"] = cleanup.enter_context(fresh_database(model))
        elif not bare:
            site.home.mkdir(mode=0o700)
            for file in _migrated(stack).home.glob("*.sqlite3*"):
                shutil.copy(file, site.home)
        cleanup.callback(site.close)
        open_sites.append(site)
        cleanup.callback(open_sites.remove, site)
        if stack == "full":
            site.start_beat()
            site.start_worker()
        yield site

"""Throwaway PostgreSQL and Redis servers, removed when Python exits.

Sites share one of each, started on first use. A test that kills one makes its own.
"""

import atexit
import itertools
import os
import pwd
import secrets
import shutil
import signal
import subprocess
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from functools import cache
from pathlib import Path
from typing import Any

import psycopg
import redis

from tests.support.processes import Process, free_port
from tests.support.requirements import postgres_folder, redis_server

REDIS_DATABASES = 1024
_numbers = itertools.count(1)


class Server:
    """It keeps its folder and port when it is started again."""

    url: str
    process: Process
    _command: list[str]
    _ready: str
    _stop_signal = signal.SIGTERM

    def __init__(self, name: str) -> None:
        self._folder = Path(tempfile.mkdtemp(prefix=f"studyplatform-{name}-"))
        atexit.register(shutil.rmtree, self._folder, ignore_errors=True)
        self._log = self._folder / f"{name}.log"
        self._options: dict[str, Any] = {"cwd": self._folder}

    def start(self) -> None:
        self._log.unlink(missing_ok=True)
        self.process = Process(self._command, self._log, **self._options)
        atexit.register(self.process.stop, self._stop_signal)
        self.process.wait_until(lambda: self._ready in self.process.output())

    def stop(self) -> None:
        self.process.stop(self._stop_signal)


class Postgres(Server):
    _ready = "ready to accept connections"
    _stop_signal = signal.SIGQUIT

    def __init__(self) -> None:
        programs = postgres_folder()
        super().__init__("postgres")
        password, port = secrets.token_hex(16), free_port()
        self._initialise(programs, password)
        # Commits stay durable, as they are in use, because benchmarks measure against this server.
        address = ["-h", "127.0.0.1", "-p", str(port), "-k", ""]
        self._command = [str(programs / "postgres"), "-D", "data", *address, "-N", "200"]
        self.url = f"postgresql://study:{password}@127.0.0.1:{port}"
        self.start()

    def start(self) -> None:
        # After a kill it names a process that is gone, or one that has been given its id.
        (self._folder / "data" / "postmaster.pid").unlink(missing_ok=True)
        super().start()

    def _initialise(self, programs: Path, password: str) -> None:
        password_file = self._folder / "password"
        password_file.write_text(password)
        # Without a locale the server refuses to start on macOS.
        self._options["env"] = {"PATH": os.defpath, "LC_ALL": "C"}
        if os.geteuid() == 0:
            # PostgreSQL refuses to run as root.
            nobody = pwd.getpwnam("nobody")
            self._options |= {"user": nobody.pw_uid, "group": nobody.pw_gid, "extra_groups": []}
            for path in (self._folder, password_file):
                os.chown(path, nobody.pw_uid, nobody.pw_gid)
        data = f"--pgdata={self._folder / 'data'}"
        login = ["--username=study", "--auth=scram-sha-256", f"--pwfile={password_file}"]
        initdb = [str(programs / "initdb"), data, *login, "--encoding=UTF8", "--no-sync"]
        made = subprocess.run(initdb, capture_output=True, text=True, **self._options)
        if made.returncode:
            raise RuntimeError(f"initdb failed:\n{made.stdout}{made.stderr}")


class Redis(Server):
    """It saves nothing, so it starts empty each time."""

    _ready = "Ready to accept connections"

    def __init__(self) -> None:
        program, port = redis_server(), free_port()
        super().__init__("redis")
        address = ["--bind", "127.0.0.1", "--port", str(port)]
        self._command = [str(program), *address, "--save", "", "--databases", str(REDIS_DATABASES)]
        self.url = f"redis://127.0.0.1:{port}"
        self.start()


_postgres, _redis = cache(Postgres), cache(Redis)


@contextmanager
def fresh_database(like: str = "template1") -> Iterator[str]:
    """Yield the URL of a new PostgreSQL database: empty, or a copy of the one named."""
    server, name = _postgres().url, f"site_{next(_numbers)}"
    with psycopg.connect(f"{server}/postgres", autocommit=True) as connection:
        connection.execute(f"CREATE DATABASE {name} TEMPLATE {like}")
    try:
        yield f"{server}/{name}"
    finally:
        with psycopg.connect(f"{server}/postgres", autocommit=True) as connection:
            connection.execute(f"DROP DATABASE {name} WITH (FORCE)")


@contextmanager
def fresh_redis() -> Iterator[str]:
    """Yield the URL of an empty Redis database."""
    url = f"{_redis().url}/{next(_numbers) % REDIS_DATABASES}"
    try:
        yield url
    finally:
        with redis.Redis.from_url(url) as client:
            client.flushdb()

"""Throwaway PostgreSQL and Redis servers, started on first use and removed when Python exits."""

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


@contextmanager
def fresh_database() -> Iterator[str]:
    """Yield the URL of an empty PostgreSQL database."""
    server, name = _postgres(), f"site_{next(_numbers)}"
    with psycopg.connect(f"{server}/postgres", autocommit=True) as connection:
        connection.execute(f"CREATE DATABASE {name}")
    try:
        yield f"{server}/{name}"
    finally:
        with psycopg.connect(f"{server}/postgres", autocommit=True) as connection:
            connection.execute(f"DROP DATABASE {name} WITH (FORCE)")


@contextmanager
def fresh_redis() -> Iterator[str]:
    """Yield the URL of an empty Redis database."""
    url = f"{_redis()}/{next(_numbers) % REDIS_DATABASES}"
    try:
        yield url
    finally:
        with redis.Redis.from_url(url) as client:
            client.flushdb()


def _folder(server: str) -> Path:
    folder = Path(tempfile.mkdtemp(prefix=f"studyplatform-{server}-"))
    atexit.register(shutil.rmtree, folder, ignore_errors=True)
    return folder


@cache
def _postgres() -> str:
    programs, folder = postgres_folder(), _folder("postgres")
    password, password_file = secrets.token_hex(16), folder / "password"
    password_file.write_text(password)
    # Without a locale the server refuses to start on macOS.
    options: dict[str, Any] = {"cwd": folder, "env": {"PATH": os.defpath, "LC_ALL": "C"}}
    if os.geteuid() == 0:
        # PostgreSQL refuses to run as root.
        nobody = pwd.getpwnam("nobody")
        options |= {"user": nobody.pw_uid, "group": nobody.pw_gid, "extra_groups": []}
        for path in (folder, password_file):
            os.chown(path, nobody.pw_uid, nobody.pw_gid)

    data = f"--pgdata={folder / 'data'}"
    login = ["--username=study", "--auth=scram-sha-256", f"--pwfile={password_file}"]
    initdb = [str(programs / "initdb"), data, *login, "--encoding=UTF8", "--no-sync"]
    made = subprocess.run(initdb, capture_output=True, text=True, **options)
    if made.returncode:
        raise RuntimeError(f"initdb failed:\n{made.stdout}{made.stderr}")

    # Commits stay durable, as they are in use, because benchmarks measure against this server.
    port = free_port()
    address = ["-h", "127.0.0.1", "-p", str(port), "-k", ""]
    command = [str(programs / "postgres"), "-D", "data", *address, "-N", "200"]
    process = Process(command, folder / "postgres.log", **options)
    atexit.register(process.stop, signal.SIGQUIT)
    process.wait_until(lambda: "ready to accept connections" in process.output())
    return f"postgresql://study:{password}@127.0.0.1:{port}"


@cache
def _redis() -> str:
    program, folder, port = redis_server(), _folder("redis"), free_port()
    address = ["--bind", "127.0.0.1", "--port", str(port)]
    storage = ["--save", "", "--databases", str(REDIS_DATABASES)]
    process = Process([program, *address, *storage], folder / "redis.log", cwd=folder)
    atexit.register(process.stop)
    process.wait_until(lambda: "Ready to accept connections" in process.output())
    return f"redis://127.0.0.1:{port}"

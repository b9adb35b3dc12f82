import json
import socket
from contextlib import suppress
from io import StringIO

import pytest
from django.core.management import CommandError, call_command

from tests.fetching.standin import serving


class Clock:
    """Time that passes only in sleep, and at once."""

    def __init__(self):
        self.sleeps = []

    def monotonic(self):
        return sum(self.sleeps)

    def sleep(self, seconds):
        self.sleeps.append(seconds)


@pytest.fixture(autouse=True)
def clock(monkeypatch):
    monkeypatch.setattr("experiments.fetching.web.time", clock := Clock())
    return clock


@pytest.fixture(autouse=True)
def _only_this_machine(monkeypatch):
    look_up = socket.getaddrinfo

    def local(host, *arguments, **keys):
        assert host == "127.0.0.1"
        return look_up(host, *arguments, **keys)

    monkeypatch.setattr(socket, "getaddrinfo", local)
    monkeypatch.setenv("no_proxy", "*")


@pytest.fixture
def server():
    with serving() as server:
        yield server


@pytest.fixture
def fetch(server, tmp_path):
    """Runs the command into `pages`, and returns its outcome with what it said meanwhile."""

    def run(*arguments, into="pages"):
        out, err = StringIO(), StringIO()
        common = ["--wiki", server.api, "--contact", "lab@university.example", "--json"]
        common += ["--into", tmp_path / into]
        server.asked.clear()
        with suppress(CommandError):
            call_command("fetchcorpus", *common, *arguments, stdout=out, stderr=err)
        return json.loads(out.getvalue())["corpora"][0] | {"said": err.getvalue()}

    return run

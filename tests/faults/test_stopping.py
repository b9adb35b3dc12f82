"""A server that is told to stop, one whose helpers die, and one whose Redis is away."""

import json
import os
import signal
from contextlib import suppress

import pytest
from websockets.exceptions import ConnectionClosed

from experiments.eventlog.calls import HELPERS
from tests import studies
from tests.running.client import Person, event, eventually, stored
from tests.support.processes import alive, kill
from tests.support.site import open_site
from tests.support.victims import running_with

PLACE = {"type": "call", "id": 1, "name": "place", "args": {"shown": 0, "count": 60}}
SERVICE_RESTART = 1012


@pytest.fixture(scope="module")
def loaded():
    with open_site("full", own_servers=True) as site:
        site.run("loadstudy", studies.write(site.home, studies.study("task", studies.task())))
        yield site


@pytest.fixture
def idle(loaded):
    yield loaded
    loaded.stop()


def stop_unaided(site):
    """Send SIGTERM, and see the whole family end with no timeout having to cut it short."""
    server = site.processes["serve"]
    family = server.family()
    server.popen.terminate()
    assert server.popen.wait(60) == 0
    eventually(lambda: not alive(family))
    assert "timeout graceful shutdown" not in server.output()


def keep_busy(site, tab):
    """Call until all helpers are ready, which is when they lower their priority."""

    def ready():
        tab.ask(PLACE)
        helpers = [each for each in running_with(site, "answercalls") if each.nice() > os.nice(0)]
        return len(helpers) == HELPERS and helpers

    return eventually(ready, 300)


def test_sigterm_in_a_flood_loses_nothing(idle):
    idle.serve("--workers", 2)
    people = [Person(idle, "task") for _ in range(4)]
    tabs = [person.tab() for person in people]
    for seq in range(1, 301):
        for tab in tabs:
            tab.socket.send(json.dumps({"type": "events", "events": [event(seq)]}))
    stop_unaided(idle)

    acknowledged = dict.fromkeys(tabs, 0)
    for tab in tabs:
        with suppress(ConnectionClosed):
            while True:
                acknowledged[tab] = json.loads(tab.socket.recv(60))["seq"]
        assert len(stored(idle, tab.trial)) >= acknowledged[tab]
    idle.serve()
    for person, tab in zip(people, tabs, strict=True):
        with person.tab(tab.trial, tab.stream) as again:
            assert again.send(*map(event, range(acknowledged[tab] + 1, 302)))["seq"] == 301
        assert stored(idle, tab.trial) == [(1, seq, True) for seq in range(1, 302)]


def test_a_busy_server_gives_calls_to_helpers_which_may_die(idle):
    idle.serve()
    with Person(idle, "task").tab() as tab:
        answer = tab.ask(PLACE)
        assert answer["value"]["placements"]
        assert running_with(idle, "answercalls") == []

        kill(keep_busy(idle, tab))
        assert [tab.ask(PLACE) for _ in range(HELPERS)] == HELPERS * [answer]
        helpers = keep_busy(idle, tab)
        assert tab.ask(PLACE) == answer
        assert tab.ask(PLACE | {"args": {}})["error"] == "bad_call"

        # Events are acknowledged while a call is stuck.
        for helper in helpers:
            helper.suspend()
        tab.socket.send(json.dumps(PLACE))
        assert tab.send(event(1)) == {"type": "ack", "seq": 1}
        for helper in helpers:
            helper.resume()
        assert json.loads(tab.socket.recv(60)) == answer

        stop_unaided(idle)
        with pytest.raises(ConnectionClosed) as closed:
            tab.socket.recv(60)
        assert closed.value.rcvd.code == SERVICE_RESTART


@pytest.mark.parametrize("how", [signal.SIGSTOP, signal.SIGKILL], ids=["silent", "dead"])
def test_no_request_and_no_exit_waits_for_redis(idle, how):
    idle.serve()
    redis = idle.servers["Redis"]
    redis.process.popen.send_signal(how)
    try:
        person = Person(idle, "task")
        person.do_task()
        assert person.do_task()["status"] == "finished"
        stop_unaided(idle)
    finally:
        redis.process.stop(signal.SIGKILL)
        redis.start()

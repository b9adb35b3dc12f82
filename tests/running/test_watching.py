"""The team's sockets on both stacks, with two web processes."""

import json

import pytest
from websockets.exceptions import ConnectionClosed, InvalidStatus
from websockets.sync.client import connect

from tests.running.client import Person, enrol, event, http
from tests.support.database import execute
from tests.watching.team import prepare

CSRF = "a" * 32


def listen(site, path, session, origin=None):
    return connect(
        f"{site.url.replace('http', 'ws')}/ws/v1/studies/task/{path}",
        origin=origin or site.url,
        additional_headers={"Cookie": f"sessionid={session}"},
        proxy=None,
        max_size=None,
    )


def hear(socket, look):
    for _ in range(120):
        if found := look(json.loads(socket.recv(60))):
            return found
    raise AssertionError("It was never said.")


def hear_of(socket, recruited, holds=lambda person: True):
    def look(news):
        return [it for it in news["participants"] if it["id"] == recruited and holds(it)]

    return hear(socket, look)[0]


def ask(site, session, method, path, **body):
    headers = {"Cookie": f"sessionid={session}; csrftoken={CSRF}", "X-CSRFToken": CSRF}
    url = f"{site.url}/api/v1/studies/task/{path}"
    return http.request(method, url, json=body, headers=headers).raise_for_status()


def test_the_team_watches_until_its_roles_are_taken_away(live):
    team = prepare(live, "task")
    other_port, other_scheme = f"http://127.0.0.1:{live.port + 1}", f"https://127.0.0.1:{live.port}"
    for session, origin in [
        ("", None),
        (team["outsider"], None),
        *((team["researcher"], origin) for origin in (other_port, other_scheme, "null")),
    ]:
        with pytest.raises(InvalidStatus, match="403"):
            listen(live, "monitor", session, origin)

    with (
        listen(live, "monitor", team["researcher"]) as monitor,
        listen(live, "monitor", team["analyst"]) as analysts,
    ):
        person = Person(live, token=enrol(live, "task", recruiter_id="watched").json()["token"])
        [(id,)] = execute(
            live, "SELECT id FROM experiments_participant WHERE recruiter_id = 'watched'"
        )
        assert hear_of(monitor, id)["recruiter_id"] == "watched"
        assert hear_of(analysts, id)["recruiter_id"] is None

        with person.tab() as tab, listen(live, f"trials/{tab.trial}", team["analyst"]) as view:
            tab.send(event(1, {"seen": "live"}), event(2, type="visibility", data={"hidden": True}))
            assert hear(view, lambda news: news["events"])[0]["patch"] == {"seen": "live"}
            hear_of(monitor, id, lambda it: it["trial"]["connection"] == "hidden")
            ask(live, team["researcher"], "POST", f"trials/{tab.trial}/extra-time", seconds=90)
            assert tab.ask({"type": "ping"})["deadline"] == tab.opened["deadline"] + 90_000
            flagged = hear_of(monitor, id, lambda it: it["flags"])
            assert [flag["name"] for flag in flagged["flags"]] == ["extra_time"]
            tab.send(event(3, type="finish"))
            assert person.step["trial"] != tab.trial
            hear(view, lambda news: news.get("standing", {}).get("closed"))
        hear(monitor, lambda news: any(jobs["done"] for jobs in news.get("jobs", [])))

        ask(live, team["superuser"], "DELETE", "team/watching-analyst")
        with pytest.raises(ConnectionClosed) as closed:
            hear(analysts, lambda news: False)
        assert closed.value.rcvd.code == 4403
        assert "now" in json.loads(monitor.recv(60))

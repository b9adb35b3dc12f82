"""The Compose file's services, running behind the real proxy."""

import json
import re
import ssl

import httpx
import psycopg
import pytest
from playwright.sync_api import expect

from tests import studies
from tests.deployment.compose import open_services
from tests.deployment.support import ADD_LOGIN, log_in
from tests.running.browsing import button, end_phase, finish
from tests.running.client import eventually
from tests.studies import study, task

CHECKED = ("postgres", "redis", "web", "worker", "beat", "proxy")
FINISHED = "SELECT 1 FROM experiments_participant WHERE status = 'finished'"
CONSENT = "| Time | Pay |\n|---|--:|\n| 5 min | 1.00 |"


def query(services, sql):
    with psycopg.connect(services.database_url) as connection:
        cursor = connection.execute(sql)
        return cursor.fetchall() if cursor.description else None


def client_for(services):
    trusted = ssl.create_default_context(cafile=services.root_certificate)
    return httpx.Client(base_url=services.url, verify=trusted, trust_env=False, timeout=60)


@pytest.fixture(scope="module")
def services(tmp_path_factory):
    with open_services(tmp_path_factory.mktemp("compose")) as services:
        assert not any(services.healthy(name) for name in ("redis", "web", "beat", "proxy"))
        for name in CHECKED[1:]:
            services.start(name)
        file = studies.write(services.folder, study("task", task(), consent=CONSENT))
        steps = [
            "from django.core.management import call_command",
            "call_command('check', deploy=True, fail_level='WARNING')",
            f"call_command('loadstudy', {str(file)!r})",
            ADD_LOGIN,
        ]
        done = services.execute("web", "studyplatform", "shell", "-c", "\n".join(steps))
        assert "no issues (0 silenced)" in done.stdout, done.stderr
        assert done.returncode == 0, done.stderr
        services.processes["web"].wait_until(lambda: services.healthy("web"))
        services.processes["proxy"].wait_until(lambda: services.healthy("proxy"))
        with client_for(services) as client:
            eventually(lambda: client.get("/healthz").json()["status"] == "ok", seconds=120)
        yield services


def test_every_health_check_passes(services):
    assert [name for name in CHECKED if not services.healthy(name)] == []


def test_https_is_kept_to(services):
    with client_for(services) as client:
        # The proxy overwrites what a client says of itself, or this would be redirected.
        page = client.get("/s/task/", headers={"X-Forwarded-Proto": "http"})
        assert page.status_code == 200
        assert page.headers["Strict-Transport-Security"].startswith("max-age=15552000")
        assert page.headers["Content-Encoding"] == "gzip"
        assert "unsafe" not in page.headers["Content-Security-Policy"]
        assert client.get("/static/site.css").headers["Cache-Control"] == "max-age=600, public"
        assert log_in(client, services.url).status_code == 302
        assert {cookie.secure for cookie in client.cookies.jar} == {True}
        assert f"{services.url}/s/task/" in client.get("/").text
    with httpx.Client(
        base_url=f"http://127.0.0.1:{services.ports['8000']}", trust_env=False
    ) as raw:
        assert raw.get("/login/").headers["Location"] == f"{services.url}/login/"
        # `simulate` comes this way.
        assert raw.post("/api/v1/studies/task/enrol", json={"consent": True}).status_code == 200


def test_taking_part_over_https_and_wss_and_then_through_failures(services, browser):
    sockets, referrers, complaints = [], set(), []
    with browser.new_context(ignore_https_errors=True) as context:
        page = context.new_page()
        page.set_viewport_size({"width": 1440, "height": 900})
        page.on("websocket", lambda socket: socket.on("framereceived", sockets.append))
        page.on("request", lambda request: referrers.add(request.headers.get("referer")))
        page.on("console", lambda line: complaints.append(line.text))
        page.goto(f"{services.url}/s/task/?PROLIFIC_PID=recruit42")
        expect(page.get_by_role("cell", name="1.00")).to_have_css("text-align", re.compile("right"))
        button(page, "I agree").click()
        button(page, "Start").click()
        token = page.url.rpartition("/")[2]
        expect(page.locator(".workspace .stage")).to_be_visible()
        finish(page)
        eventually(lambda: query(services, "SELECT 1 FROM analysis_measurement"))
        assert any(json.loads(frame)["type"] == "ack" for frame in sockets)
        assert referrers <= {None, "", f"{services.url}/"}
        assert [line for line in complaints if "Content Security Policy" in line] == []

        with client_for(services) as client:
            log_in(client, services.url)
            assert "results and exports wait" not in client.get("/").text
            stop_the_worker(services, client)
            stop_redis(services, client)
            expect(page.get_by_text("Task 2 of 2")).to_be_visible()
            button(page, "Start").click()
            end_phase(page)
            end_phase(page)
            eventually(lambda: query(services, FINISHED))
            fail_requests(services, client, token)
    for name, process in services.processes.items():
        assert not re.search(f"{token}|recruit42", process.output()), name
    assert "remote_ip" not in services.processes["proxy"].output()


def stop_the_worker(services, client):
    eventually(lambda: not query(services, "SELECT 1 FROM experiments_job WHERE state <> 'done'"))
    services.kill("worker")
    query(services, "UPDATE studyplatform_heartbeat SET at = at - interval '20 seconds'")
    health = client.get("/healthz")
    assert health.status_code == 200
    assert health.json() == {
        "status": "degraded",
        "database": "up",
        "worker": "down",
        "redis": "up",
    }
    assert "worker and beat are both running" in client.get("/").text


def stop_redis(services, client):
    services.kill("redis")
    health = client.get("/healthz")
    assert (health.status_code, health.json()["redis"]) == (200, "down")
    assert "Redis does not answer" in client.get("/").text


def fail_requests(services, client, token):
    """Have the server and then the proxy log an error about an address with a token in it."""
    address, web = f"/run/{token}?PROLIFIC_PID=recruit42", services.processes["web"]
    query(services, "ALTER TABLE experiments_participant RENAME TO gone")
    assert client.get(address).status_code == 500
    services.kill("web")
    _serving, set_up, *logged = web.output().splitlines()
    assert set_up.startswith("There is no account yet")
    lines = [json.loads(line) for line in logged]
    assert "Internal Server Error: /run/[token]" in [line["message"] for line in lines]
    assert ("run/<slug:token>", 200) in [(line.get("route"), line.get("status")) for line in lines]
    assert client.get(address).status_code == 502
    eventually(lambda: '"status":502' in services.processes["proxy"].output())

"""Health, logs and headers, without the proxy."""

import asyncio
import gzip
import json
import logging
import secrets
import sys
from datetime import timedelta

import httpx
import pytest
from django.contrib.auth.models import User
from django.db import OperationalError, connection
from django.test import AsyncClient
from django.utils import timezone

from experiments.models import Job
from experiments.tasks import sweep
from studyplatform import health
from studyplatform.logs import JsonFormatter, redact
from studyplatform.models import Heartbeat
from tests.running.client import eventually
from tests.support.requirements import CHECKOUT


def test_the_embedded_worker_is_down_when_it_neither_sweeps_nor_works(db, client, monkeypatch):
    def worker():
        return client.get("/healthz").json()["worker"]

    client.force_login(User.objects.create_superuser("researcher"))
    monkeypatch.setattr(health, "_started", float("inf"))
    assert worker() == "starting"
    monkeypatch.setattr(health, "_started", float("-inf"))
    sweep.apply(throw=True)
    assert worker() == "up"
    assert "worker is down" not in client.get("/").text

    now = timezone.now()
    Heartbeat.objects.update(at=now - timedelta(seconds=21))
    assert worker() == "down"
    assert "restart <code>studyplatform serve" in client.get("/").text
    lease = now + timedelta(minutes=5)
    Job.objects.create(args=[], state="running", run_after=now, stale_at=lease)
    assert worker() == "up"
    Job.objects.update(stale_at=now)
    assert worker() == "down"
    client.logout()
    assert "worker is down" not in client.get("/login/").text


def test_healthz_fails_without_the_database(db, client):
    def refuse(*query):
        raise OperationalError

    with connection.execute_wrapper(refuse):
        answer = client.get("/healthz")
    assert (answer.status_code, answer.json()["database"]) == (503, "down")


def test_only_a_listed_proxy_may_call_a_request_secure(site):
    site.env |= {"STUDYPLATFORM_URL": "https://localhost", "FORWARDED_ALLOW_IPS": "::1"}
    with httpx.Client(base_url=site.serve(), trust_env=False) as client:
        answer = client.get("/login/", headers={"X-Forwarded-Proto": "https"})
        assert (answer.status_code, answer.headers["Location"]) == (301, "https://localhost/login/")
        well = {"status": "ok", "database": "up", "worker": "up", "redis": "unused"}
        eventually(lambda: client.get("/healthz").json() == well)


def test_scripts_are_compressed_for_those_who_ask_and_then_revalidated():
    async def fetch(**headers):
        return await AsyncClient().get("/static/runtime/dom.js", headers=headers)

    source = (CHECKOUT / "experiments/static/runtime/dom.js").read_bytes()
    packed = asyncio.run(fetch(accept_encoding="gzip, br"))
    assert gzip.decompress(packed.content) == source
    assert int(packed["Content-Length"]) == len(packed.content) < len(source)
    assert "javascript" in packed["Content-Type"]
    assert packed["Vary"] == "Accept-Encoding"
    again = asyncio.run(fetch(accept_encoding="gzip", if_none_match=packed["ETag"]))
    assert again.status_code == 304
    assert "Content-Encoding" not in asyncio.run(fetch())


@pytest.mark.parametrize(
    ("text", "logged"),
    [
        ("GET /ws/v1/run/abc-_1/message", "GET /ws/v1/run/[token]/message"),
        ("next=%2Frun%2Fabc", "next=%2Frun%2F[token]"),
        ("'/s/a/?PROLIFIC_PID=5f&x=1' failed", "'/s/a/?[query]' failed"),
        ("redis://:p@ss@redis:6379/0", "redis://:[password]@redis:6379/0"),
        (
            "DETAIL:  Key (a, b)=(1, x7) already exists.",
            "DETAIL:  Key (a, b)=([values]) already exists.",
        ),
        ("from 203.0.113.9:4711, [2001:db8::1].", "from [address]:4711, [[address]]."),
        ("from 203.0.113.9.", "from [address]."),
        ("at 12:30:45 on 127.0.0.1, release 5.2.20. Why? a=b", None),
        ("violates one_participant_per_recruiter_id", None),
    ],
)
def test_what_logs_leave_out(text, logged):
    assert redact(text) == (logged or text)


def test_a_traceback_is_one_line_of_json_without_the_token():
    token = "A" + secrets.token_urlsafe(24)[1:]
    try:
        raise KeyError(token)
    except KeyError:
        record = logging.makeLogRecord({"msg": "two\nlines", "exc_info": sys.exc_info()})
    line = JsonFormatter().format(record)
    assert "\n" not in line
    assert json.loads(line)["traceback"].endswith("KeyError: '[token]'")


def test_a_remembered_script_is_the_answer_to_that_very_request(site):
    source = (CHECKOUT / "experiments/static/runtime/dom.js").read_bytes()
    with httpx.Client(base_url=site.serve(), trust_env=False) as client:
        tag = client.head("/static/runtime/dom.js").headers["ETag"]
        for headers, expected in 2 * [
            ({}, (200, "gzip", source)),
            ({"Accept-Encoding": "identity"}, (200, None, source)),
            ({"If-None-Match": tag}, (304, None, b"")),
            ({"If-None-Match": '"older"'}, (200, "gzip", source)),
            ({"Range": "bytes=0-2"}, (206, None, source[:3])),
        ]:
            answer = client.get("/static/runtime/dom.js", headers=headers)
            encoding = answer.headers.get("Content-Encoding")
            assert (answer.status_code, encoding, answer.content) == expected
            assert answer.headers["X-Content-Type-Options"] == "nosniff"

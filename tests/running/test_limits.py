import json
from concurrent.futures import ThreadPoolExecutor
from io import StringIO
from types import SimpleNamespace

from django.core.management import call_command

from experiments import limits
from experiments.participation import api
from tests.running.client import Person, enrol, event, http, stored
from tests.studies import PAGE, study, write
from tests.support.database import execute

MEGABYTE = 2**20


def test_s2_a_trial_of_ten_megabytes_completes(live):
    person = Person(live, "task")
    with person.tab() as tab:
        for start in range(1, 10_000, 500):
            batch = [event(n, {f"k{n}": "x" * 1050}, t=1) for n in range(start, start + 500)]
            assert tab.send(*batch)["seq"] == start + 499
    with person.tab(stream=1) as again:
        assert len(again.opened["state"]) == 10_000
    assert person.next(stream=1, seq=10_000)["step"]["id"] == "main.1.2"
    total = f"SELECT SUM(LENGTH(patch)) FROM experiments_event WHERE trial_id = {tab.trial}"
    assert execute(live, total)[0][0] > 10 * MEGABYTE


def test_s21_a_lab_of_two_hundred_shares_one_address(full):
    with ThreadPoolExecutor(8) as threads:
        tokens = set(threads.map(lambda _: enrol(full, "plain").json()["token"], range(200)))
    assert len(tokens) == 200


def test_past_the_limit_an_address_is_refused_and_another_is_not(client, db, monkeypatch, tmp_path):
    call_command("loadstudy", write(tmp_path, study("busy", PAGE, corpora={})), stdout=StringIO())
    monkeypatch.setattr(api, "_enrolments", limits.Allowance(2, 1e-6))
    replies = [
        client.post(
            "/api/v1/studies/busy/enrol", {"consent": True}, "application/json", REMOTE_ADDR=address
        )
        for address in ("192.0.2.1", "192.0.2.1", "192.0.2.1", "192.0.2.2")
    ]
    assert [reply.status_code for reply in replies] == [200, 200, 429, 200]
    assert "from your network" in replies[2].json()["message"]


def test_an_allowance_refills_up_to_its_burst(monkeypatch):
    times = iter([0, 0, 1, 100, 100])
    monkeypatch.setattr(limits, "time", SimpleNamespace(monotonic=lambda: next(times)))
    allowance = limits.Allowance(burst=10, per_second=2)
    assert [allowance.spend("a", cost) for cost in (9, 3, 3, 10, 1)] == [0, 1, 0, 0, 0.5]


def test_a_flood_is_told_to_wait_and_others_go_on(embedded):
    with Person(embedded, "task").tab() as flood, Person(embedded, "task").tab() as calm:
        # The same events again and again cost the database nothing, but count.
        message = json.dumps({"type": "events", "events": [event(n) for n in range(1, 5001)]})
        refusal = next(r for _ in range(500) if (r := flood.ask(message))["type"] == "error")
        assert refusal["error"] == "too_fast"
        assert 0 < refusal["retry_after"] < 3
        assert calm.send(event(1))["seq"] == 1


def test_the_state_has_a_limit_and_can_shrink_again(embedded):
    big = "x" * (3 * MEGABYTE)
    with Person(embedded, "task").tab() as tab:
        for seq in range(1, 11):
            assert tab.send(event(seq, {f"k{seq}": big}))["seq"] == seq
        refusal = tab.send(event(11, {"k11": big}))
        assert (refusal["error"], refusal["seq"]) == ("bad_event", 11)
        assert "32 MB" in refusal["message"]
        assert tab.send(event(11, dict.fromkeys(f"k{n}" for n in range(1, 11))))["seq"] == 11
        assert tab.send(event(12, {"k": big * 2}))["error"] == "too_large"
    assert len(stored(embedded, tab.trial)) == 11


def test_a_huge_request_is_refused_however_it_is_sent(embedded):
    url = f"{embedded.url}/api/v1/studies/plain/enrol"
    for content in (b" " * (17 * MEGABYTE), iter([b" " * MEGABYTE] * 17)):
        reply = http.post(url, content=content)
        assert (reply.status_code, reply.json()["error"]) == (413, "too_large")

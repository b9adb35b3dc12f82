import json
import time
from concurrent.futures import ThreadPoolExecutor

import pytest
from websockets.exceptions import InvalidStatus
from websockets.sync.client import connect

from tests.running.client import Person, event, eventually, stored, trial_row
from tests.support.database import execute


def flags(site, trial):
    return set(json.loads(trial_row(site, trial, "CAST(flags AS TEXT)")[0]))


def test_s11_a_reload_resumes_with_the_same_state_and_deadline(live):
    person = Person(live, "task")
    with person.tab() as first:
        assert (first.stream, first.opened["seq"], first.opened["state"]) == (1, 0, {})
        reply = first.send(
            event(1, {"a": {"x": 1, "y": 2}}), event(2, {"a": {"y": None}, "b": [1]})
        )
        assert reply == {"type": "ack", "seq": 2}
    with person.tab() as second:
        assert (second.stream, second.opened["seq"]) == (2, 0)
        assert second.opened["state"] == {"a": {"x": 1}, "b": [1]}
        assert second.opened["deadline"] == first.opened["deadline"] == 900_000
        assert second.opened["now"] > first.opened["now"]


def test_events_that_are_sent_again_are_stored_once(live):
    person = Person(live, "task")
    with person.tab() as tab:
        tab.send(event(1), event(2))
    with person.tab(stream=1) as tab:
        assert (tab.stream, tab.opened["seq"]) == (1, 2)
        assert tab.send(event(1))["seq"] == 2
        assert tab.send(event(2), event(3))["seq"] == 3
        gap = tab.send(event(5))
        assert (gap["error"], gap["seq"]) == ("gap", 3)
    assert stored(live, tab.trial) == [(1, seq, True) for seq in (1, 2, 3)]


def test_many_sockets_with_two_on_each_stream_lose_and_double_nothing(live):
    persons = [Person(live, "task") for _ in range(8)]
    tabs = [person.tab() for person in persons]
    twins = [person.tab(stream=1) for person in persons]

    def write(tab):
        with tab:
            for start in range(1, 200, 10):
                batch = [event(seq, data={"of": tab.trial}) for seq in range(start, start + 10)]
                assert tab.send(*batch)["seq"] >= start + 9

    with ThreadPoolExecutor(16) as threads:
        list(threads.map(write, tabs + twins))
    for tab in tabs:
        expected = [(seq, f'{{"of":{tab.trial}}}') for seq in range(1, 201)]
        assert stored(live, tab.trial, "seq, data") == expected


def test_s12_a_second_tab_takes_over_and_a_reconnect_does_not(live):
    person = Person(live, "task")
    with person.tab() as old, person.tab() as new:
        assert old.send(event(1)) == {"type": "ack", "seq": 1, "superseded": True}
        assert flags(live, old.trial) == set()
        with person.tab(stream=1) as back:
            assert back.opened["superseded"] is True
            back.send(event(2, {"from": "old"}))
        assert new.send(event(1, {"by": "new"})) == {"type": "ack", "seq": 1}
    assert person.post(step="main.1.1", stream=1, seq=2).json()["error"] == "superseded"
    assert stored(live, old.trial) == [(1, 1, False), (1, 2, False), (2, 1, True)]
    assert flags(live, old.trial) == {"replaced_tab"}
    with person.tab() as third:
        assert third.opened["state"] == {"by": "new"}


def test_late_events_count_within_the_grace_period_and_run_the_jobs_again(live):
    person = Person(live, "short")
    with person.tab() as tab:
        eventually(lambda: person.step["id"] == "main.1.2")
        done = f"SELECT 1 FROM experiments_job WHERE state = 'done' AND args = '[{tab.trial}]'"
        if live.stack == "embedded":
            done = done.replace("args", "json(args)")
        eventually(lambda: execute(live, done))
        with person.tab(tab.trial) as reloaded:
            assert reloaded.opened["closed"] is True
        finish = event(2, t=1700, type="finish")
        tab.send(event(1, {"in": "time"}, t=1500), finish, event(3, {"too": "late"}, t=2001))
    assert stored(live, tab.trial) == [(1, 1, True), (1, 2, True), (1, 3, False)]
    assert flags(live, tab.trial) == {"late_events", "uncounted_events"}
    assert trial_row(live, tab.trial, "finish_t, timed_out") == (1700, False)
    eventually(lambda: len(execute(live, done)) == 2)


def test_events_after_the_grace_period_are_stored_but_do_not_count(live):
    with Person(live, "strict").tab() as tab:
        time.sleep(3.1)
        assert tab.send(event(1, {"a": 1}))["seq"] == 1
    assert stored(live, tab.trial) == [(1, 1, False)]
    assert flags(live, tab.trial) == {"uncounted_events"}


def test_a_logged_finish_closes_the_trial_though_the_page_never_asked(live):
    person = Person(live, "task")
    with person.tab() as tab:
        tab.send(event(1, t=3, type="finish"))
    assert person.step["id"] == "main.1.2"
    assert trial_row(live, tab.trial, "finish_t, timed_out") == (3, False)


def test_an_open_that_arrives_twice_does_not_replace_its_own_page(live):
    person = Person(live, "task")
    opening = {"type": "open", "trial": person.step["trial"], "stream": None}
    replies = [person.post("message", **opening, page=page).json() for page in "aab"]
    assert [(r["stream"], r["superseded"]) for r in replies] == [(1, False), (1, False), (2, False)]


def test_what_postgresql_refuses_is_cleaned_and_marked(live):
    with Person(live, "task").tab() as tab:
        tab.send(event(1, {"k\0": "a\0b"}, type="t\0"))
        tab.send(event(2, data=["\ud83d", "😀"]), event(3, data={"z": 1, "a": "\\u0000 שלום"}))
        tab.send(event(4, data=[float("nan"), float("inf"), 10**400]))
    assert stored(live, tab.trial, "type, data, patch, altered") == [
        ("t\ufffd", "{}", '{"k\ufffd":"a\ufffdb"}', True),
        ("test", '["\ufffd","😀"]', "", True),
        ("test", '{"z":1,"a":"\\\\u0000 שלום"}', "", False),
        ("test", "[null,null,null]", "", True),
    ]


def events(*given):
    return {"type": "events", "events": given}


MALFORMED = [
    ("{", "not JSON"),
    ("[" * 100_000, "not JSON"),
    (b"{}", "text frame"),
    ("[]", "JSON object"),
    ({"type": ["events"]}, "`type`"),
    ({"type": "events", "events": {}}, "list of objects"),
    (events(event(1), event(3)), "follows 1"),
    (events(event(True)), "`seq`"),
    (events(event(2**31)), "`seq`"),
    (events(event(1, t=-1)), "`t`"),
    (events(event(1, t=float("nan"))), "`t`"),
    (events(event(1, type="x" * 101)), "`type`"),
    (events(event(1, [1])), "`patch`"),
    (events(event(1, data=json.loads("[" * 40 + "]" * 40))), "nested"),
    (events(*map(event, range(1, 5002))), "5000 events"),
    ({"type": "call", "id": 1, "name": "plaec", "args": {}}, "Did you mean 'place'?"),
    ({"type": "call", "id": 2, "name": "place", "args": {"shown": "\ud800"}}, "shown"),
]


def test_a_malformed_message_gets_an_error_and_harms_nobody(live):
    with Person(live, "task").tab() as bad, Person(live, "task").tab() as good:
        for seq, (message, cause) in enumerate(MALFORMED, 1):
            good.socket.send(json.dumps(events(event(seq))))
            reply = bad.ask(message)
            assert reply["type"] == "error"
            assert cause in reply["message"]
            assert json.loads(good.socket.recv(60)) == {"type": "ack", "seq": seq}
        assert stored(live, bad.trial) == []
        assert bad.send(event(1))["seq"] == 1


def test_a_token_opens_only_its_own_trials(embedded):
    mine, theirs = Person(embedded, "task"), Person(embedded, "task")
    with mine.tab(theirs.step["trial"]) as tab:
        assert tab.opened["error"] == "unknown_trial"
        assert tab.send(event(1))["error"] == "not_open"
    assert theirs.step["started"] is False
    with mine.tab(stream=7) as tab:
        assert tab.opened["error"] == "unknown_stream"


def test_a_socket_needs_a_token_and_our_own_origin(embedded):
    person = Person(embedded, "task")
    for url, origin in [
        (person.socket_url + "x", None),
        (person.socket_url, "https://elsewhere.example"),
        (person.socket_url, "http://127.0.0.1:1"),
    ]:
        with pytest.raises(InvalidStatus, match="403"), connect(url, origin=origin, proxy=None):
            pass
    with connect(person.socket_url, origin=embedded.url, proxy=None) as socket:
        socket.send("{}")
        assert json.loads(socket.recv(60))["error"] == "invalid"


def test_http_carries_the_same_messages(live):
    person = Person(live, "task")
    trial = person.step["trial"]
    assert person.post("message", type="open", trial=trial, stream=None).json()["stream"] == 1
    sent = person.post("message", trial=trial, stream=1, **events(event(1, {"a": 1})))
    assert sent.json() == {"type": "ack", "seq": 1}
    with person.tab(stream=1) as tab:
        assert (tab.opened["seq"], tab.opened["state"]) == (1, {"a": 1})

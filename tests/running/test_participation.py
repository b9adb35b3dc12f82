import time
from collections import Counter
from concurrent.futures import ThreadPoolExecutor

from tests.running.client import Person, enrol, event, eventually, http, trial_row
from tests.support.database import execute

ANSWERS = {"easy": "first", "fun": "same"}


def people(site, slug, column="p.id"):
    join = "experiments_participant p JOIN experiments_study s ON s.id = p.study_id"
    return [row[0] for row in execute(site, f"SELECT {column} FROM {join} WHERE s.slug = '{slug}'")]


def at_once(count, act):
    with ThreadPoolExecutor(count) as threads:
        return list(threads.map(lambda _: act(), range(count)))


def answers_of(person):
    join = "experiments_response r JOIN experiments_participant p ON p.id = r.participant_id"
    query = f"SELECT question, answer FROM {join} WHERE token = '{person.token}' ORDER BY question"
    return execute(person.site, query)


def test_s4_a_step_cannot_be_skipped(live):
    person = Person(live, "plain")
    for step in ("main.2.1", "main.3", "end", "nowhere"):
        refusal = person.post(step=step, answers=ANSWERS)
        assert (refusal.status_code, refusal.json()["error"]) == (409, "wrong_step")
    assert person.next()["step"]["id"] == "main.2.1"
    assert person.post(step="main.2.1").json()["error"] == "not_started"
    assert person.step["id"] == "main.2.1"


def test_s9_a_crowd_fills_the_sequences_equally(live):
    replies = at_once(44, lambda: enrol(live, "crowd"))
    assert Counter(reply.json().get("error") for reply in replies) == {None: 40, "full": 4}
    assert Counter(people(live, "crowd", "sequence")) == {1: 10, 2: 10, 3: 10, 4: 10}


def test_s9_one_recruiter_id_makes_one_participant_and_resumes_nobody(live):
    replies = at_once(10, lambda: enrol(live, "plain", recruiter_id="R-9").json())
    assert Counter(reply.get("error") for reply in replies) == {None: 1, "already_enrolled": 9}
    assert people(live, "plain", "recruiter_id").count("R-9") == 1


def test_a_retry_key_gets_the_lost_reply_again(live):
    replies = at_once(5, lambda: enrol(live, "plain", recruiter_id="R-1", retry_key="secret"))
    assert len({reply.json()["token"] for reply in replies}) == 1


def test_s10_fetching_the_link_takes_no_slot(live):
    before = people(live, "plain")
    for method in ("GET", "HEAD"):
        page = http.request(method, f"{live.url}/s/plain/")
        assert (page.status_code, dict(page.cookies)) == (200, {})
        assert http.request(method, f"{live.url}/api/v1/studies/plain/enrol").status_code == 405
    assert enrol(live, "plain", consent=False).json()["error"] == "no_consent"
    assert people(live, "plain") == before


def test_s11_repeats_change_nothing_and_answers_are_stored_as_levels(live):
    person = Person(live, "plain")
    replies = at_once(4, lambda: person.post(step="main.1").json())
    assert {reply["step"]["id"] for reply in replies} == {"main.2.1"}
    first = person.step["config"]["space"]
    person.do_task()
    person.do_task()
    at_once(4, lambda: person.post(step="main.3", answers=ANSWERS).raise_for_status())
    again = person.post(step="main.3", answers={"easy": "second", "fun": "second"}).json()
    assert answers_of(person) == [("easy", first), ("fun", "same")]
    assert again["status"] == "finished"
    assert again["step"]["code"] == person.step["code"]


def test_wrong_answers_are_named_and_none_is_stored(embedded):
    person = Person(embedded, "task")
    person.do_task()
    person.do_task()
    refusal = person.post(step="main.2", answers={"easy": "frist"})
    assert refusal.status_code == 422
    assert "'fun' has no answer" in refusal.json()["message"]
    assert "Did you mean 'first'?" in refusal.json()["message"]
    assert answers_of(person) == []


def test_s3_a_task_is_not_left_before_its_last_event_is_committed(live):
    person = Person(live, "task")
    with person.tab() as tab:
        tab.send(event(1))
        assert person.post(step="main.1.1", stream=1, seq=2).json()["error"] == "uncommitted"
        assert person.step["id"] == "main.1.1"
        tab.send(event(2, t=20))
    assert person.next(stream=1, seq=2)["step"]["id"] == "main.1.2"
    assert trial_row(live, tab.trial, "finish_t, timed_out") == (20, False)


def test_s15_a_real_participant_cannot_outrun_the_servers_clock(live):
    person, began = Person(live, "task"), time.monotonic()
    with person.tab() as tab:
        tab.send(event(1, t=800_000, type="finish"))
    person.post(step="main.1.1", stream=1, seq=1).raise_for_status()
    assert 0 < trial_row(live, tab.trial, "finish_t")[0] <= (time.monotonic() - began) * 1000


def test_s15_the_sweep_closes_a_trial_that_nobody_asks_about(live):
    with Person(live, "short").tab() as tab:
        eventually(lambda: trial_row(live, tab.trial, "closed_at")[0])
    assert trial_row(live, tab.trial, "finish_t, timed_out") == (2000, True)


def test_s17_the_next_request_advances_with_no_worker(full):
    full.stop_worker(kill=True)
    try:
        person = Person(full, "short")
        with person.tab() as tab:
            time.sleep(2.1)
        assert trial_row(full, tab.trial, "closed_at") == (None,)
        assert person.step["id"] == "main.1.2"
    finally:
        full.start_worker()
    job = f"SELECT worker FROM experiments_job WHERE state = 'done' AND args = '[{tab.trial}]'"
    assert eventually(lambda: execute(full, job))[0][0].startswith("celery:")


def test_ending_a_phase_early_keeps_the_length_of_the_next(live):
    person = Person(live, "task")
    with person.tab() as tab:
        assert [phase["ends"] for phase in tab.opened["phases"]] == [600_000, 900_000]
        clock = person.post("phase", step="main.1.1", phase="collect").json()
        assert clock["deadline"] == clock["phases"][0]["ends"] + 300_000 < 400_000
        repeat = person.post("phase", step="main.1.1", phase="collect").json()
        assert repeat["deadline"] == tab.ask({"type": "ping"})["deadline"] == clock["deadline"]


def test_the_wait_between_sessions_holds_for_real_participants(live):
    person = Person(live, "wait")
    waiting = person.next()
    assert (waiting["status"], waiting["step"]["kind"]) == ("waiting", "wait")
    assert 2 * 86_400 - 60 < waiting["step"]["seconds_left"] <= 2 * 86_400
    assert person.post(step="later.wait").json()["error"] == "too_early"
    assert person.post(step="later.1").json()["error"] == "wrong_step"


def test_an_outsider_cannot_make_simulated_participants(embedded):
    url = f"{embedded.url}/api/v1/studies/plain/enrol"
    assert (
        http.post(url, json={"consent": True}, headers={"Simulation-Pass": "x"}).status_code == 403
    )
    enrol(embedded, "plain", simulated=True, cohort="simulated")
    assert set(people(embedded, "plain", "cohort")) == {"real"}


def test_bad_requests_get_a_cause(embedded):
    assert enrol(embedded, "absent").json()["error"] == "unknown_study"
    assert http.get(f"{embedded.url}/api/v1/run/guess").json()["error"] == "unknown_token"
    assert "consent" in enrol(embedded, "plain", consent="yes").json()["message"]
    broken = http.post(f"{embedded.url}/api/v1/studies/plain/enrol", content=b"{")
    assert (broken.status_code, broken.json()["error"]) == (400, "invalid")

"""What the monitor says, and what may be done from it."""

from datetime import timedelta

import pytest
from celery import current_app
from django.db import connection
from django.http import QueryDict
from django.test.utils import CaptureQueriesContext
from django.utils import timezone

from analysis.monitor.jobs import _kinds
from analysis.monitor.overview import MonitorFeed
from experiments.access import Role
from experiments.models import AuditEntry, Cohort, Job, Participant
from experiments.participation.enrolment import enrol
from experiments.participation.leaving import withdraw
from tests.analysis.support import PEOPLE, load, run_jobs, take_part
from tests.watching.support import Page, get, member, pass_time, post


def test_it_counts_who_is_where_in_one_version_and_cohort(study, researcher):
    done, working = take_part(study, PEOPLE[0]), take_part(study, PEOPLE[1], steps=2)
    idle, gone = enrol(study, Cohort.REAL), enrol(study, Cohort.REAL)
    Page(working.trials.get(closed_at=None))
    withdraw(gone.pk)
    past = timezone.now() - timedelta(seconds=1)
    Participant.objects.filter(pk=idle.pk).update(slot_expires_at=past)
    enrol(study, Cohort.SIMULATED)
    enrol(load(grace="2m"), Cohort.REAL)

    seen = get(researcher, "monitor?version=1")
    titles = {step["id"]: step["title"] for step in seen["steps"]}
    assert [(it["label"], it["status"], titles[it["step"]]) for it in seen["participants"]] == [
        ("P001", "finished", "End"),
        ("P002", "active", "Task: compose, 2 of 2"),
        ("P003", "active", "Task: warm-up"),
        ("P004", "withdrawn", "Task: warm-up"),
    ]
    for kind, person in {"finished": done, "under_way": working, "idle": idle, "out": gone}.items():
        counts = {row["sequence"]: row[kind] for row in seen["balance"] if row[kind]}
        assert counts == {person.sequence: 1}
    assert [row["wanted"] for row in seen["balance"]] == [2, 2]
    newest = get(researcher, "monitor")
    assert ([it["label"] for it in newest["participants"]], newest["elsewhere"]) == (["P005"], 1)
    simulated = get(researcher, "monitor?cohort=simulated")["participants"]
    assert [it["label"] for it in simulated] == ["simulated-001"]
    for query in ("version=3", "version=0", "cohort=preview"):
        assert researcher.get(f"/api/v1/studies/small/monitor?{query}").status_code == 404


def test_the_connection_follows_what_the_page_last_logged(trial, analyst):
    def connection():
        return get(analyst, "monitor")["participants"][0]["trial"]["connection"]

    assert connection() is None
    page = Page(trial)
    assert connection() == "connected"
    pass_time(trial, 20)
    assert connection() == "silent"
    page.log("visibility", 20_000, {"hidden": True})
    page.log("place", 20_001, {"by": "system"})
    pass_time(trial, 40)
    assert connection() == "hidden"
    pass_time(trial, 40)
    assert connection() == "silent"
    Page(trial).log("alive", 100_000, ["not", "an", "object"])
    assert connection() == "connected"


def test_flags_come_with_their_reasons_from_participant_runtime_and_product(trial, analyst):
    Participant.objects.update(flags={"pasted": "An answer was pasted."})
    old, new = Page(trial), Page(trial)
    old.log("note", 5, patch={"lost": True})
    pass_time(trial, 30 * 60)
    new.complete()
    run_jobs()
    flags = get(analyst, "monitor")["participants"][0]["flags"]
    assert [(flag["name"], flag["trial"]) for flag in flags] == [
        ("pasted", None),
        ("replaced_tab", trial.pk),
        ("fell_behind", trial.pk),
    ]
    assert flags[2]["reason"] == "The stream showed 0 clippings of the 3 that were due."


def test_it_shows_this_studys_jobs_only(study, researcher, analyst):
    take_part(load(slug="other"), PEOPLE[0])
    assert get(researcher, "monitor")["jobs"] == []
    take_part(study, PEOPLE[0])
    last = Job.objects.filter(task__endswith="measure_trial").latest("pk")
    Job.objects.filter(pk=last.pk).update(state="failed", error="Traceback\nOSError: full\n")
    jobs = get(researcher, "monitor")["jobs"]
    assert [(it["title"], it["queued"], it["failed"], it["errors"]) for it in jobs] == [
        ("Measuring trials", 1, 1, ["OSError: full"]),
        ("Statistics", 1, 0, []),
    ]
    assert get(analyst, "monitor")["jobs"][0]["errors"] == []


def test_every_kind_of_job_that_it_looks_for_exists(study):
    current_app.loader.import_default_modules()
    assert _kinds(study).keys() <= current_app.tasks.keys()


def test_a_participants_page_has_their_trials_and_answers(study, analyst):
    person = take_part(study, PEOPLE[0])
    run_jobs()
    dossier = get(analyst, f"participants/{person.pk}")
    fluency = {it["levels"].get("space"): it["measures"].get("fluency") for it in dossier["trials"]}
    assert fluency == {None: None, "integrated": 3, "separated": 2}
    assert [(it["question"], it["answer"]) for it in dossier["answers"]] == [("fun", "integrated")]
    stranger = member(load(slug="other"), Role.OWNER)
    for path in (f"participants/{person.pk}", f"trials/{dossier['trials'][0]['id']}/events"):
        assert stranger.get(f"/api/v1/studies/other/{path}").status_code == 404


def test_analysts_get_no_recruiter_id_and_nobody_gets_a_token(study, researcher, analyst):
    person = enrol(study, Cohort.REAL, "prolific-123")
    for path in ("monitor", f"participants/{person.pk}"):
        for address in (f"/api/v1/studies/small/{path}", f"/studies/small/{path}/"):
            assert "prolific-123" not in analyst.get(address).text
            assert person.token not in researcher.get(address).text
        assert "prolific-123" in str(get(researcher, path))


@pytest.mark.parametrize("reason", ["", " \n", "\0", "\ud800", "x" * 1001, None])
def test_an_exclusion_needs_a_reason_that_can_be_stored(trial, researcher, reason):
    path = f"participants/{trial.participant_id}/exclude"
    assert post(researcher, path, reason=reason).status_code == 422
    assert not Participant.objects.exclude(exclusion="").exists()
    assert not AuditEntry.objects.exists()


def test_excluding_frees_the_slot_and_readmitting_takes_it_back(trial, researcher):
    path, slots = (
        f"participants/{trial.participant_id}",
        Participant.objects.filter(holds_slot=True),
    )
    assert post(researcher, f"{path}/readmit").status_code == 422
    assert post(researcher, f"{path}/exclude", reason="Was ill").json()["exclusion"] == "Was ill"
    assert not slots.exists()
    person = post(researcher, f"{path}/readmit").json()
    assert (person["exclusion"], person["flags"][0]["name"]) == ("", "readmitted")
    assert slots.count() == 1
    assert list(AuditEntry.objects.order_by("pk").values_list("action", "detail")) == [
        ("excluded a participant", "P001"),
        ("readmitted a participant", "P001"),
    ]


def test_the_feed_sends_only_what_changed(study):
    first, _ = enrol(study, Cohort.REAL, "one"), enrol(study, Cohort.REAL)
    feed = MonitorFeed(QueryDict())
    assert len(feed.look(study, True)["participants"]) == 2
    assert {name for name, part in feed.look(study, True).items() if part} == {"now"}
    Page(first.trials.get())
    assert [person.label for person in feed.look(study, True)["participants"]] == ["P001"]
    assert [person.recruiter_id for person in feed.look(study, False)["participants"]] == [
        None,
        None,
    ]


def test_queries_do_not_grow_with_participants(db):
    study = load(participants=40)
    client = member(study, Role.RESEARCHER)

    def queries_after(pairs):
        for _ in range(pairs):
            done = take_part(study, PEOPLE[0])
            done.trials.update(flags={"late_events": "Some came late."})
            Page(take_part(study, PEOPLE[1], steps=1).trials.get(closed_at=None)).log("alive", 1)
        person, trial = f"participants/{done.pk}", f"trials/{done.trials.last().pk}"
        pages = [f"/studies/small/{path}/" for path in ("monitor", person, f"{trial}/replay")]
        calls = [f"/api/v1/studies/small/{path}" for path in ("monitor", person, f"{trial}/events")]
        with CaptureQueriesContext(connection) as queries:
            assert {client.get(path).status_code for path in pages + calls} == {200}
            MonitorFeed(QueryDict()).look(study, True)
        return len(queries)

    assert queries_after(1) == queries_after(4)

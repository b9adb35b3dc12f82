"""Extra time, by the clock. The task collects for 18 minutes and composes for 10."""

import pytest
from django.core.management import call_command

from experiments.eventlog.reading import state_of
from experiments.models import AuditEntry
from experiments.participation.deadlines import close_overdue
from experiments.participation.refusal import RefusedError
from tests.studies import read_table
from tests.watching.support import Page, pass_time, post

MINUTE = 60_000


@pytest.fixture
def page(trial):
    return Page(trial)


@pytest.fixture
def give(researcher, trial):
    def give(seconds):
        response = post(researcher, f"trials/{trial.pk}/extra-time", seconds=seconds)
        trial.refresh_from_db()
        return response

    return give


def minutes(trial):
    return [phase["ends"] / MINUTE for phase in trial.phases]


def test_it_lengthens_the_running_phase_and_is_flagged_audited_and_exported(
    page, trial, give, tmp_path
):
    assert minutes(trial) == [18, 28]
    lapses = trial.participant.slot_expires_at
    assert give(120).json()["trial"]["extra_seconds"] == 120
    assert minutes(trial) == [20, 30]
    pass_time(trial, 21 * 60)
    give(60)
    assert minutes(trial) == [20, 31]
    assert (trial.deadline - trial.started_at).total_seconds() == 31 * 60
    assert (
        trial.flags["extra_time"] == "Was given 120 s more for collect and 60 s more for compose."
    )
    assert trial.participant.slot_expires_at != lapses

    pass_time(trial, 8 * 60)
    close_overdue()
    page.log("finish", 29 * MINUTE, {"timed_out": False})
    page.complete()
    call_command("export", "small", tmp_path, "--tables-only")
    [row] = read_table(tmp_path, "trials")
    assert [float(row["seconds"]), float(row["extra_seconds"])] == [29 * 60, 180]
    assert row["timed_out"].lower() == "false"
    assert "extra_time" in row["flags"].split(";")
    assert list(AuditEntry.objects.order_by("pk").values_list("actor", "action", "detail")) == [
        ("researcher-of-small", "gave extra time", "P001, 120 s"),
        ("researcher-of-small", "gave extra time", "P001, 60 s"),
    ]


def test_the_grace_period_follows_the_new_deadline(page, trial, give):
    give(300)
    pass_time(trial, 33 * 60 + 30)
    close_overdue()
    page.log("note", 32 * MINUTE, patch={"in_time": True})
    pass_time(trial, 60)
    page.log("note", 32.5 * MINUTE, patch={"too_late": True})
    assert state_of(trial.pk) == {"in_time": True}
    assert (trial.seconds, trial.timed_out) == (33 * 60, True)
    # An apparatus tells a time-out by its planned lengths.
    assert trial.phase_seconds == {"collect": 18 * 60, "compose": 10 * 60}


def test_a_page_that_timed_out_before_it_heard_goes_on(page, trial, give):
    pass_time(trial, 28 * 60 - 2)
    give(300)
    pass_time(trial, 5)
    page.log("finish", 28 * MINUTE, {"timed_out": True})
    with pytest.raises(RefusedError) as refused:
        page.complete()
    assert refused.value.code == "extra_time"

    again = Page(trial)
    pass_time(trial, 120)
    again.log("finish", 30 * MINUTE, {"timed_out": False}, {"more": "work"})
    again.complete()
    assert (trial.seconds, trial.timed_out, trial.extra_seconds) == (30 * 60, False, 300)
    assert state_of(trial.pk) == {"more": "work"}


@pytest.mark.parametrize("arrives", ["before the server closes it", "after"])
def test_time_that_the_page_never_heard_of_is_taken_back(page, trial, give, arrives):
    give(60)
    pass_time(trial, 25 * 60)
    give(300)
    if arrives == "after":
        pass_time(trial, 9 * 60 + 10)
        close_overdue()
    page.log("finish", 29 * MINUTE, {"timed_out": True})
    if arrives != "after":
        pass_time(trial, 9 * 60 + 10)
        close_overdue()
    page.complete()
    assert (trial.seconds, trial.timed_out, trial.extra_seconds) == (29 * 60, True, 60)
    assert minutes(trial) == [19, 29]
    assert trial.flags["extra_time"] == "Was given 60 s more for collect."


def test_a_refused_request_changes_nothing(trial, give, analyst):
    assert give(60).json()["error"] == "not_started"
    Page(trial)
    for seconds in (0, -5, 1.5, "60", True, None, 10**9):
        assert give(seconds).status_code == 422
    assert post(analyst, f"trials/{trial.pk}/extra-time", seconds=60).status_code == 403
    pass_time(trial, 28 * 60)
    assert give(60).json()["error"] == "too_late"
    assert (minutes(trial), trial.flags, AuditEntry.objects.count()) == ([18, 28], {}, 0)

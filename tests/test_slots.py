"""Who holds a slot, as people drop out, come back, are excluded and withdraw."""

from collections import Counter
from datetime import timedelta
from io import StringIO

import pytest
from django.core.management import CommandError, call_command
from django.utils import timezone

from experiments.models import Cohort, Participant, Study
from experiments.participation import leaving, progress
from experiments.participation.enrolment import enrol
from experiments.participation.refusal import RefusedError
from tests.studies import PAGE, study, write

SESSIONS = [
    {"name": "first", "steps": [PAGE]},
    {"name": "second", "opens_after": "2d", "steps": [PAGE]},
]


@pytest.fixture
def join(db, tmp_path):
    definition = study("slots", sessions=SESSIONS, participants=8, slot_timeout="1h", corpora={})
    call_command("loadstudy", write(tmp_path, definition), stdout=StringIO())
    return lambda: enrol(Study.objects.get(), Cohort.REAL)


@pytest.fixture
def let_pass(monkeypatch):
    def move(**span):
        then = timezone.now() + timedelta(**span)
        monkeypatch.setattr(timezone, "now", lambda: then)

    return move


def complete(person, step):
    with progress.locked(person.pk) as locked:
        progress.advance(locked, step)
    person.refresh_from_db()


def assert_full(join):
    with pytest.raises(RefusedError, match="all the participants it needs"):
        join()


def test_s6_idle_slots_are_refilled_and_finishers_end_balanced(join, let_pass):
    people = [join() for _ in range(8)]
    dropouts = [person for person in people if person.sequence == 3]
    for person in set(people) - set(dropouts):
        complete(person, "first.1")
    let_pass(minutes=59)
    assert_full(join)

    # Those who wait for the second session are not idle, however long the wait.
    let_pass(days=1)
    newcomers = [join(), join()]
    assert [person.sequence for person in newcomers] == [3, 3]
    assert_full(join)

    for person in [*newcomers, dropouts[0]]:
        complete(person, "first.1")
    let_pass(days=2)
    for person in Participant.objects.filter(status="waiting"):
        complete(person, "second.1")
    finishers = Participant.objects.filter(status="finished")
    assert Counter(p.sequence for p in finishers if not p.flags) == {1: 2, 2: 2, 3: 2, 4: 2}
    assert [(p, list(p.flags)) for p in finishers if p.flags] == [(dropouts[0], ["surplus"])]


def test_a_slot_expires_when_the_second_session_is_missed(join, let_pass):
    for _ in range(8):
        complete(join(), "first.1")
    let_pass(days=2, minutes=59)
    assert_full(join)
    let_pass(minutes=2)
    assert join().holds_slot


def test_a_late_returner_gets_a_slot_back_while_it_is_free(join, let_pass):
    late = join()
    let_pass(hours=2)
    join()
    complete(late, "first.1")
    assert (late.holds_slot, late.flags) == (True, {})


@pytest.mark.parametrize("leave", [leaving.withdraw, lambda pk: leaving.exclude(pk, "Asleep")])
def test_s7_leaving_frees_the_slot_exactly_once(join, leave):
    person = [join() for _ in range(8)][2]
    leave(person.pk)
    complete(person, "first.1")
    assert join().sequence == person.sequence
    leave(person.pk)
    assert_full(join)


def test_an_exclusion_needs_a_reason_and_stays_on_record_when_undone(join):
    person = join()
    with pytest.raises(CommandError, match="needs a reason"):
        call_command("exclude", "slots", "P001", "--reason", " ")
    with pytest.raises(CommandError, match="no participant 'P002'"):
        call_command("exclude", "slots", "P002", "--reason", "Asleep")
    call_command("exclude", "slots", "p001", "--reason", "Asleep", stdout=StringIO())
    call_command("exclude", "slots", "P001", "--undo", stdout=StringIO())
    person.refresh_from_db()
    assert (person.exclusion, person.holds_slot) == ("", True)
    assert "Asleep" in person.flags["readmitted"]

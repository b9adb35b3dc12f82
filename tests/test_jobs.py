from datetime import timedelta

import pytest
from django.utils import timezone

from experiments.jobs.queue import JobFailedError, due, enqueue, job, run_here, wait_for
from experiments.models import Job

pytestmark = pytest.mark.django_db
calls = []


@job
def fail_at_first(progress, failures):
    calls.append(failures)
    if len(calls) <= failures:
        raise ValueError("not yet")


@pytest.fixture(autouse=True)
def _no_calls():
    calls.clear()


def test_asking_twice_makes_one_job_and_running_twice_does_it_once():
    first = enqueue(fail_at_first, 0)
    assert enqueue(fail_at_first, 0) == first
    row = Job.objects.get()
    run_here(row)
    run_here(row)
    assert calls == [0]
    assert enqueue(fail_at_first, 0) != first


def test_a_job_of_another_release_fails_and_holds_up_no_other():
    enqueue(fail_at_first, 9)
    Job.objects.update(task="renamed.since")
    enqueue(fail_at_first, 0)
    for _ in range(2):
        run_here(due().first())
    assert [row.state for row in Job.objects.order_by("pk")] == ["failed", "done"]


def test_a_failure_is_tried_again():
    wait_for([enqueue(fail_at_first, 1)])
    assert list(Job.objects.values_list("state", "attempts", "error")) == [("done", 2, "")]


def test_a_lasting_failure_is_reported_with_its_cause():
    with pytest.raises(JobFailedError, match="ValueError: not yet"):
        wait_for([enqueue(fail_at_first, 9)])
    assert len(calls) == 3


def test_a_dead_workers_job_is_due_again_once_its_lease_is_over():
    enqueue(fail_at_first, 0)
    Job.objects.update(state="running", attempts=1)
    assert not due()
    Job.objects.update(stale_at=timezone.now() - timedelta(seconds=1))
    run_here(due().get())
    assert (Job.objects.get().state, calls) == ("done", [0])

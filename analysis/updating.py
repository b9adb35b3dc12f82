"""Whether results are up to date, and making them so."""

from collections.abc import Callable
from typing import NamedTuple

from analysis.sample import Sample, read_sample, versions_taken
from analysis.tasks import analyse_version, measure_trial
from experiments.jobs.queue import enqueue, wait_for
from experiments.models import Job, Study
from experiments.participation.deadlines import close_overdue


class Backlog(NamedTuple):
    """Work that a sample still needs: jobs under way, and why others gave up."""

    stale: bool
    pending: int
    errors: list[str]


def backlog_of(sample: Sample) -> Backlog:
    needed: set[tuple[object, ...]] = {(measure_trial.name, t.pk) for t in sample.unmeasured}
    if sample.finishers and not sample.analysed:
        needed.add((analyse_version.name, sample.version.pk, sample.cohort))
    if not needed:
        return Backlog(stale=False, pending=0, errors=[])
    undone = Job.objects.exclude(state=Job.State.DONE).order_by("pk")
    newest = {key: row for row in undone if (key := (row.task, *row.args)) in needed}
    failed = [row for row in newest.values() if row.state == Job.State.FAILED]
    errors = [f"{row}: {row.cause}" for row in failed]
    return Backlog(stale=True, pending=len(newest) - len(failed), errors=errors)


def ask_for_update(sample: Sample) -> list[int]:
    """Return the jobs' ids. What failed before is tried too, as its cause may have been mended."""
    lacking = [trial for trial in sample.measurable if not sample.measured_whole(trial)]
    jobs = [enqueue(measure_trial, trial.pk) for trial in lacking]
    if not sample.analysed:
        jobs.append(enqueue(analyse_version, sample.version.pk, sample.cohort))
    return jobs


def bring_up_to_date(study: Study, cohort: str, notify: Callable[[str], None]) -> list[Sample]:
    """Return an analysed sample for each version that this cohort took. For commands only."""
    from analysis.computing import complete

    close_overdue()
    versions = versions_taken(study, cohort)
    for notice in dict.fromkeys(it for version in versions for it in version.notices):
        notify(f"Warning: {notice}")
    jobs = [job for version in versions for job in ask_for_update(read_sample(version, cohort))]
    wait_for(jobs, notify)
    samples = [read_sample(version, cohort) for version in versions]
    # In a busy study more has come in by now, and would again after another round of jobs.
    for sample in samples:
        complete(sample)
    return samples

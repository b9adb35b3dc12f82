"""The jobs of one study. A job's row names no study, but its first argument leads to one."""

from dataclasses import dataclass
from functools import reduce
from operator import or_
from typing import Any

from django.db.models import Avg, Count, Q, QuerySet, TextField
from django.db.models.fields.json import KT
from django.db.models.functions import Cast

from analysis.export.models import Export
from experiments.models import Errand, Job, Study, Trial, Version

SHOWN_FAILURES = 5


@dataclass(frozen=True)
class Jobs:
    """One kind of job. `progress` is the mean of those running. Analysts get no `errors`."""

    title: str
    queued: int
    running: int
    done: int
    failed: int
    progress: float
    errors: list[str]


def _kinds(study: Study) -> dict[str, tuple[str, QuerySet[Any]]]:
    """By the task's name: a title, and the rows whose id its first argument is."""
    trials = Trial.objects.filter(participant__study=study)
    versions = Version.objects.filter(study=study)
    itself = Study.objects.filter(pk=study.pk)
    errands = Errand.objects.filter(draft__study=study)
    return {
        "analysis.tasks.measure_trial": ("Measuring trials", trials),
        "analysis.tasks.analyse_version": ("Statistics", versions),
        "analysis.report.jobs.make_report": ("Reports", versions),
        "analysis.export.jobs.build_export": ("Exports", Export.objects.filter(study=study)),
        "experiments.recruitment.credit.grant_credit": ("SONA credit", study.participants.all()),
        "experiments.pools.forgetting.prune_snapshots": ("Erasing from pools", itself),
        "experiments.drafting.errands.run_errand": ("Work on the draft", errands),
    }


def read_jobs(study: Study, with_errors: bool) -> list[Jobs]:
    kinds = _kinds(study)
    ours = (
        Q(task=task, first__in=rows.values(text=Cast("pk", TextField())))
        for task, (_, rows) in kinds.items()
    )
    jobs = Job.objects.alias(first=Cast(KT("args__0"), TextField())).filter(reduce(or_, ours))
    groups = jobs.values_list("task", "state").annotate(Count("pk"), Avg("progress"))
    counts = {(task, state): (count, progress) for task, state, count, progress in groups}
    failures = []
    if with_errors and any(state == Job.State.FAILED for _, state in counts):
        failed = jobs.filter(state=Job.State.FAILED).order_by("-pk")
        failures = list(failed[:SHOWN_FAILURES])
    return [
        Jobs(
            title,
            **{state: counts.get((task, state), (0, 0))[0] for state in Job.State.values},
            progress=round(counts.get((task, Job.State.RUNNING), (0, 0))[1], 2),
            errors=[row.cause for row in failures if row.task == task],
        )
        for task, (title, _) in kinds.items()
        if any(of == task for of, _ in counts)
    ]

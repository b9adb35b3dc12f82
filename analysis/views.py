"""The results page. It reads what the jobs have stored, and computes no result."""

from collections import Counter

from django.contrib.auth.decorators import login_required
from django.http import Http404, HttpRequest, HttpResponse, JsonResponse
from django.shortcuts import get_object_or_404, render
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_safe

from analysis.report import wording
from analysis.report.participants import balance, gallery
from analysis.sample import Sample, read_sample
from analysis.updating import backlog_of
from experiments.dashboard.views import participant_link
from experiments.models import Cohort, Study, Trial, Version
from experiments.versions import picture_of


@require_safe
@never_cache
@login_required
def results(request: HttpRequest, slug: str) -> HttpResponse:
    study = get_object_or_404(Study.objects.exclude(current=None), slug=slug)
    people = list(study.participants.values_list("cohort", "version__number"))
    cohorts = {name: sum(cohort == name for cohort, _ in people) for name in Cohort.values}
    cohort = _choose_cohort(request.GET.get("cohort"), cohorts)
    joined = Counter(number for theirs, number in people if theirs == cohort)
    numbers = study.versions.order_by("number").values_list("number", flat=True)
    versions = {number: joined[number] for number in numbers}
    sample = read_sample(_choose_version(request.GET.get("version"), study, versions), cohort)
    context = {
        **_report(sample),
        "study": study,
        "cohorts": cohorts,
        "versions": versions,
        "link": participant_link(request, study),
        "backlog": backlog_of(sample),
    }
    return render(request, "analysis/results.html", context)


@require_safe
@never_cache
@login_required
def picture(request: HttpRequest, slug: str, trial_id: int) -> HttpResponse:
    trials = Trial.objects.select_related("participant__version")
    trial = get_object_or_404(trials, pk=trial_id, participant__study__slug=slug)
    return JsonResponse(picture_of(trial))


def _choose_cohort(asked: str | None, people: dict[str, int]) -> str:
    if asked is None:
        only_simulated = people[Cohort.SIMULATED] and not people[Cohort.REAL]
        return str(Cohort.SIMULATED if only_simulated else Cohort.REAL)
    if asked not in people:
        raise Http404("There is no such cohort.")
    return asked


def _choose_version(asked: str | None, study: Study, people: dict[int, int]) -> Version:
    """By default the current version, or if nobody has joined it the newest that someone has."""
    assert study.current is not None
    if asked is None:
        taken = [number for number, count in people.items() if count]
        if not taken or study.current.number in taken:
            return study.current
        return study.versions.get(number=taken[-1])
    if asked not in map(str, people):
        raise Http404("There is no such version.")
    return study.versions.get(number=asked)


def _report(sample: Sample) -> dict[str, object]:
    """What the report's templates need. None of it depends on a request."""
    findings = sample.findings if sample.analysis and sample.finishers else None
    omissions = wording.omissions(findings) if findings else []
    return {
        "sample": sample,
        "version": sample.version,
        "simulated": sample.cohort == Cohort.SIMULATED,
        "simulated_notice": wording.SIMULATED,
        "findings": findings,
        "several_tasks": findings is not None and len(findings.tasks) > 1,
        "omissions": omissions,
        "to_check": len(omissions) + len(sample.flags) + len(sample.version.warnings),
        "balance": balance(sample),
        "gallery": gallery(sample),
    }

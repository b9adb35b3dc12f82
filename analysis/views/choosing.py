"""Which study, cohort and version a request asks for, and how a file is sent back."""

from collections import Counter
from typing import NamedTuple

from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404

from analysis.report.downloads import Download
from experiments.downloads import saved_as
from experiments.models import Cohort, Study, Version
from experiments.models.participant import ANALYSED
from experiments.models.study import UNPUBLISHED


class Choice(NamedTuple):
    """`cohorts` and `versions` count the people in each that could be chosen instead."""

    study: Study
    cohort: str
    version: Version
    cohorts: dict[str, int]
    versions: dict[int, int]


def query_for(cohort: str, version: Version) -> str:
    return f"?cohort={cohort}&version={version.number}"


def choose(request: HttpRequest, study: Study) -> Choice:
    people = list(study.participants.values_list("cohort", "version__number"))
    cohorts = {name: sum(cohort == name for cohort, _ in people) for name in ANALYSED}
    # A rehearsal must not keep a published study's pages from showing its first arrivals.
    rehearsed = people.count((Cohort.SIMULATED, UNPUBLISHED)) if study.current else 0
    lasting = cohorts | {Cohort.SIMULATED: cohorts[Cohort.SIMULATED] - rehearsed}
    cohort = choose_cohort(request.GET.get("cohort"), lasting)
    joined = Counter(number for theirs, number in people if theirs == cohort)
    numbers = list(study.versions.order_by("number").values_list("number", flat=True))
    if joined[UNPUBLISHED]:
        numbers.insert(0, UNPUBLISHED)
    versions = {number: joined[number] for number in numbers}
    version = _choose_version(request.GET.get("version"), study, versions)
    return Choice(study, cohort, version, cohorts, versions)


def choose_cohort(asked: str | None, people: dict[str, int]) -> str:
    if asked is None:
        only_simulated = people[Cohort.SIMULATED] and not people[Cohort.REAL]
        return str(Cohort.SIMULATED if only_simulated else Cohort.REAL)
    if asked not in people:
        raise Http404("There is no such cohort.")
    return asked


def _choose_version(asked: str | None, study: Study, people: dict[int, int]) -> Version:
    """By default the current version, or if nobody has joined it the newest that someone has."""
    if asked is None:
        taken = [number for number, count in people.items() if count]
        if study.current and (not taken or study.current.number in taken):
            return study.current
        asked = str(taken[-1]) if taken else ""
    if asked not in map(str, people):
        raise Http404("There is no such version.")
    if int(asked) == UNPUBLISHED:
        return get_object_or_404(Version.objects, pk=study.draft.rehearsed_id)
    return study.versions.get(number=asked)


def attachment(file: Download | None) -> HttpResponse:
    """A report has scripts of its own, which must never run in the site's origin."""
    if file is None:
        raise Http404("The report has no such figure or table.")
    headers = saved_as(file.name) | {"Content-Security-Policy": "sandbox; default-src 'none'"}
    return HttpResponse(file.content, content_type=file.media_type, headers=headers)

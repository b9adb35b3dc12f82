"""The researcher's list of studies."""

from collections import Counter
from typing import NamedTuple

from django.conf import settings
from django.contrib.auth.decorators import login_required
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.urls import reverse
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_safe

from experiments.models import Cohort, Participant, Study


class _Entry(NamedTuple):
    study: Study
    link: str
    finished: int
    unfinished: int
    earlier: int
    simulated: int


def participant_link(request: HttpRequest, study: Study) -> str:
    path = reverse("consent", args=[study.slug])
    return settings.PUBLIC_URL + path if settings.PUBLIC_URL else request.build_absolute_uri(path)


@require_safe
@never_cache
@login_required
def studies(request: HttpRequest) -> HttpResponse:
    people = Participant.objects.values_list(
        "study", "study__current", "version", "cohort", "status"
    )
    counts = Counter(
        (study, _standing(current == version, cohort, status))
        for study, current, version, cohort, status in people
    )
    entries = [
        _Entry(
            study,
            participant_link(request, study),
            finished=counts[study.pk, "finished"],
            unfinished=counts[study.pk, "unfinished"],
            earlier=counts[study.pk, "earlier"],
            simulated=counts[study.pk, "simulated"],
        )
        for study in Study.objects.exclude(current=None).select_related("current").order_by("slug")
    ]
    return render(request, "dashboard/studies.html", {"entries": entries})


def _standing(on_current: bool, cohort: str, status: str) -> str:
    if cohort != Cohort.REAL:
        return cohort
    if not on_current:
        return "earlier"
    return "finished" if status == Participant.Status.FINISHED else "unfinished"

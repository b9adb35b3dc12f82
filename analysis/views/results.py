"""The results page, and the figures, tables and pictures on it."""

import json

from django.http import Http404, HttpRequest, HttpResponse, JsonResponse
from django.shortcuts import get_object_or_404, render
from django.urls import reverse

from analysis.models import Measurement
from analysis.report.context import study_context
from analysis.report.document import report_of_study
from analysis.report.downloads import download
from analysis.report.drawings import DRAWINGS
from analysis.sample import NOT_MEASURED, read_sample
from analysis.updating import backlog_of
from analysis.views.choosing import attachment, choose, query_for
from experiments.access import Role, study_view
from experiments.models import Cohort, Study, Trial
from experiments.products import parse_product
from experiments.recruitment.doors import open_link
from experiments.versions import picture_of


@study_view(Role.ANALYST)
def results(request: HttpRequest, study: Study) -> HttpResponse:
    rehearsed = study.participants.filter(cohort=Cohort.SIMULATED).exists()
    if study.current is None and (not rehearsed or request.GET.get("cohort") == Cohort.REAL):
        return render(request, "dashboard/unpublished.html")
    choice = choose(request, study)
    sample = read_sample(choice.version, choice.cohort)
    context = {
        **study_context(sample),
        **choice._asdict(),
        "downloads": reverse("results", args=[study.slug]),
        "query": query_for(choice.cohort, choice.version),
        "link": open_link(request, study),
        "backlog": backlog_of(sample),
    }
    return render(request, "analysis/results.html", context)


@study_view(Role.ANALYST)
def results_part(request: HttpRequest, study: Study, name: str, extension: str) -> HttpResponse:
    choice = choose(request, study)
    report = report_of_study(read_sample(choice.version, choice.cohort))
    return attachment(download(report, name, extension))


@study_view(Role.ANALYST)
def picture(request: HttpRequest, study: Study, trial_id: int) -> HttpResponse:
    trials = Trial.objects.select_related("participant__version")
    trial = get_object_or_404(trials, pk=trial_id, participant__study=study)
    return JsonResponse(picture_of(trial))


@study_view(Role.ANALYST)
def drawing(request: HttpRequest, study: Study, trial_id: int, name: str) -> HttpResponse:
    measurements = Measurement.objects.select_related("trial__participant")
    stored = get_object_or_404(measurements, trial=trial_id, trial__participant__study=study)
    product = None if NOT_MEASURED in stored.flags else parse_product(json.loads(stored.product))
    kind = DRAWINGS.get(type(product)) if product else None
    if kind is None or kind.name != name:
        raise Http404("This trial has no such drawing.")
    svg = kind.svg(product, simulated=stored.trial.participant.simulated)
    return HttpResponse(svg, content_type="image/svg+xml; charset=utf-8")

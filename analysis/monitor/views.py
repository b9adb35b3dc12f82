"""The monitor, and the page of one participant."""

from django.http import HttpRequest, HttpResponse
from django.shortcuts import render

from analysis.measures.catalogue import MEASURES, reported_measures
from analysis.monitor.overview import participant_in
from analysis.views.choosing import choose
from experiments.access import Role, study_view
from experiments.models import Study
from experiments.recruitment.doors import open_link


@study_view(Role.ANALYST, published=True)
def monitor(request: HttpRequest, study: Study) -> HttpResponse:
    choice = choose(request, study)
    more = {
        "joined": choice.versions[choice.version.number],
        "link": open_link(request, study),
    }
    return render(request, "monitor/monitor.html", choice._asdict() | more)


@study_view(Role.ANALYST, tab="monitor")
def participant(request: HttpRequest, study: Study, participant_id: int) -> HttpResponse:
    found = participant_in(study, participant_id)
    measures, design = dict(MEASURES), found.version.design
    for task in design.tasks():
        measures |= reported_measures(design, task)
    titles = {name: it.title + f" ({it.unit})" * bool(it.unit) for name, it in measures.items()}
    context = {"participant": found, "titles": titles}
    return render(request, "monitor/participant.html", context)

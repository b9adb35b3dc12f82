"""The monitor, and the page of one participant."""

from django.http import HttpRequest, HttpResponse
from django.shortcuts import render

from analysis.measures.catalogue import MEASURES
from analysis.monitor.overview import participant_in
from analysis.views.choosing import choose
from experiments.access import Role, study_view
from experiments.dashboard.views import participant_link
from experiments.models import Study


@study_view(Role.ANALYST, published=True)
def monitor(request: HttpRequest, study: Study) -> HttpResponse:
    choice = choose(request, study)
    more = {
        "joined": choice.versions[choice.version.number],
        "link": participant_link(request, study),
    }
    return render(request, "monitor/monitor.html", choice._asdict() | more)


@study_view(Role.ANALYST, tab="monitor")
def participant(request: HttpRequest, study: Study, participant_id: int) -> HttpResponse:
    titles = {name: measure.title for name, measure in MEASURES.items()}
    context = {"person": participant_in(study, participant_id), "titles": titles}
    return render(request, "monitor/participant.html", context)

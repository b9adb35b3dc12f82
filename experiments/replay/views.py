"""The replay page."""

from django.http import HttpRequest, HttpResponse
from django.shortcuts import render

from experiments.access import Role, study_view
from experiments.models import Study
from experiments.replay.standing import trial_in


@study_view(Role.ANALYST, tab="monitor")
def replay(request: HttpRequest, study: Study, trial_id: int) -> HttpResponse:
    trial = trial_in(study, trial_id)
    person = trial.participant
    context = {"trial": trial, "person": person, "trials": person.trials.order_by("pk")}
    context["levels"] = person.version.in_order(trial.levels)
    return render(request, "monitor/replay.html", context)

"""The replay page."""

from django.http import HttpRequest, HttpResponse
from django.shortcuts import render

from experiments.access import Role, study_view
from experiments.models import Study
from experiments.replay.standing import trial_in


@study_view(Role.ANALYST, tab="monitor")
def replay(request: HttpRequest, study: Study, trial_id: int) -> HttpResponse:
    trial = trial_in(study, trial_id)
    participant = trial.participant
    context = {
        "trial": trial,
        "participant": participant,
        "trials": participant.trials.order_by("pk"),
        "levels": participant.version.in_order(trial.levels),
    }
    return render(request, "monitor/replay.html", context)

"""The researcher's list of studies."""

from django.contrib.auth.decorators import login_required
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.urls import reverse
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_safe

from experiments.dashboard.standing import standings
from experiments.links import public_link
from experiments.models import Recruitment, Study


def participant_link(request: HttpRequest, study: Study) -> str:
    return public_link(request, reverse("consent", args=[study.slug]))


def open_link(request: HttpRequest, study: Study) -> str | None:
    """None if the study is by invitation."""
    shut = Recruitment.objects.filter(study=study, open_link=False).exists()
    return None if shut else participant_link(request, study)


@require_safe
@never_cache
@login_required
def studies(request: HttpRequest) -> HttpResponse:
    by_invitation = set(Recruitment.objects.filter(open_link=False).values_list("pk", flat=True))
    entries = [
        (each, None if each.study.pk in by_invitation else participant_link(request, each.study))
        for each in standings(request.user)
    ]
    return render(request, "dashboard/studies.html", {"entries": entries})

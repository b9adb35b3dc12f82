"""The researcher's list of studies."""

from django.contrib.auth.decorators import login_required
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_safe

from experiments.dashboard.progress import progress_of
from experiments.models import Recruitment
from experiments.recruitment.doors import participant_link


@require_safe
@never_cache
@login_required
def studies(request: HttpRequest) -> HttpResponse:
    by_invitation = set(Recruitment.objects.filter(open_link=False).values_list("pk", flat=True))
    entries = [
        (each, None if each.study.pk in by_invitation else participant_link(request, each.study))
        for each in progress_of(request.user)
    ]
    return render(request, "dashboard/studies.html", {"entries": entries})

"""Asking again for results whose jobs failed or were lost."""

from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.urls import reverse

from analysis.sample import read_sample
from analysis.updating import ask_for_update
from analysis.views.choosing import choose, query_for
from experiments.access import Role, study_view
from experiments.models import Study


@study_view(post=Role.ANALYST)
def update(request: HttpRequest, study: Study) -> HttpResponse:
    choice = choose(request, study)
    ask_for_update(read_sample(choice.version, choice.cohort))
    return redirect(
        reverse("results", args=[study.slug]) + query_for(choice.cohort, choice.version)
    )

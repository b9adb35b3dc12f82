"""The researcher's pages on a study's pools."""

from urllib.parse import urlencode

from django.contrib import messages
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse

from experiments.access import Role, study_view
from experiments.dashboard.material import chosen_version
from experiments.errors import InputError
from experiments.exploring.views import explore_page
from experiments.models import Cohort, Study, Version
from experiments.models.participant import ANALYSED
from experiments.pools.overview import find_pool, pools_of


@study_view(Role.ANALYST, published=True)
def pools(request: HttpRequest, study: Study) -> HttpResponse:
    version, cohort = _chosen(request, study)
    context = {
        "version": version,
        "versions": study.versions.order_by("number").values_list("number", flat=True),
        "cohort": cohort,
        "cohorts": ANALYSED,
        "query": _query(version, cohort),
        "pools": [it.summary(n) for n, it in enumerate(pools_of(version, cohort), 1)],
    }
    return render(request, "dashboard/pools.html", context)


@study_view(Role.ANALYST, post=Role.RESEARCHER, published=True)
def pool(request: HttpRequest, study: Study, number: int) -> HttpResponse:
    """Open a pool in its task's views, or freeze it."""
    version, cohort = _chosen(request, study)
    found = find_pool(version, cohort, number)
    back = f"{reverse('pools', args=[study.slug])}?{_query(version, cohort)}"
    if request.method == "POST":
        try:
            found.freeze_now(request.user)
        except InputError as error:
            messages.error(request, str(error))
        else:
            messages.success(request, "The pool is frozen. Whoever was waiting can begin.")
        return redirect(back)
    title = f"The pool of {found.task}" + " (simulated)" * (cohort == Cohort.SIMULATED)
    config = found.config(everything="everything" in request.GET)
    return explore_page(request, found.name, config, title=title, back=back, design=version.design)


def _chosen(request: HttpRequest, study: Study) -> tuple[Version, str]:
    if (cohort := request.GET.get("cohort", Cohort.REAL.value)) not in ANALYSED:
        raise Http404("There is no such cohort.")
    return chosen_version(study, request.GET.get("version")), cohort


def _query(version: Version, cohort: str) -> str:
    return urlencode({"version": version.number, "cohort": cohort})

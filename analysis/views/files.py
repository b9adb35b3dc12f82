"""Asking for a study's report file, waiting for it, and saving it."""

import secrets
from typing import NamedTuple

from django.contrib.auth.decorators import login_required
from django.core.files.storage import default_storage
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_POST, require_safe

from analysis.report.downloads import HTML, Download
from analysis.report.jobs import make_report, report_path
from analysis.views.choosing import attachment, choose, query_for
from experiments.jobs.queue import UNFINISHED, enqueue
from experiments.models import Cohort, Job, Version


class _Order(NamedTuple):
    """`path` is None unless the whole file is there."""

    job: Job
    version: Version
    cohort: str
    path: str | None


def _order(slug: str, job_id: int) -> _Order:
    row = get_object_or_404(Job, pk=job_id, task=make_report.name)
    version_id, cohort, token = row.args
    version = get_object_or_404(Version, pk=version_id, study__slug=slug)
    path = report_path(version, token)
    ready = row.state == Job.State.DONE and default_storage.exists(path)
    return _Order(row, version, cohort, path if ready else None)


@require_POST
@login_required
def ask(request: HttpRequest, slug: str) -> HttpResponse:
    choice = choose(request, slug)
    job_id = enqueue(make_report, choice.version.pk, choice.cohort, secrets.token_hex(8))
    return redirect("report", slug, job_id)


@require_safe
@never_cache
@login_required
def wait(request: HttpRequest, slug: str, job_id: int) -> HttpResponse:
    order = _order(slug, job_id)
    failed = order.job.state == Job.State.FAILED
    context = {
        **order._asdict(),
        "study": order.version.study,
        "query": query_for(order.cohort, order.version),
        "waiting": order.job.state in UNFINISHED,
        "size": order.path and default_storage.size(order.path),
        "failure": order.job.error.strip().splitlines()[-1] if failed else "",
    }
    return render(request, "analysis/making.html", context)


@require_safe
@never_cache
@login_required
def save(request: HttpRequest, slug: str, job_id: int) -> HttpResponse:
    order = _order(slug, job_id)
    if order.path is None:
        raise Http404("This report is not written, or was deleted.")
    mark = "simulated-" * (order.cohort == Cohort.SIMULATED)
    with default_storage.open(order.path) as file:
        name = f"{mark}{slug}-version-{order.version.number}.html"
        return attachment(Download(name, HTML, file.read()))

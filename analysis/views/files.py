"""Asking for a study's report file, waiting for it, and saving it."""

import secrets
from typing import NamedTuple

from django.core.files.storage import default_storage
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render

from analysis.report.downloads import HTML, Download
from analysis.report.jobs import make_report, report_path
from analysis.views.choosing import attachment, choose, query_for
from experiments.access import Role, audit, study_view
from experiments.jobs.queue import UNFINISHED, enqueue
from experiments.models import Cohort, Job, Study, Version


class Order(NamedTuple):
    """`path` is None unless the whole file is there."""

    job: Job
    version: Version
    cohort: str
    path: str | None


def find_order(study: Study, job_id: int) -> Order:
    row = get_object_or_404(Job, pk=job_id, task=make_report.name)
    version_id, cohort, token = row.args
    version = get_object_or_404(Version.objects, pk=version_id, study=study)
    path = report_path(version, token)
    ready = row.state == Job.State.DONE and default_storage.exists(path)
    return Order(row, version, cohort, path if ready else None)


@study_view(post=Role.ANALYST)
def ask(request: HttpRequest, study: Study) -> HttpResponse:
    return redirect("report", study.slug, start_report(request, study))


def start_report(request: HttpRequest, study: Study) -> int:
    choice = choose(request, study)
    return enqueue(make_report, choice.version.pk, choice.cohort, secrets.token_hex(8))


@study_view(Role.ANALYST, tab="results")
def wait(request: HttpRequest, study: Study, job_id: int) -> HttpResponse:
    order = find_order(study, job_id)
    failed = order.job.state == Job.State.FAILED
    context = {
        **order._asdict(),
        "query": query_for(order.cohort, order.version),
        "waiting": order.job.state in UNFINISHED,
        "size": order.path and default_storage.size(order.path),
        "failure": order.job.cause if failed else "",
    }
    return render(request, "analysis/making.html", context)


@study_view(Role.ANALYST)
def save(request: HttpRequest, study: Study, job_id: int) -> HttpResponse:
    return report_file(request, study, job_id)


def report_file(request: HttpRequest, study: Study, job_id: int) -> HttpResponse:
    order = find_order(study, job_id)
    if order.path is None:
        raise Http404("This report is not written, or was deleted.")
    audit.record(request.user, study, "downloaded a report", f"version {order.version.number}")
    mark = "simulated-" * (order.cohort == Cohort.SIMULATED)
    with default_storage.open(order.path) as file:
        name = f"{mark}{study.slug}-version-{order.version.number}.html"
        return attachment(Download(name, HTML, file.read()))

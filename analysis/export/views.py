"""The export page. It asks for jobs and hands out what they stored; it writes no export itself."""

import os
from collections.abc import AsyncIterator
from typing import IO

from asgiref.sync import sync_to_async
from django.core.files.storage import default_storage
from django.http import HttpRequest, HttpResponse, HttpResponseBase
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse

from analysis.export.jobs import delete_export, request_export
from analysis.export.models import Export
from analysis.export.recruiters import recruiter_key
from analysis.export.storing import purge
from analysis.views.choosing import choose_cohort
from experiments.access import Role, audit, study_view
from experiments.downloads import chunks, csv_download, zip_download
from experiments.models import Cohort, Study
from experiments.models.participant import ANALYSED


@study_view(Role.ANALYST, post=Role.ANALYST, published=True)
def exports(request: HttpRequest, study: Study) -> HttpResponse:
    published = study.participants.filter(version__in=study.versions.all())
    cohorts = {name: published.filter(cohort=name).count() for name in ANALYSED}
    cohort = choose_cohort(request.GET.get("cohort"), cohorts)
    if request.method == "POST":
        return _back_to(request_export(study, cohort, request.user.get_username()))
    made = list(study.exports.filter(cohort=cohort).select_related("job").order_by("-pk"))
    context = {
        "study": study,
        "cohort": cohort,
        "cohorts": cohorts,
        "people": cohorts[cohort],
        "exports": made,
        "busy": any(export.state in ("queued", "running") for export in made),
        "recruited": study.participants.filter(cohort=cohort).exclude(recruiter_id="").count(),
    }
    return render(request, "export/exports.html", context)


@study_view(Role.ANALYST)
def download(request: HttpRequest, study: Study, export_id: int) -> HttpResponseBase:
    export = get_object_or_404(Export.objects.exclude(file=""), pk=export_id, study=study)
    return zip_of(request, export) or _back_to(export)


def zip_of(request: HttpRequest, export: Export) -> HttpResponseBase | None:
    try:
        file = default_storage.open(export.file)
    except FileNotFoundError:
        # As after a restore from a backup. The page then says so, and offers it no more.
        Export.objects.filter(pk=export.pk).update(file="", job=None)
        return None
    audit.record(request.user, export.study, "downloaded an export", export.name)
    return zip_download(f"{export.name}.zip", export.size, _content(file, export.size))


async def _content(file: IO[bytes], size: int) -> AsyncIterator[bytes]:
    try:
        with file:
            async for chunk in chunks(file, range(size)):
                yield chunk
    finally:
        # Windows cannot delete an open file, so one that was discarded meanwhile is still there.
        if os.name == "nt":
            await sync_to_async(purge)()


@study_view(post=Role.RESEARCHER)
def delete(request: HttpRequest, study: Study, export_id: int) -> HttpResponse:
    export = get_object_or_404(Export, pk=export_id, study=study)
    forget(request, export)
    return _back_to(export)


def forget(request: HttpRequest, export: Export) -> None:
    audit.record(request.user, export.study, "deleted an export", export.name)
    delete_export(export)


@study_view(post=Role.OWNER)
def key(request: HttpRequest, study: Study) -> HttpResponse:
    return key_of(request, study)


def key_of(request: HttpRequest, study: Study) -> HttpResponse:
    audit.record(request.user, study, "downloaded the recruiter key")
    return csv_download(f"{study.slug}-recruiter-key.csv", recruiter_key(study, Cohort.REAL))


def _back_to(export: Export) -> HttpResponse:
    return redirect(f"{reverse('exports', args=[export.study.slug])}?cohort={export.cohort}")

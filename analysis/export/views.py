"""The export page. It asks for jobs and hands out what they stored; it writes no export itself."""

from collections.abc import AsyncIterator
from typing import IO

from asgiref.sync import sync_to_async
from django.contrib.auth.decorators import login_required
from django.core.exceptions import PermissionDenied
from django.core.files.storage import default_storage
from django.http import Http404, HttpRequest, HttpResponse, HttpResponseBase, StreamingHttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.utils.http import content_disposition_header
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_GET, require_http_methods, require_POST

from analysis.export.jobs import delete_export, request_export
from analysis.export.models import Export
from analysis.export.recruiters import recruiter_key
from experiments.models import Cohort, Study
from experiments.models.participant import ANALYSED

_CHUNK = 256 * 1024


@require_http_methods(["GET", "HEAD", "POST"])
@never_cache
@login_required
def exports(request: HttpRequest, slug: str) -> HttpResponse:
    study = get_object_or_404(Study.objects.exclude(current=None), slug=slug)
    cohorts = {name: study.participants.filter(cohort=name).count() for name in ANALYSED}
    only_simulated = cohorts[Cohort.SIMULATED] and not cohorts[Cohort.REAL]
    cohort = request.GET.get("cohort", str(Cohort.SIMULATED if only_simulated else Cohort.REAL))
    if cohort not in cohorts:
        raise Http404("There is no such cohort.")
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


@require_GET
@never_cache
@login_required
def download(request: HttpRequest, slug: str, export_id: int) -> HttpResponseBase:
    export = get_object_or_404(Export.objects.exclude(file=""), pk=export_id, study__slug=slug)
    try:
        file = default_storage.open(export.file)
    except FileNotFoundError:
        # As after a restore from a backup. The page then says so, and offers it no more.
        Export.objects.filter(pk=export.pk).update(file="", job=None)
        return _back_to(export)
    headers = {"Content-Length": str(export.size), **_attachment(f"{export.name}.zip")}
    return StreamingHttpResponse(_chunks(file), content_type="application/zip", headers=headers)


async def _chunks(file: IO[bytes]) -> AsyncIterator[bytes]:
    """Under ASGI, Django would read a file, or any iterator that is not async, into memory."""
    with file:
        while chunk := await sync_to_async(file.read, thread_sensitive=False)(_CHUNK):
            yield chunk


@require_POST
@login_required
def delete(request: HttpRequest, slug: str, export_id: int) -> HttpResponse:
    export = get_object_or_404(Export, pk=export_id, study__slug=slug)
    delete_export(export)
    return _back_to(export)


@require_POST
@never_cache
@login_required
def key(request: HttpRequest, slug: str) -> HttpResponse:
    if not request.user.is_superuser:
        raise PermissionDenied("Only an administrator may download recruiter ids.")
    content = recruiter_key(get_object_or_404(Study, slug=slug), Cohort.REAL)
    headers = _attachment(f"{slug}-recruiter-key.csv")
    return HttpResponse(content, content_type="text/csv; charset=utf-8", headers=headers)


def _attachment(name: str) -> dict[str, str]:
    return {"Content-Disposition": content_disposition_header(True, name) or ""}


def _back_to(export: Export) -> HttpResponse:
    return redirect(f"{reverse('exports', args=[export.study.slug])}?cohort={export.cohort}")

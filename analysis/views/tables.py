"""Uploading a table, choosing its columns, and reading its report."""

import secrets
from pathlib import PurePath
from typing import Any

from django.contrib.auth.decorators import login_required
from django.core.files.storage import default_storage
from django.core.files.uploadedfile import UploadedFile
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_http_methods, require_POST, require_safe

from analysis.report.context import table_context
from analysis.report.document import report_of_table
from analysis.report.downloads import HTML, Download, download
from analysis.uploads import store
from analysis.uploads.forms import ChoicesForm, UploadForm
from analysis.uploads.jobs import read_upload
from analysis.uploads.store import Reading, Run
from analysis.views.choosing import attachment
from experiments.jobs.queue import UNFINISHED, enqueue
from experiments.models import Job

_PAGE = "analysis/upload.html"
_FORM_METHODS = ["GET", "HEAD", "POST"]


@require_http_methods(_FORM_METHODS)
@never_cache
@login_required
def upload_table(request: HttpRequest) -> HttpResponse:
    form = UploadForm(request.POST, request.FILES) if request.method == "POST" else UploadForm()
    if form.is_valid():
        run = Run(owner=_owner(request), upload=_token(), id=_token(), name="", data="")
        return _start(run, form.cleaned_data["file"])
    context = {"form": form, "kept_days": store.KEPT.days}
    return render(request, _PAGE, context, status=400 if form.errors else 200)


@require_http_methods(_FORM_METHODS)
@never_cache
@login_required
def table(request: HttpRequest, upload: str, run_id: str) -> HttpResponse:
    run = _run(request, upload, run_id)
    if (reading := _reading(run)) is None:
        return render(request, _PAGE, {"run": run, "waiting": True})
    context: dict[str, Any] = {"run": run, "reading": reading, "downloads": request.path}
    if request.method == "POST":
        form = ChoicesForm(reading.columns, request.POST, request.FILES)
        if form.is_valid():
            file = form.cleaned_data.pop("file")
            choices = {"id": _token(), "choices": form.cleaned_data}
            return _start(run.model_copy(update=choices), file)
        return render(request, _PAGE, context | {"form": form}, status=400)
    context["form"] = ChoicesForm(reading.columns, initial=run.choices)
    if reading.findings:
        context |= table_context(reading.findings)
    return render(request, _PAGE, context)


@require_safe
@never_cache
@login_required
def table_part(
    request: HttpRequest, upload: str, run_id: str, name: str, extension: str
) -> HttpResponse:
    run = _run(request, upload, run_id)
    reading = _reading(run)
    if reading is None or reading.findings is None:
        raise Http404("This table has no report.")
    report = report_of_table(reading.findings)
    if (name, extension) == ("report", "html"):
        content = store.read(run.path("html"))
        return attachment(Download(f"{report.file_name(name)}.html", HTML, content))
    return attachment(download(report, name, extension))


@require_POST
@login_required
def forget_table(request: HttpRequest, upload: str) -> HttpResponse:
    store.erase(store.folder_of(_owner(request), upload))
    return redirect("upload-table")


def _owner(request: HttpRequest) -> int:
    assert request.user.pk is not None
    return request.user.pk


def _token() -> str:
    return secrets.token_hex(8)


def _run(request: HttpRequest, upload: str, run_id: str) -> Run:
    if run := store.find_run(_owner(request), upload, run_id):
        return run
    raise Http404("There is no such table, or it was deleted.")


def _start(run: Run, file: "UploadedFile | None") -> HttpResponse:
    if file:
        run.name = file.name or "table"
        # The reader goes by a file's content, but for this one ending.
        ending = "jsonl" if PurePath(run.name).suffix.lower() == ".jsonl" else "data"
        run.data = default_storage.save(run.path(ending), file)
    store.write(run.path("run"), run.model_dump_json())
    enqueue(read_upload, run.owner, run.upload, run.id)
    return redirect("table", run.upload, run.id)


def _reading(run: Run) -> Reading | None:
    """None while the job is at work."""
    row = Job.objects.filter(task=read_upload.name, args=[run.owner, run.upload, run.id]).last()
    if row and row.state in UNFINISHED:
        return None
    if default_storage.exists(run.path("reading")):
        return Reading.model_validate_json(store.read(run.path("reading")))
    cause = row.cause if row else "its job is gone"
    return Reading(error=f"The analysis failed ({cause}). Your table and choices are kept.")

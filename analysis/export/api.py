"""The API of exports."""

from datetime import datetime
from typing import Literal

from django.http import HttpRequest, HttpResponse, HttpResponseBase
from django.shortcuts import get_object_or_404
from ninja import Router, Schema
from pydantic import Field

from analysis.api import answers_with
from analysis.export import views
from analysis.export.jobs import request_export
from analysis.export.models import Export
from experiments.access import Role, study_for
from experiments.access.roles import published_study
from experiments.models import Study
from experiments.participation.refusal import RefusedError

router = Router()


class ExportWanted(Schema):
    cohort: Literal["real", "simulated"] = "real"


class ExportState(Schema):
    id: int
    cohort: str
    state: str = Field(
        description="`queued`, `running`, `ready`, `failed`, `missing` from the storage, or "
        "`discarded` because a participant withdrew."
    )
    error: str
    requested_by: str
    requested_at: datetime
    participants: int
    size: int = Field(description="In bytes.")


def _listed(study: Study) -> list[Export]:
    return list(study.exports.select_related("job").order_by("-pk"))


@router.get("/studies/{slug}/exports", response=list[ExportState])
def list_exports(request: HttpRequest, slug: str) -> object:
    """The newest first. Needs: analyst."""
    return _listed(study_for(request.user, slug, Role.ANALYST))


@router.post("/studies/{slug}/exports", response=ExportState)
def ask_for_an_export(request: HttpRequest, slug: str, body: ExportWanted) -> object:
    """If one is under way, that one is the answer. Needs: analyst."""
    study = published_study(request.user, slug, Role.ANALYST)
    return request_export(study, body.cohort, request.user.get_username())


@router.get("/studies/{slug}/exports/{export_id}", response=ExportState)
def follow_an_export(request: HttpRequest, slug: str, export_id: int) -> Export:
    """Needs: analyst."""
    study = study_for(request.user, slug, Role.ANALYST)
    return get_object_or_404(Export, study=study, pk=export_id)


@router.delete("/studies/{slug}/exports/{export_id}", response=list[ExportState])
def delete_an_export(request: HttpRequest, slug: str, export_id: int) -> object:
    """Answers with those that are left. Needs: researcher."""
    study = study_for(request.user, slug, Role.RESEARCHER)
    views.forget(request, get_object_or_404(Export, study=study, pk=export_id))
    return _listed(study)


@router.get(
    "/studies/{slug}/exports/{export_id}/file", openapi_extra=answers_with("application/zip")
)
def download_an_export(request: HttpRequest, slug: str, export_id: int) -> HttpResponseBase:
    """Refused with `not_ready` unless its state is `ready`. Needs: analyst."""
    export = follow_an_export(request, slug, export_id)
    if export.file and (response := views.zip_of(request, export)):
        return response
    export.refresh_from_db()
    raise RefusedError("not_ready", f"This export is {export.state}.")


@router.get("/studies/{slug}/recruiter-key", openapi_extra=answers_with("text/csv"))
def download_the_recruiter_key(request: HttpRequest, slug: str) -> HttpResponse:
    """It links participants to their recruiter ids. Needs: owner."""
    return views.key_of(request, study_for(request.user, slug, Role.OWNER))

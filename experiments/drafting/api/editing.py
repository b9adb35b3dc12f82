"""Starting a draft, and editing its study file."""

from typing import Any

from django.http import HttpRequest, HttpResponseBase
from django.shortcuts import get_object_or_404
from ninja import File, Form, Router, Schema, Status, UploadedFile

from experiments.access import Role, audit, study_for
from experiments.access.roles import account_of
from experiments.apparatus.base import Record
from experiments.bundled import examples
from experiments.drafting import drafts, starting
from experiments.drafting.api.shared import (
    DraftConflict,
    ErrandStanding,
    SavedDraft,
    conflict,
    draft_for,
)
from experiments.drafting.checking import DraftFolder
from experiments.drafting.describing import describe_check, describe_draft, describe_errand
from experiments.drafting.downloading import zip_response
from experiments.errors import InputError
from experiments.models import Errand

router = Router()


class NewDraft(SavedDraft):
    note: str


class DraftEdit(Schema):
    source: str
    revision: int
    base: str | None = None


class DraftText(Schema):
    source: str | None = None


class DraftFault(Schema):
    line: int
    message: str


class DraftCheck(Schema):
    errors: list[DraftFault]
    warnings: list[str]
    outline: dict[str, Any] | None


@router.get("/examples")
def list_examples(request: HttpRequest) -> list[Record]:
    """The bundled studies that a new one can start from. Needs: any account."""
    return [example._asdict() for example in examples()]


@router.post("/drafts", response={201: NewDraft})
def start_study(
    request: HttpRequest,
    slug: Form[str] = "",
    example: Form[str] = "",
    study_file: Form[str] = "",
    file: File[UploadedFile | None] = None,
) -> Status[Record]:
    """Start a study from an `example`, or from a `file`: a zipped folder or a study file.

    `slug` replaces the file's own. `study_file` chooses among several in a zip. The caller owns
    the study, which nobody can take until it is published. Needs: any account.
    """
    user, slug = account_of(request.user), slug.strip()
    if bool(example) == (file is not None):
        raise InputError("Choose an example or a file.")
    if file is None:
        draft, note = starting.start_from_example(user, example, slug), ""
    else:
        draft, note = starting.start_from_upload(user, file, str(file.name), slug, study_file)
    audit.record(user, draft.study, "created the study", example)
    return Status(201, describe_draft(draft) | {"note": note})


@router.get("/studies/{slug}/draft", response=SavedDraft)
def read_draft(request: HttpRequest, slug: str) -> Record:
    """The study file as it is being edited. Needs: analyst."""
    return describe_draft(draft_for(request, slug, Role.ANALYST))


@router.put("/studies/{slug}/draft", response={200: SavedDraft, 409: DraftConflict})
def save_draft(request: HttpRequest, slug: str, body: DraftEdit) -> Status[Record]:
    """Save an edit of `revision`, even one with errors.

    If the draft has changed since, nothing is saved, unless `base` gives the text that was edited
    and the two edits touch different lines: then they are merged. Needs: researcher.
    """
    study, user = study_for(request.user, slug, Role.RESEARCHER), account_of(request.user)
    try:
        draft = drafts.save_source(study, user, body.source, body.revision, body.base)
    except drafts.ConflictError as error:
        return conflict(error)
    return Status(200, describe_draft(draft))


@router.post("/studies/{slug}/draft/check", response=DraftCheck)
def check_draft(request: HttpRequest, slug: str, body: DraftText) -> Record:
    """The errors of `source`, or of the saved text; else its steps, times and sequences.

    It changes nothing. Needs: researcher.
    """
    draft = draft_for(request, slug, Role.RESEARCHER)
    return describe_check(draft, None if body.source is None else drafts.storable(body.source))


@router.get("/studies/{slug}/draft/folder")
def download_folder(request: HttpRequest, slug: str) -> HttpResponseBase:
    """The study file and the draft's other files, as a zip. Needs: analyst."""
    return zip_response(DraftFolder.of(draft_for(request, slug, Role.ANALYST)))


@router.get("/studies/{slug}/draft/errands/{int:number}", response=ErrandStanding)
def read_errand(request: HttpRequest, slug: str, number: int) -> Record:
    """How an import, a build or a rehearsal stands. Needs: analyst."""
    study = study_for(request.user, slug, Role.ANALYST)
    ours = Errand.objects.filter(draft__study=study).select_related("job").defer("order")
    return describe_errand(get_object_or_404(ours, pk=number))

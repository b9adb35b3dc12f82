"""The API of a draft's corpora and other files."""

from typing import Any

from django.http import HttpRequest
from ninja import File, Router, Schema, Status, UploadedFile

from experiments.access import Role, audit, study_for
from experiments.access.roles import account_of
from experiments.apparatus.base import Record
from experiments.drafting import browsing, drafts, errands
from experiments.drafting.api.shared import draft_for
from experiments.drafting.checking import DraftFolder
from experiments.drafting.describing import describe_material
from experiments.drafting.importing import import_order
from experiments.errors import InputError
from experiments.models import Draft, Errand

router = Router()


class CorpusEntry(Schema):
    entry: dict[str, Any]


def _importing(draft: Draft, name: str) -> Status[Record]:
    folder = DraftFolder.of(draft)
    if name in folder.origins and (order := import_order(folder, name)):
        errands.ask(draft, Errand.Kind.IMPORT, order)
    return Status(202, browsing.describe_corpus(folder, name))


@router.get("/studies/{slug}/draft/material")
def list_material(request: HttpRequest, slug: str) -> Record:
    """The draft's files, and each corpus with its import and what that skipped. Needs: analyst."""
    return describe_material(draft_for(request, slug, Role.ANALYST))


@router.post("/studies/{slug}/draft/corpora/{name}", response={202: dict})
def upload_corpus(
    request: HttpRequest, slug: str, name: str, file: File[UploadedFile]
) -> Status[Record]:
    """Add or replace a corpus with a file or a zip, name it in the study file, and import it.

    Needs: researcher.
    """
    study, user = study_for(request.user, slug, Role.RESEARCHER), account_of(request.user)
    draft = drafts.add_corpus(study, user, name, file, str(file.name))
    audit.record(user, study, "uploaded a corpus", name)
    return _importing(draft, name)


@router.put("/studies/{slug}/draft/corpora/{name}", response={202: dict})
def set_corpus(request: HttpRequest, slug: str, name: str, body: CorpusEntry) -> Status[Record]:
    """Write a corpus's entry in the study file, such as its columns, and import it.

    Needs: researcher.
    """
    study = study_for(request.user, slug, Role.RESEARCHER)
    return _importing(drafts.set_corpus(study, account_of(request.user), name, body.entry), name)


@router.post("/studies/{slug}/draft/corpora/{name}/import", response={202: dict})
def import_corpus(request: HttpRequest, slug: str, name: str) -> Status[Record]:
    """Import a corpus as the study file describes it, unless that is done. Needs: researcher."""
    return _importing(draft_for(request, slug, Role.RESEARCHER), name)


@router.get("/studies/{slug}/draft/corpora/{name}")
def browse_corpus(
    request: HttpRequest, slug: str, name: str, part: str = "", q: str = "", page: int = 1
) -> Record:
    """A page of a corpus's documents or clippings (`part`) with the words `q`. Needs: analyst."""
    corpus = browsing.describe_corpus(DraftFolder.of(draft_for(request, slug, Role.ANALYST)), name)
    if not corpus["hash"]:
        raise InputError(f"The corpus {name!r} has not been imported yet.")
    return browsing.browse(corpus["hash"], part, q, page)


@router.post("/studies/{slug}/draft/files")
def upload_files(request: HttpRequest, slug: str, file: File[UploadedFile]) -> Record:
    """Put a file, such as a video, or what a zip holds beside the study file. Needs: researcher."""
    study, user = study_for(request.user, slug, Role.RESEARCHER), account_of(request.user)
    draft = drafts.add_files(study, user, file, str(file.name))
    audit.record(user, study, "uploaded a file", str(file.name))
    return describe_material(draft)


@router.delete("/studies/{slug}/draft/files")
def remove_files(request: HttpRequest, slug: str, path: str) -> Record:
    """Remove a file or folder. Published versions keep what they pinned. Needs: researcher."""
    study, user = study_for(request.user, slug, Role.RESEARCHER), account_of(request.user)
    draft = drafts.remove_files(study, user, path)
    audit.record(user, study, "removed a file", path)
    return describe_material(draft)

"""What more than one of the routers needs."""

from datetime import datetime
from typing import Literal

from django.http import HttpRequest
from ninja import Schema, Status

from experiments.access import Role, study_for
from experiments.apparatus.base import Record
from experiments.drafting import drafts, errands
from experiments.drafting.describing import describe_draft
from experiments.models import Draft


class SavedDraft(Schema):
    slug: str
    file_name: str
    source: str
    revision: int
    saved_at: datetime
    saved_by: str | None
    url: str


class DraftConflict(Schema):
    error: Literal["conflict"]
    message: str
    draft: SavedDraft
    both: str | None


class ErrandStanding(Schema):
    id: int
    kind: str
    state: errands.State
    progress: float
    message: str


def draft_for(request: HttpRequest, slug: str, role: Role) -> Draft:
    return drafts.draft_of(study_for(request.user, slug, role))


def conflict(error: drafts.ConflictError) -> Status[Record]:
    refusal = {"error": "conflict", "message": str(error)}
    return Status(409, refusal | {"draft": describe_draft(error.draft), "both": error.both})

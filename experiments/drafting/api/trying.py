"""The API that takes a draft to participants: preview, rehearsal, publishing and enrolment.

What needs the draft built answers 202 with the errand until it is. Ask again once that is done.
"""

from typing import Any, Literal

from django.http import HttpRequest
from django.urls import reverse
from ninja import Router, Schema, Status

from experiments.access import Role, audit, study_for
from experiments.access.roles import account_of
from experiments.apparatus.base import Record
from experiments.drafting import publishing
from experiments.drafting.api.shared import DraftConflict, ErrandStanding, conflict, draft_for
from experiments.drafting.building import ask_for_build
from experiments.drafting.describing import describe_errand, describe_rehearsal
from experiments.drafting.drafts import ConflictError
from experiments.drafting.previewing import start_preview
from experiments.drafting.rehearsing import ask_for_rehearsal

router = Router()
StateName = Literal["open", "paused", "closed"]


class PreviewPlace(Schema):
    sequence: int = 1
    step: str | None = None


class PreviewLink(Schema):
    url: str


class RehearsalOrder(Schema):
    participants: int
    effects: list[str] = []


class DraftChanges(Schema):
    revision: int
    replaces: int
    becomes: int
    new: bool
    hunks: list[list[dict[str, Any]]]
    material: list[str]
    warnings: list[str]
    running: int
    finished: int


class DraftRelease(Schema):
    revision: int
    replaces: int | None = None
    state: StateName | None = None


class PublishedVersion(Schema):
    version: int
    new: bool


class EnrolmentState(Schema):
    state: StateName


@router.post("/studies/{slug}/draft/previews", response={201: PreviewLink, 202: ErrandStanding})
def preview_draft(request: HttpRequest, slug: str, body: PreviewPlace) -> Status[Record]:
    """A link to a step of the draft in one sequence. Nothing that is done there is counted.

    While the draft is being built the answer is 202: ask again. Needs: researcher.
    """
    build = ask_for_build(draft_for(request, slug, Role.RESEARCHER))
    if build.version is None:
        return Status(202, describe_errand(build))
    participant = start_preview(build.version, body.sequence, body.step)
    return Status(201, {"url": reverse("run", args=[participant.token])})


@router.get("/studies/{slug}/draft/rehearsal")
def read_rehearsal(request: HttpRequest, slug: str) -> Record:
    """How the latest rehearsal stands, and the address of its results. Needs: analyst."""
    return describe_rehearsal(draft_for(request, slug, Role.ANALYST))


@router.post("/studies/{slug}/draft/rehearsal", response={202: ErrandStanding, 409: DraftConflict})
def rehearse_draft(request: HttpRequest, slug: str, body: RehearsalOrder) -> Status[Record]:
    """Play simulated participants through the draft, in place of the last rehearsal.

    An effect is written `FACTOR=LEVEL:RATIO`. Needs: researcher.
    """
    draft = draft_for(request, slug, Role.RESEARCHER)
    try:
        errand = ask_for_rehearsal(draft, body.participants, body.effects)
    except ConflictError as error:
        return conflict(error)
    audit.record(request.user, draft.study, "began a rehearsal", f"{body.participants} simulated")
    return Status(202, describe_errand(errand))


@router.post("/studies/{slug}/draft/changes", response={200: DraftChanges, 202: ErrandStanding})
def read_changes(request: HttpRequest, slug: str) -> Status[Record]:
    """What publishing would change. Until the draft is built the answer is 202: ask again.

    Needs: researcher.
    """
    draft = draft_for(request, slug, Role.RESEARCHER)
    build, current = ask_for_build(draft), draft.study.current
    if (built := build.version) is None:
        return Status(202, describe_errand(build))
    known = dict(draft.study.versions.values_list("hash", "number"))
    hunks = publishing.diff(current.source if current else "", built.source)
    found = {
        "revision": draft.revision,
        "replaces": current.number if current else 0,
        "becomes": known.get(built.hash, len(known) + 1),
        "new": built.hash not in known,
        "hunks": [[line._asdict() for line in hunk] for hunk in hunks],
        "material": publishing.material_changes(current, built),
        "warnings": built.warnings,
    }
    return Status(200, found | publishing.people_on(current))


@router.post(
    "/studies/{slug}/draft/publish",
    response={200: PublishedVersion, 202: ErrandStanding, 409: DraftConflict},
)
def publish_draft(request: HttpRequest, slug: str, body: DraftRelease) -> Status[Record]:
    """Make `revision` of the draft the version that newcomers join, and set the study's `state`.

    It is refused if the draft has changed since, or the current version is not the one that it
    `replaces`. Until the draft is built the answer is 202: ask again. Needs: researcher.
    """
    draft, user = draft_for(request, slug, Role.RESEARCHER), account_of(request.user)
    try:
        if draft.revision != body.revision:
            raise ConflictError("The draft was edited meanwhile. Look at the changes again.", draft)
        if (built := (build := ask_for_build(draft)).version) is None:
            return Status(202, describe_errand(build))
        version, new = publishing.publish_build(draft, built, user, body.replaces, body.state)
    except ConflictError as error:
        return conflict(error)
    return Status(200, {"version": version.number, "new": new})


@router.put("/studies/{slug}/state", response=EnrolmentState)
def set_state(request: HttpRequest, slug: str, body: EnrolmentState) -> EnrolmentState:
    """Open, pause or close enrolment. Those who have begun can finish. Needs: researcher."""
    study = study_for(request.user, slug, Role.RESEARCHER)
    publishing.set_state(study, account_of(request.user), body.state)
    return body

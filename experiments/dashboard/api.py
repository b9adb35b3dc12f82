"""The API of the list of studies, and of their material."""

from dataclasses import asdict
from datetime import datetime
from typing import Any

from django.http import HttpRequest
from ninja import Router, Schema
from pydantic import Field

from experiments.access import Role, study_for
from experiments.access.roles import published_study
from experiments.dashboard.material import chosen_version, entries_of
from experiments.dashboard.progress import StudyProgress, progress_of
from experiments.deleting import studies
from experiments.recruitment.doors import participant_link

router = Router()


class StudySummary(Schema):
    slug: str
    title: str | None
    state: str = Field(description="`open`, `paused` or `closed`.")
    version: int | None = Field(description="The current one, or null until one is published.")
    role: str = Field(description="Yours.")
    link: str
    planned: int | None
    finished: int = Field(description="Real participants on the current version, not excluded.")
    unfinished: int
    on_other_versions: int
    simulated: int


class VersionSummary(Schema):
    number: int
    hash: str
    published_at: datetime
    warnings: list[str]


class StudyDetail(StudySummary):
    versions: list[VersionSummary]


class TaskMaterial(Schema):
    task: str
    corpus: str
    conditions: list[str]
    preview: dict[str, Any] = Field(description="`figures`, `remarks`, `plots`, `columns`, `rows`.")


def _summary(request: HttpRequest, progress: StudyProgress) -> dict[str, object]:
    study, version = progress.study, progress.study.current
    return progress._asdict() | {
        "slug": study.slug,
        "title": version and version.design.title,
        "state": study.state,
        "version": version and version.number,
        "role": progress.role.label.lower(),
        "link": participant_link(request, study),
        "planned": version and version.design.participants,
        "on_other_versions": progress.earlier,
    }


@router.get("/studies", response=list[StudySummary])
def list_studies(request: HttpRequest) -> object:
    """Those in which you have a role. Needs: any account."""
    return [_summary(request, progress) for progress in progress_of(request.user)]


@router.get("/studies/{slug}", response=StudyDetail)
def read_study(request: HttpRequest, slug: str) -> object:
    """Needs: analyst."""
    versions = study_for(request.user, slug, Role.ANALYST).versions.order_by("number")
    return _summary(request, progress_of(request.user, slug)[0]) | {"versions": list(versions)}


@router.delete("/studies/{slug}", response=list[StudySummary])
def delete_study(request: HttpRequest, slug: str, confirm: str = "") -> object:
    """Erase a closed or unpublished study with all of its data, and list those that are left.

    `confirm` must be the slug again. It cannot be undone. Needs: owner.
    """
    studies.delete_study(request.user, study_for(request.user, slug, Role.OWNER), confirm)
    return list_studies(request)


@router.get("/studies/{slug}/material", response=list[TaskMaterial])
def read_material(request: HttpRequest, slug: str, version: int | None = None) -> object:
    """What participants will be shown, by default in the current version. Needs: analyst."""
    study = published_study(request.user, slug, Role.ANALYST)
    entries = entries_of(chosen_version(study, None if version is None else str(version)))
    return [entry._asdict() | {"preview": asdict(entry.preview)} for entry in entries]

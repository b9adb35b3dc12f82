"""The API of a study's pools."""

from datetime import datetime
from typing import Any, Literal

from django.http import HttpRequest
from ninja import Router, Schema
from pydantic import Field

from experiments.access import Role
from experiments.access.roles import published_study
from experiments.dashboard.material import chosen_version
from experiments.models import Version
from experiments.pools.overview import find_pool, pools_of
from experiments.pools.reading import pieces_of

router = Router()

Analysed = Literal["real", "simulated"]


class PoolStanding(Schema):
    number: int
    task: str
    corpus: str
    kind: str = Field(description="`frozen` or `live`.")
    draws_on: list[str]
    pieces: int = Field(description="What the next person to reach the task would get.")
    people: int
    people_needed: int
    frozen_at: datetime | None


class PoolPiece(Schema):
    id: str
    author: str = Field(description="A pseudonym.")
    content: dict[str, Any]


def _version(request: HttpRequest, slug: str, role: Role, number: int | None) -> Version:
    study = published_study(request.user, slug, role)
    return chosen_version(study, None if number is None else str(number))


@router.get("/studies/{slug}/pools", response=list[PoolStanding])
def list_pools(
    request: HttpRequest, slug: str, version: int | None = None, cohort: Analysed = "real"
) -> object:
    """What tasks draw on, by default in the current version. Needs: analyst."""
    pools = pools_of(_version(request, slug, Role.ANALYST, version), cohort)
    return [it.summary(number)._asdict() for number, it in enumerate(pools, 1)]


@router.get("/studies/{slug}/pools/{number}", response=list[PoolPiece])
def read_a_pool(
    request: HttpRequest,
    slug: str,
    number: int,
    version: int | None = None,
    cohort: Analysed = "real",
) -> object:
    """What the next person to reach its task would get. Needs: analyst."""
    pool = find_pool(_version(request, slug, Role.ANALYST, version), cohort, number)
    return [piece._asdict() for piece in pieces_of(pool.members())]


@router.post("/studies/{slug}/pools/{number}/freeze", response=PoolStanding)
def freeze_a_pool(
    request: HttpRequest,
    slug: str,
    number: int,
    version: int | None = None,
    cohort: Analysed = "real",
) -> object:
    """Fix it as it is, and let in whoever waits. A repeat changes nothing. Needs: researcher."""
    pool = find_pool(_version(request, slug, Role.RESEARCHER, version), cohort, number)
    pool.freeze_now(request.user)
    return pool.summary(number)._asdict()

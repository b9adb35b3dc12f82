"""A trial and its log, for the replay page and for scripts."""

from typing import Any

import orjson
from django.http import HttpRequest, HttpResponse
from django.views.decorators.cache import never_cache
from ninja import Router, Schema
from ninja.decorators import decorate_view

from experiments.access import Role, study_for
from experiments.apparatus.base import Record
from experiments.replay.pieces import piece_after
from experiments.replay.standing import Standing, standing_of, trial_in
from experiments.versions import apparatus_of, seed_of

router = Router()


class Replay(Schema):
    participant: str
    task: str
    levels: dict[str, str]
    apparatus: str
    config: Record
    standing: Standing


class LoggedEvent(Schema):
    stream: int
    seq: int
    t: float
    type: str
    data: Any
    patch: Record | None
    folded: bool


class Piece(Schema):
    events: list[LoggedEvent]
    after: str
    left: int


@router.get("/studies/{slug}/trials/{int:trial_id}", response=Replay)
@decorate_view(never_cache)
def read_trial(request: HttpRequest, slug: str, trial_id: int) -> Record:
    """A trial's apparatus, what that was set up with, and its clock. Needs: analyst."""
    trial = trial_in(study_for(request.user, slug, Role.ANALYST), trial_id)
    return {
        "participant": trial.participant.label,
        "task": trial.task,
        "levels": trial.levels,
        "apparatus": trial.apparatus,
        "config": apparatus_of(trial).config(seed_of(trial)),
        "standing": standing_of(trial),
    }


@router.get("/studies/{slug}/trials/{int:trial_id}/events", response=Piece)
@decorate_view(never_cache)
def read_events(request: HttpRequest, slug: str, trial_id: int, after: str = "") -> HttpResponse:
    """A piece of a trial's log. Ask again with its `after` until none are `left`. Needs: analyst.

    The trial's state is the fold of the patches of those that are `folded`, in the order given.
    """
    trial = trial_in(study_for(request.user, slug, Role.ANALYST), trial_id)
    return HttpResponse(orjson.dumps(piece_after(trial, after)), content_type="application/json")

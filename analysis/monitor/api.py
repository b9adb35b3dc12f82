"""What the monitor shows and does, for its pages and for scripts."""

from typing import Annotated

from django.db import transaction
from django.http import Http404, HttpRequest
from django.views.decorators.cache import never_cache
from ninja import Router, Schema
from ninja.decorators import decorate_view
from pydantic import Field, StrictInt

from analysis.monitor.dossier import Dossier, read_dossier
from analysis.monitor.overview import Overview, participant_in, read_overview, summarise
from analysis.monitor.participants import ParticipantSummary
from analysis.views.choosing import choose
from experiments.access import Role, audit, study_for
from experiments.access.roles import admit
from experiments.participation import leaving, progress
from experiments.participation.deadlines import give_time
from experiments.replay.standing import trial_in

router = Router()

_PARTICIPANT = "/studies/{slug}/participants/{int:participant_id}"


class ExtraTime(Schema):
    seconds: Annotated[StrictInt, Field(ge=1, le=2 * 3600)]


class Exclusion(Schema):
    reason: Annotated[str, Field(max_length=1000)]


@router.get("/studies/{slug}/monitor", response=Overview)
@decorate_view(never_cache)
def read_monitor(
    request: HttpRequest, slug: str, cohort: str | None = None, version: int | None = None
) -> Overview:
    """Who is where in one version and cohort, the balance and the jobs. Needs: analyst."""
    study, role = admit(request.user, slug, Role.ANALYST)
    if study.current is None:
        raise Http404("This study has no published version yet.")
    choice = choose(request, study)
    return read_overview(study, choice.version, choice.cohort, role >= Role.RESEARCHER)


@router.get(_PARTICIPANT, response=Dossier)
@decorate_view(never_cache)
def read_participant(request: HttpRequest, slug: str, participant_id: int) -> Dossier:
    """One participant's place, flags, trials and answers. Needs: analyst."""
    study, role = admit(request.user, slug, Role.ANALYST)
    return read_dossier(participant_in(study, participant_id), role >= Role.RESEARCHER)


@router.post(f"{_PARTICIPANT}/exclude", response=ParticipantSummary)
def exclude_participant(
    request: HttpRequest, slug: str, participant_id: int, body: Exclusion
) -> ParticipantSummary:
    """Leave someone out of the analysis and free their slot. Needs: researcher."""
    study = study_for(request.user, slug, Role.RESEARCHER)
    participant = participant_in(study, participant_id)
    with transaction.atomic():
        leaving.exclude(participant.pk, body.reason)
        audit.record(request.user, study, "excluded a participant", participant.label)
    return summarise(participant, is_researcher=True)


@router.post(f"{_PARTICIPANT}/readmit", response=ParticipantSummary)
def readmit_participant(request: HttpRequest, slug: str, participant_id: int) -> ParticipantSummary:
    """Undo an exclusion. It stays on record as a flag. Needs: researcher."""
    study = study_for(request.user, slug, Role.RESEARCHER)
    participant = participant_in(study, participant_id)
    with transaction.atomic():
        leaving.readmit(participant.pk)
        audit.record(request.user, study, "readmitted a participant", participant.label)
    return summarise(participant, is_researcher=True)


@router.post("/studies/{slug}/trials/{int:trial_id}/extra-time", response=ParticipantSummary)
def give_extra_time(
    request: HttpRequest, slug: str, trial_id: int, body: ExtraTime
) -> ParticipantSummary:
    """Lengthen the running phase of a trial. Each request adds its seconds. Needs: researcher."""
    study = study_for(request.user, slug, Role.RESEARCHER)
    trial = trial_in(study, trial_id)
    with progress.locked(trial.participant_id) as participant:
        give_time(participant, trial.pk, body.seconds)
        detail = f"{participant.label}, {body.seconds} s"
        audit.record(request.user, study, "gave extra time", detail)
    return summarise(participant, is_researcher=True)

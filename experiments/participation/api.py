"""The participant protocol over HTTP. See docs/protocol.md."""

import time
from typing import Annotated, Any, Literal

from django.db import OperationalError
from django.http import HttpRequest, HttpResponse, JsonResponse
from django.views.decorators.cache import never_cache
from ninja import NinjaAPI, Schema
from ninja.decorators import decorate_view
from ninja.errors import HttpError, ValidationError
from pydantic import Field, StrictBool

from experiments.apparatus.base import Record
from experiments.limits import Allowance
from experiments.models import Cohort, Participant, Study
from experiments.participation import enrolment, leaving, progress, trials
from experiments.participation.describing import describe
from experiments.participation.quality import Activity
from experiments.participation.refusal import RefusedError
from experiments.recruitment.arriving import read_arrival

COMMIT_WAIT_SECONDS = 2
ENROLMENTS_PER_HOUR = 1000

Words = Annotated[str, Field(max_length=200, pattern=r"^[^\x00]*$")]
Count = Annotated[int, Field(ge=0, lt=2**31)]

api = NinjaAPI(title="studyplatform", version="1", docs_url=None)
_enrolments = Allowance(ENROLMENTS_PER_HOUR, ENROLMENTS_PER_HOUR / 3600)


class Enrolment(Schema):
    consent: StrictBool
    recruiter_id: Words | None = None
    retry_key: Words | None = None
    query: str = Field("", max_length=8000, description="That of the link the person came by.")
    consent_hash: Words | None = None


class Completion(Schema):
    step: Words
    answers: dict[Words, Any] | None = None
    attempt: Annotated[Count, Field(ge=1)] = 1
    activity: Activity | None = None
    stream: Count | None = None
    seq: Count | None = None


class PhaseEnd(Schema):
    step: Words
    phase: Words


class Withdrawal(Schema):
    erase: Literal[True]


@api.post("/studies/{slug:slug}/enrol")
def enrol(request: HttpRequest, slug: str, body: Enrolment) -> Record:
    """Consent, and take a slot."""
    study = Study.objects.filter(slug=slug, current__isnull=False).first()
    if study is None:
        raise RefusedError("unknown_study", f"There is no study {slug!r}.", 404)
    if not body.consent:
        raise RefusedError("no_consent", "Taking part needs consent.", 422)
    cohort = enrolment.cohort_for(slug, request.headers.get("Simulation-Pass"))
    if cohort == Cohort.REAL and _enrolments.spend((slug, request.META.get("REMOTE_ADDR"))):
        message = (
            f"Over {ENROLMENTS_PER_HOUR} people an hour have come from your network. Try later."
        )
        raise RefusedError("too_many", message, 429)
    real = cohort == Cohort.REAL
    arrival = read_arrival(body.query if real else "", (body.recruiter_id or "").strip())
    keys = arrival.recruiter_id, body.retry_key or "", body.consent_hash
    joined = enrolment.enrol(study, cohort, *keys, arrival=arrival if real else None)
    return {"token": joined.token}


@api.get("/run/{token}")
@decorate_view(never_cache)
def current_step(request: HttpRequest, token: str) -> Record:
    """Say where the participant is."""
    with progress.locked(progress.find_participant(token).pk) as participant:
        progress.catch_up(participant)
    return describe(participant)


@api.post("/run/{token}/next")
def next_step(request: HttpRequest, token: str, body: Completion) -> Record:
    """Complete a step. A repeat changes nothing."""
    found, last = progress.find_participant(token), None
    if body.stream is not None and body.seq is not None:
        last = trials.LastEvent(body.stream, body.seq)
        _await_commit(found, body.step, last)
    with progress.locked(found.pk) as participant:
        progress.advance(
            participant, body.step, body.answers, last, attempt=body.attempt, activity=body.activity
        )
    return describe(participant)


@api.post("/run/{token}/phase")
def end_phase(request: HttpRequest, token: str, body: PhaseEnd) -> Record:
    """End a phase of a task early. A repeat changes nothing."""
    with progress.locked(progress.find_participant(token).pk) as participant:
        trial = participant.trials.select_for_update(no_key=True).filter(step=body.step).first()
        if trial is None:
            raise RefusedError("wrong_step", f"{body.step!r} is not a task that has been reached.")
        trials.end_phase(trial, participant.version.design.tasks()[trial.task], body.phase)
    return trials.clock(trial)


@api.post("/run/{token}/withdraw")
def withdraw(request: HttpRequest, token: str, body: Withdrawal) -> Record:
    """Leave the study and erase one's data. It cannot be undone."""
    leaving.withdraw(progress.find_participant(token).pk)
    return describe(progress.find_participant(token))


def _await_commit(participant: Participant, step: str, last: trials.LastEvent) -> None:
    trial = participant.trials.filter(step=step, started_at__isnull=False).first()
    give_up = time.monotonic() + COMMIT_WAIT_SECONDS
    while trial and not trials.is_committed(trial, last):
        if time.monotonic() > give_up:
            message = f"Event {last.seq} of stream {last.stream} has not arrived. Send it first."
            raise RefusedError("uncommitted", message)
        time.sleep(0.05)


def _error(code: str, message: str, status: int) -> HttpResponse:
    return JsonResponse({"error": code, "message": message}, status=status)


@api.exception_handler(RefusedError)
def _refused(request: HttpRequest, error: Any) -> HttpResponse:
    return _error(error.code, str(error), error.status)


@api.exception_handler(ValidationError)
def _invalid(request: HttpRequest, error: Any) -> HttpResponse:
    causes = (f"{found['loc'][-1]}: {found['msg']}." for found in error.errors)
    return _error("invalid", " ".join(causes), 422)


@api.exception_handler(HttpError)
def _unreadable(request: HttpRequest, error: Any) -> HttpResponse:
    return _error("invalid", str(error), error.status_code)


@api.exception_handler(OperationalError)
def _unavailable(request: HttpRequest, error: Any) -> HttpResponse:
    return _error("unavailable", "The database does not answer. Try again.", 503)

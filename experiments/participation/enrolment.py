"""Joining a study."""

import hashlib

from django.core import signing
from django.db import transaction
from django.db.models import Max
from django.utils import timezone

from experiments.access.keys import new_key
from experiments.design.outside import cannot_run
from experiments.models import Cohort, Participant, Study, Version
from experiments.participation.endings import new_code
from experiments.participation.progress import enter_step
from experiments.participation.refusal import RefusedError
from experiments.participation.slots import free_sequence, lock_study
from experiments.recruitment.arriving import Arrival, check_arrival, note_arrival
from experiments.signals import participant_changed

_PASS_SECONDS = 86_400
_NOT_OPEN: dict[str, str] = {
    Study.State.PAUSED: "This study is taking no new participants just now. Please try later.",
    Study.State.CLOSED: "This study has ended. Thank you for your interest.",
}


def simulation_pass(slug: str) -> str:
    """What lets its holder enrol simulated participants for a day. It needs the secret key."""
    return signing.dumps(slug, salt="simulation")


def cohort_for(slug: str, shown_pass: str | None) -> Cohort:
    if shown_pass is None:
        return Cohort.REAL
    try:
        if signing.loads(shown_pass, salt="simulation", max_age=_PASS_SECONDS) == slug:
            return Cohort.SIMULATED
    except signing.BadSignature:
        pass
    message = "Simulating needs the server's own STUDYPLATFORM_HOME or STUDYPLATFORM_SECRET_KEY."
    raise RefusedError("not_allowed", message, 403)


@transaction.atomic
def enrol(
    study: Study,
    cohort: Cohort,
    recruiter_id: str = "",
    retry_key: str = "",
    consent_hash: str | None = None,
    version: Version | None = None,
    sequence: int | None = None,
    arrival: Arrival | None = None,
) -> Participant:
    """Take a slot. The same `retry_key` gives the same participant; a recruiter id never does.

    Previews and rehearsals name an unpublished `version`, and previews their `sequence` too.
    Whoever comes from outside has an `arrival`, which must let them in.
    """
    study = lock_study(study.pk)
    version = version or study.current
    assert version is not None
    peers = study.participants.filter(cohort=cohort)
    retry_hash = hashlib.sha256(retry_key.encode()).hexdigest() if retry_key else ""
    if retry_hash and (known := peers.filter(retry_hash=retry_hash).first()):
        return known
    if arrival:
        check_arrival(study, arrival)
    if recruiter_id and peers.filter(recruiter_id=recruiter_id).exists():
        raise RefusedError(
            "already_enrolled",
            "You have already begun this study. Go on from your own link or in the browser where "
            "you began, or ask the researcher for help.",
        )
    if cohort == Cohort.REAL and study.state != Study.State.OPEN:
        raise RefusedError(study.state, _NOT_OPEN[study.state])
    if cause := cannot_run(version.design):
        told = _NOT_OPEN[Study.State.PAUSED] if cohort == Cohort.REAL else cause
        raise RefusedError(Study.State.PAUSED, told)
    # A person's consent is on record as their version's text, so it must be the one that they read.
    if consent_hash not in (None, version.design.consent_hash):
        raise RefusedError("consent_changed", "The consent text has changed. Read it again.")
    number = (peers.aggregate(last=Max("number"))["last"] or 0) + 1
    now = timezone.now()
    participant = Participant.objects.create(
        study=study,
        version=version,
        cohort=cohort,
        number=number,
        sequence=sequence or free_sequence(version, cohort, number),
        token=new_key(),
        retry_hash=retry_hash,
        recruiter_id=recruiter_id,
        completion_code=version.design.completion_code or new_code("C"),
        consented_at=now,
    )
    if arrival:
        note_arrival(participant, arrival)
    enter_step(participant, 0, now)
    participant_changed.send(Participant, participant=participant)
    return participant

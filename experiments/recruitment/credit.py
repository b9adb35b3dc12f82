"""Granting SONA credit from a job, for about a day if SONA is away."""

from django.db import transaction
from django.db.models import QuerySet

from experiments.errors import InputError
from experiments.jobs.queue import Progress, enqueue, job
from experiments.models import Channel, Participant, Recruit, Recruitment
from experiments.recruitment.outbound import UnreachableError
from experiments.recruitment.sona import CompletionUrl, ask_for_credit

# Seconds before each further try. None is near an hour, after which Redis delivers a job again.
WAITS = (5, 30, 120, 600, *[1800] * 48)


def follow_participant(participant: Participant, **signal: object) -> None:
    if participant.recruiter_id and participant.status == Participant.Status.FINISHED:
        ask(Recruit.objects.filter(participant=participant, credit=""))


@transaction.atomic
def ask(recruits: QuerySet[Recruit]) -> int:
    """Try at once for those who came from SONA and have no credit yet, and count them."""
    owed = recruits.filter(channel=Channel.SONA).exclude(credit=Recruit.Credit.GRANTED)
    found = list(owed.select_for_update(of=["self"]).order_by("pk"))
    for recruit in found:
        recruit.credit_failures, recruit.credit_error = 0, ""
        _schedule(recruit, 0)
    return len(found)


def _schedule(recruit: Recruit, delay: float) -> None:
    recruit.credit = Recruit.Credit.PENDING
    recruit.credit_ticket += 1
    recruit.save()
    enqueue(grant_credit, recruit.pk, recruit.credit_ticket, delay=delay)


@job
def grant_credit(progress: Progress, participant_id: int, ticket: int) -> None:
    """Ask SONA once. Its arguments are ids, so neither Redis nor a log sees the token."""
    same = Recruit.objects.filter(pk=participant_id)
    mine = same.filter(credit=Recruit.Credit.PENDING, credit_ticket=ticket)
    if (recruit := mine.select_related("participant").first()) is None:
        return
    try:
        ask_for_credit(_url_for(recruit.participant), recruit.participant.recruiter_id)
    except (InputError, UnreachableError) as error:
        _note_failure(mine, error)
    else:
        same.update(credit=Recruit.Credit.GRANTED, credit_error="")


def _url_for(participant: Participant) -> CompletionUrl:
    doors = Recruitment.objects.filter(study=participant.study_id).exclude(sona_token="").first()
    if doors is None:
        raise InputError("The study has no completion URL. Paste it on the Recruitment tab.")
    return CompletionUrl(doors.sona_address, doors.sona_experiment, doors.sona_token)


@transaction.atomic
def _note_failure(mine: QuerySet[Recruit], error: Exception) -> None:
    if (recruit := mine.select_for_update().first()) is None:
        return
    recruit.credit_error = str(error)[:300]
    recruit.credit_failures += 1
    if isinstance(error, UnreachableError) and recruit.credit_failures <= len(WAITS):
        _schedule(recruit, WAITS[recruit.credit_failures - 1])
    else:
        recruit.credit = Recruit.Credit.FAILED
        recruit.save()

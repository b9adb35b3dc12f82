"""Who took part, for paying them. It names no label, since it may leave the team."""

from collections.abc import Collection
from dataclasses import dataclass
from datetime import datetime

from django.db import transaction
from django.db.models import QuerySet
from django.utils import timezone
from django.utils.crypto import salted_hmac

from experiments.access import audit
from experiments.access.roles import Caller
from experiments.errors import InputError
from experiments.models import Cohort, Participant, Recruit, Study
from experiments.recruitment import credit


@dataclass(frozen=True)
class Payee:
    """`minutes` run from consent to the end, any wait between sessions included.

    `credit`, at SONA, is `pending`, `granted`, `failed`, or empty.
    """

    reference: str
    channel: str
    recruiter_id: str
    name: str
    submission: str
    code: str
    status: str
    excluded: bool
    began_at: datetime
    minutes: float | None
    credit: str
    credit_error: str
    paid_at: datetime | None


def _people(study: Study) -> QuerySet[Participant]:
    real = study.participants.filter(cohort=Cohort.REAL)
    return real.exclude(status=Participant.Status.WITHDRAWN)


def _reference(participant_id: int) -> str:
    """With a letter first, so that a spreadsheet does not take it for a number."""
    return "r" + salted_hmac("payee", str(participant_id), algorithm="sha256").hexdigest()[:12]


def payees(study: Study) -> list[Payee]:
    people = _people(study).select_related("recruit", "link")
    return sorted(
        map(_payee, people),
        key=lambda each: (each.channel, each.name, each.recruiter_id, each.code, each.reference),
    )


def _payee(participant: Participant) -> Payee:
    recruit = getattr(participant, "recruit", None) or Recruit()
    link, finished_at = getattr(participant, "link", None), participant.finished_at
    took = finished_at - participant.consented_at if finished_at else None
    over = finished_at or participant.screened_out
    return Payee(
        reference=_reference(participant.pk),
        channel=recruit.channel,
        recruiter_id=participant.recruiter_id,
        name=link.name if link else "",
        submission=recruit.submission,
        code=participant.completion_code if over else "",
        status=participant.status,
        excluded=bool(participant.exclusion),
        began_at=participant.consented_at.replace(microsecond=0),
        minutes=None if took is None else round(took.total_seconds() / 60, 1),
        credit=recruit.credit,
        credit_error=recruit.credit_error,
        paid_at=recruit.paid_at,
    )


def is_owed(payee: Payee) -> bool:
    settled = payee.paid_at or payee.credit == Recruit.Credit.GRANTED
    return payee.status == Participant.Status.FINISHED and not settled


def _chosen(study: Study, references: Collection[str]) -> list[int]:
    """Locked, so that nobody's row comes back after their withdrawal has erased it."""
    known = {_reference(pk): pk for pk in _people(study).values_list("pk", flat=True)}
    if not references:
        raise InputError("Choose at least one person.")
    if unknown := set(references) - known.keys():
        raise InputError(
            f"{len(unknown)} of those chosen are not on the list, or have withdrawn since. "
            "Nothing was changed."
        )
    people = _people(study).filter(pk__in=[known[each] for each in references]).order_by("pk")
    return list(people.select_for_update(no_key=True).values_list("pk", flat=True))


@transaction.atomic
def mark_paid(by: Caller, study: Study, references: Collection[str], *, paid: bool) -> int:
    """Count those who changed. Marking someone again keeps the first date."""
    chosen = _chosen(study, references)
    Recruit.objects.bulk_create((Recruit(pk=pk) for pk in chosen), ignore_conflicts=True)
    changing = Recruit.objects.filter(pk__in=chosen, paid_at__isnull=paid)
    count = changing.update(paid_at=timezone.now().replace(microsecond=0) if paid else None)
    audit.record(by, study, f"marked people as {'paid' if paid else 'not paid'}", str(count))
    return count


@transaction.atomic
def give_credit(by: Caller, study: Study, references: Collection[str]) -> int:
    """For credit that failed, and for people who deserve it without having finished."""
    count = credit.ask(Recruit.objects.filter(pk__in=_chosen(study, references)))
    audit.record(by, study, "asked SONA for credit", str(count))
    return count

"""Links for one person: to come in by, and to come back by."""

from collections.abc import Sequence
from dataclasses import dataclass

from django.db import transaction
from django.db.models import Q
from django.http import HttpRequest
from django.urls import reverse

from experiments.access import audit
from experiments.access.keys import new_key
from experiments.access.roles import Caller
from experiments.errors import InputError
from experiments.models import Cohort, Participant, PersonalLink, Study
from experiments.participation.progress import locked
from experiments.participation.slots import lock_study
from experiments.recruitment.arriving import link_id
from experiments.recruitment.doors import participant_link

MOST_AT_ONCE = 5000
LONGEST_NAME = 200


@dataclass(frozen=True)
class IssuedLink:
    """`status` is `unused`, or the participant's."""

    name: str
    link: str
    recruiter_id: str
    status: str


@transaction.atomic
def make_links(by: Caller, study: Study, names: Sequence[str], unnamed: int = 0) -> int:
    """Make all of them or none. Blank names are passed over, and keep their line's number."""
    lock_study(study.pk)
    taken = {name.casefold(): 0 for name in study.personal_links.values_list("name", flat=True)}
    wanted = []
    for line, written in enumerate(names, 1):
        if not (name := " ".join(written.replace("\ufeff", "").split())):
            continue
        if len(name) > LONGEST_NAME or "\0" in name:
            raise InputError(f"Line {line}: write one name of up to {LONGEST_NAME} characters.")
        if (earlier := taken.get(name.casefold())) is not None:
            clash = f"is on line {earlier} too" if earlier else "has a link already"
            raise InputError(f"Line {line}: {name} {clash}. Remove that line.")
        taken[name.casefold()] = line
        wanted.append(name)
    if not 0 < (total := len(wanted) + unnamed) <= MOST_AT_ONCE:
        raise InputError(f"Give names, or a number of links: from 1 to {MOST_AT_ONCE:,} in all.")
    keyed = ((name, new_key()) for name in [*wanted, *[""] * unnamed])
    PersonalLink.objects.bulk_create(
        PersonalLink(study=study, key=key, recruiter_id=link_id(key), name=name)
        for name, key in keyed
    )
    audit.record(by, study, "made personal links", str(total))
    return total


def issued_links(request: HttpRequest, study: Study) -> list[IssuedLink]:
    start = participant_link(request, study)
    rows = study.personal_links.order_by("pk").values_list(
        "name", "key", "recruiter_id", "participant__status"
    )
    return [
        IssuedLink(name, f"{start}?personal={key}", recruiter_id, status or "unused")
        for name, key, recruiter_id, status in rows
    ]


@transaction.atomic
def revoke_unused(by: Caller, study: Study, who: str = "") -> int:
    """All that are unused, or the one with this name or recruiter id."""
    lock_study(study.pk)
    unused = study.personal_links.filter(participant=None)
    if who := _typed(who):
        unused = unused.filter(Q(name__iexact=who) | Q(recruiter_id=who))
    count, _ = unused.delete()
    if who and not count:
        raise InputError(f"No unused link has the name or id {who}.")
    audit.record(by, study, "revoked unused personal links", str(count))
    return count


def reissue(by: Caller, study: Study, who: str, *, replace: bool) -> str:
    """The path by which a participant goes on. With `replace` their old ones stop working."""
    with locked(_find(study, _typed(who))) as participant:
        if participant.withdrawn:
            raise InputError(f"{participant} has withdrawn, so there is nothing to go back to.")
        if replace:
            # The old browser's retry key would fetch the new token.
            participant.token, participant.retry_hash = new_key(), ""
            participant.save(update_fields=["token", "retry_hash"])
        action = "replaced a participant's link" if replace else "looked up a participant's link"
        audit.record(by, study, action, participant.label)
    return reverse("run", args=[participant.token])


def _typed(text: str) -> str:
    return " ".join(text.replace("\0", "").split())


def _find(study: Study, who: str) -> int:
    named = Q(recruiter_id=who) | Q(link__name__iexact=who)
    if who[:1] in ("P", "p") and who[1:].isdecimal() and len(who) < 10:
        named |= Q(number=int(who[1:]))
    people = Participant.objects.filter(named, study=study, cohort=Cohort.REAL)
    found = list(people.values_list("pk", flat=True)[:2]) if who else []
    if len(found) != 1:
        trouble = "More than one participant" if found else "No participant"
        raise InputError(
            f"{trouble} goes by “{who}”. Give a label such as P007, a recruiter id, or the name "
            "on a personal link."
        )
    return found[0]

"""A user's studies, and how far each has come."""

from collections import Counter
from typing import NamedTuple

from django.db.models import Count, F, Q

from experiments.access import Role, studies_of
from experiments.access.roles import Caller, account_of
from experiments.models import Cohort, Participant, Study
from experiments.models.participant import UNDER_WAY


class StudyProgress(NamedTuple):
    """`finished` and `unfinished` are real people on the current version who are not out."""

    study: Study
    role: Role
    finished: int
    unfinished: int
    earlier: int
    simulated: int


def progress_of(user: Caller, slug: str | None = None) -> list[StudyProgress]:
    """In three queries, however many studies and people there are."""
    studies = studies_of(user).select_related("current").order_by("slug")
    if slug is not None:
        studies = studies.filter(slug=slug)
    roles = dict(account_of(user).memberships.values_list("study", "role"))
    real, current = Q(cohort=Cohort.REAL), Q(version=F("study__current"))
    counted = real & current & Q(exclusion="")
    under_way = Q(status__in=UNDER_WAY)
    rows = (
        Participant.objects.filter(study__in=studies)
        .values("study")
        .annotate(
            real=Count("pk", filter=real),
            on_current=Count("pk", filter=real & current),
            finished=Count("pk", filter=counted & Q(status=Participant.Status.FINISHED)),
            unfinished=Count("pk", filter=counted & under_way),
            played=Count("pk", filter=Q(cohort=Cohort.SIMULATED, version__number__gt=0)),
        )
    )
    counts = {row["study"]: Counter(row) for row in rows}
    found = []
    for study in studies:
        people = counts.get(study.pk, Counter())
        found.append(
            StudyProgress(
                study,
                Role.OWNER if user.is_superuser else Role(roles.get(study.pk, Role.ANALYST)),
                finished=people["finished"],
                unfinished=people["unfinished"],
                earlier=people["real"] - people["on_current"],
                simulated=people["played"],
            )
        )
    return found

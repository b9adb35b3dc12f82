"""Roles in a study. A superuser owns every study."""

from django.contrib.auth.models import AnonymousUser, User
from django.core.exceptions import PermissionDenied
from django.db.models import QuerySet
from django.http import Http404

from experiments.models import Membership, Role, Study
from experiments.participation.refusal import RefusedError

Caller = User | AnonymousUser


def account_of(user: Caller) -> User:
    """For code behind a login, where the type still allows for nobody."""
    assert isinstance(user, User)
    return user


def role_of(user: Caller, study: Study) -> Role | None:
    if not user.is_active:
        return None
    if user.is_superuser:
        return Role.OWNER
    role = study.memberships.filter(user=account_of(user)).values_list("role", flat=True).first()
    return Role(role) if role else None


def studies_of(user: Caller, role: Role = Role.ANALYST) -> QuerySet[Study]:
    if not user.is_active:
        return Study.objects.none()
    if user.is_superuser:
        return Study.objects.all()
    return Study.objects.filter(memberships__user=account_of(user), memberships__role__gte=role)


def admit(user: Caller, slug: str, role: Role) -> tuple[Study, Role]:
    """To an outsider a study does not exist; a member is told which role they lack."""
    studies = Study.objects.select_related("current")
    study = None if "\0" in slug else studies.filter(slug=slug).first()
    held = role_of(user, study) if study else None
    if study is None or held is None:
        raise Http404("There is no such study, or you are not on its team.")
    if held < role:
        raise PermissionDenied(
            f"This needs the role of {role.label.lower()}, and yours is {held.label.lower()}. "
            "An owner of the study can change that."
        )
    return study, held


def study_for(user: Caller, slug: str, role: Role) -> Study:
    return admit(user, slug, role)[0]


def published_study(user: Caller, slug: str, role: Role) -> Study:
    study = study_for(user, slug, role)
    if study.current is None:
        raise RefusedError("unpublished", "This study has no published version yet.")
    return study


def grant(study: Study, user: Caller, role: Role) -> None:
    Membership.objects.update_or_create(study=study, user=account_of(user), defaults={"role": role})

"""Invitations: to a study's team, or with no study only to an account."""

from collections.abc import Callable
from datetime import timedelta

from django.contrib.auth.models import User
from django.db import transaction
from django.db.models import QuerySet
from django.shortcuts import get_object_or_404
from django.urls import reverse
from django.utils import timezone

from experiments.access import audit
from experiments.access.keys import digest, new_key
from experiments.access.roles import Caller, account_of, grant, role_of
from experiments.models import Invitation, Role, Study

LASTS = timedelta(days=7)


def invite(by: Caller, study: Study | None, role: Role | None, note: str) -> tuple[Invitation, str]:
    """Return the invitation and its path, which cannot be had again."""
    key, now = new_key(), timezone.now()
    Invitation.objects.filter(expires_at__lte=now).delete()
    invitation = Invitation.objects.create(
        study=study,
        role=role,
        hash=digest(key),
        note=note,
        invited_by=account_of(by),
        expires_at=now + LASTS,
    )
    audit.record(by, study, "made an invitation", _described(invitation))
    return invitation, reverse("invitation", args=[key])


def _live() -> QuerySet[Invitation]:
    return Invitation.objects.filter(expires_at__gt=timezone.now()).select_related("invited_by")


def pending(study: Study | None) -> QuerySet[Invitation]:
    return _live().filter(study=study).order_by("pk")


def revoke(by: Caller, study: Study | None, invitation_id: int) -> None:
    invitation = get_object_or_404(Invitation, study=study, pk=invitation_id)
    audit.record(by, study, "revoked an invitation", _described(invitation))
    invitation.delete()


def find(key: str) -> Invitation | None:
    """An invitation holds only while whoever made it could make it again."""
    found = _live().filter(hash=digest(key)).first()
    if found is None:
        return None
    by, study = found.invited_by, found.study
    entitled = role_of(by, study) == Role.OWNER if study else by.is_active and by.is_superuser
    return found if entitled else None


def adds_to(invitation: Invitation, user: Caller) -> bool:
    """If not, the link is left for whom it was meant: owners try their own links."""
    if invitation.study is None or invitation.role is None:
        return False
    return (role_of(user, invitation.study) or 0) < invitation.role


@transaction.atomic
def accept(invitation: Invitation, make_user: Callable[[], User]) -> User | None:
    """None if someone else was quicker, and `make_user` is then not called."""
    deleted, _ = Invitation.objects.filter(pk=invitation.pk).delete()
    if not deleted:
        return None
    user = make_user()
    if invitation.study and invitation.role:
        grant(invitation.study, user, Role(invitation.role))
    audit.record(user, invitation.study, "accepted an invitation", _described(invitation))
    return user


def _described(invitation: Invitation) -> str:
    role = Role(invitation.role).label.lower() if invitation.role else "account"
    return f"{role}, for {invitation.note}" if invitation.note else role

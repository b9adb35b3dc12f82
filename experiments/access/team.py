"""Changing who is on a study's team."""

from django.db import transaction
from django.db.models import QuerySet
from django.http import Http404

from experiments.access import audit
from experiments.access.roles import Caller
from experiments.errors import InputError
from experiments.models import Membership, Role, Study


def members(study: Study) -> QuerySet[Membership]:
    return study.memberships.select_related("user").order_by("-role", "user__username")


@transaction.atomic
def set_role(by: Caller, study: Study, username: str, role: Role | None) -> None:
    """No role removes the member. Only an administrator may leave a study without an owner."""
    Study.objects.select_for_update(no_key=True).get(pk=study.pk)
    team = list(members(study))
    member = next((each for each in team if each.user.username == username), None)
    if member is None:
        raise Http404("Nobody of that name is on the team.")
    if member.role == role:
        return
    owners = [each for each in team if each.role == Role.OWNER and each.user.is_active]
    if owners == [member] and not by.is_superuser:
        raise InputError("A study needs an owner. Make someone else an owner first.")
    if member.role == Role.OWNER:
        study.invitations.filter(invited_by=member.user).delete()
    if role is None:
        member.delete()
        audit.record(by, study, "removed a member", username)
    else:
        change = f"{username}: {Role(member.role).label.lower()} to {role.label.lower()}"
        member.role = role
        member.save()
        audit.record(by, study, "changed a role", change)

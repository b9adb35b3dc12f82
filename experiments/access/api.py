"""The API of teams, invitations and the audit log."""

from datetime import datetime
from typing import Annotated, Literal

from django.http import HttpRequest
from ninja import Router, Schema
from pydantic import Field

from experiments.access import Role, audit, invitations, study_for, team
from experiments.links import public_link
from experiments.models import Invitation, Study

router = Router()

RoleName = Literal["analyst", "researcher", "owner"]


class Member(Schema):
    username: str
    role: RoleName
    since: datetime


class RoleChange(Schema):
    role: RoleName


class Invite(RoleChange):
    note: Annotated[str, Field(max_length=100, pattern=r"^[^\x00]*$")] = ""


class PendingInvitation(Invite):
    id: int
    invited_by: str
    expires_at: datetime


class NewInvitation(PendingInvitation):
    link: str


class Entry(Schema):
    at: datetime
    actor: str
    action: str
    detail: str


class AuditPage(Schema):
    page: int
    pages: int
    entries: list[Entry]


def _team(study: Study) -> list[dict[str, object]]:
    return [
        {"username": each.user.username, "role": Role(each.role).name.lower(), "since": each.since}
        for each in team.members(study)
    ]


def _invitation(invitation: Invitation) -> dict[str, object]:
    return {
        "id": invitation.pk,
        "role": str(invitation.get_role_display()).lower(),
        "note": invitation.note,
        "invited_by": invitation.invited_by.username,
        "expires_at": invitation.expires_at,
    }


@router.get("/studies/{slug}/team", response=list[Member])
def list_members(request: HttpRequest, slug: str) -> object:
    """Administrators own every study without being listed. Needs: analyst."""
    return _team(study_for(request.user, slug, Role.ANALYST))


@router.put("/studies/{slug}/team/{username}", response=list[Member])
def change_role(request: HttpRequest, slug: str, username: str, body: RoleChange) -> object:
    """The last owner stays one. Needs: owner."""
    study = study_for(request.user, slug, Role.OWNER)
    team.set_role(request.user, study, username, Role[body.role.upper()])
    return _team(study)


@router.delete("/studies/{slug}/team/{username}", response=list[Member])
def remove_member(request: HttpRequest, slug: str, username: str) -> object:
    """Needs: owner, unless you remove yourself."""
    needed = Role.ANALYST if username == request.user.get_username() else Role.OWNER
    study = study_for(request.user, slug, needed)
    team.set_role(request.user, study, username, None)
    return _team(study)


@router.get("/studies/{slug}/invitations", response=list[PendingInvitation])
def list_invitations(request: HttpRequest, slug: str) -> object:
    """Those that are neither used nor expired. Needs: owner."""
    study = study_for(request.user, slug, Role.OWNER)
    return [_invitation(each) for each in invitations.pending(study)]


@router.post("/studies/{slug}/invitations", response=NewInvitation)
def make_invitation(request: HttpRequest, slug: str, body: Invite) -> object:
    """`link` admits one person within 7 days, and is given only now. Needs: owner."""
    study = study_for(request.user, slug, Role.OWNER)
    invitation, path = invitations.invite(request.user, study, Role[body.role.upper()], body.note)
    return _invitation(invitation) | {"link": public_link(request, path)}


@router.delete("/studies/{slug}/invitations/{invitation_id}", response=list[PendingInvitation])
def revoke_invitation(request: HttpRequest, slug: str, invitation_id: int) -> object:
    """Answers with those that are left. Needs: owner."""
    invitations.revoke(request.user, study_for(request.user, slug, Role.OWNER), invitation_id)
    return list_invitations(request, slug)


@router.get("/studies/{slug}/audit", response=AuditPage)
def read_audit_log(request: HttpRequest, slug: str, page: int = 1) -> object:
    """The newest first, 100 to a page. Needs: owner."""
    found = audit.page_of(study_for(request.user, slug, Role.OWNER), page)
    return {"page": found.number, "pages": found.paginator.num_pages, "entries": list(found)}

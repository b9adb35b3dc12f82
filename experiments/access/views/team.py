"""A study's team and its audit log."""

from typing import Any

from django.contrib import messages
from django.contrib.auth.models import User
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render

from experiments.access import Role, audit, invitations, role_of, study_view, team
from experiments.access.forms import InvitationForm, RoleForm
from experiments.errors import InputError
from experiments.links import public_link
from experiments.models import Study


def _page(request: HttpRequest, study: Study, status: int = 200, **shown: Any) -> HttpResponse:
    context = {
        "members": team.members(study),
        "administrators": User.objects.filter(is_superuser=True, is_active=True)
        .exclude(memberships__study=study)
        .order_by("username"),
        "invitations": invitations.pending(study),
        "roles": Role.choices,
        "days": invitations.LASTS.days,
    }
    return render(request, "access/team.html", context | shown, status=status)


@study_view(Role.ANALYST)
def members(request: HttpRequest, study: Study) -> HttpResponse:
    return _page(request, study)


@study_view(post=Role.OWNER)
def invite(request: HttpRequest, study: Study) -> HttpResponse:
    form = InvitationForm(request.POST)
    if not form.is_valid():
        return _page(request, study, 400, form=form)
    _, path = invitations.invite(request.user, study, **form.cleaned_data)
    return _page(request, study, link=public_link(request, path))


@study_view(post=Role.OWNER)
def revoke(request: HttpRequest, study: Study, invitation_id: int) -> HttpResponse:
    invitations.revoke(request.user, study, invitation_id)
    messages.success(request, "The invitation is revoked.")
    return redirect("team", study.slug)


@study_view(post=Role.OWNER)
def change_role(request: HttpRequest, study: Study) -> HttpResponse:
    form = RoleForm(request.POST)
    if not form.is_valid():
        return _page(request, study, 400, form=form)
    return _set_role(request, study, **form.cleaned_data)


@study_view(post=Role.OWNER)
def remove(request: HttpRequest, study: Study) -> HttpResponse:
    return _set_role(request, study, request.POST.get("username", ""), None)


@study_view(post=Role.ANALYST)
def leave(request: HttpRequest, study: Study) -> HttpResponse:
    return _set_role(request, study, request.user.get_username(), None)


def _set_role(request: HttpRequest, study: Study, username: str, role: Role | None) -> HttpResponse:
    try:
        team.set_role(request.user, study, username, role)
        now = f"now {role.label.lower()}" if role else "no longer on the team"
        messages.success(request, f"{username} is {now}.")
    except InputError as error:
        messages.error(request, str(error))
    return redirect("team", study.slug) if role_of(request.user, study) else redirect("studies")


@study_view(Role.OWNER)
def log(request: HttpRequest, study: Study) -> HttpResponse:
    entries = audit.page_of(study, request.GET.get("page"))
    return render(request, "access/audit.html", {"entries": entries})

"""Every account of the site, for its administrators."""

from collections.abc import Callable
from functools import wraps
from typing import Any

from django.contrib import messages
from django.contrib.auth.decorators import login_required
from django.contrib.auth.models import User
from django.db.models import Count
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_POST, require_safe

from experiments.access import accounts, audit, invitations
from experiments.access.forms import NoteForm
from experiments.errors import InputError
from experiments.links import public_link

_STANDINGS = ("member", "administrator", "disabled")


def _for_administrators(view: Callable[..., HttpResponse]) -> Callable[..., HttpResponse]:
    @wraps(view)
    def guarded(request: HttpRequest, **parts: Any) -> HttpResponse:
        accounts.require_administrator(request.user)
        return view(request, **parts)

    return never_cache(login_required(guarded))


def _page(request: HttpRequest, status: int = 200, **shown: Any) -> HttpResponse:
    context = {
        "people": User.objects.annotate(studies=Count("memberships")).order_by("username"),
        "invitations": invitations.pending(None),
        "days": invitations.LASTS.days,
        "entries": audit.page_of(None, request.GET.get("page")),
    }
    return render(request, "access/accounts.html", context | shown, status=status)


@require_safe
@_for_administrators
def everyone(request: HttpRequest) -> HttpResponse:
    return _page(request)


@require_POST
@_for_administrators
def invite(request: HttpRequest) -> HttpResponse:
    form = NoteForm(request.POST)
    if not form.is_valid():
        return _page(request, 400, form=form)
    _, path = invitations.invite(request.user, None, None, form.cleaned_data["note"])
    return _page(request, link=public_link(request, path))


@require_POST
@_for_administrators
def revoke(request: HttpRequest, invitation_id: int) -> HttpResponse:
    invitations.revoke(request.user, None, invitation_id)
    messages.success(request, "The invitation is revoked.")
    return redirect("accounts")


@require_POST
@_for_administrators
def password_link(request: HttpRequest, user_id: int) -> HttpResponse:
    person = get_object_or_404(User, pk=user_id)
    link = public_link(request, accounts.reset_path(request.user, person))
    return _page(request, reset_link=link, reset_for=person)


@require_POST
@_for_administrators
def standing(request: HttpRequest, user_id: int) -> HttpResponse:
    person, chosen = get_object_or_404(User, pk=user_id), request.POST.get("standing")
    try:
        if chosen not in _STANDINGS:
            raise InputError(f"Choose one of {', '.join(_STANDINGS)}.")
        accounts.set_standing(
            request.user,
            person,
            active=chosen != "disabled",
            administrator=chosen == "administrator",
        )
        messages.success(request, f"The standing of {person.username} is now: {chosen}.")
    except InputError as error:
        messages.error(request, str(error))
    return redirect("accounts")

"""One's own account: the password and API tokens."""

from typing import Any

from django.contrib import messages
from django.contrib.auth import update_session_auth_hash
from django.contrib.auth.decorators import login_required
from django.contrib.auth.forms import PasswordChangeForm
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils import timezone
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_POST, require_safe

from experiments.access import accounts, tokens
from experiments.access.forms import TokenForm
from experiments.access.roles import account_of
from experiments.links import public_link
from experiments.models import AuditEntry

_RECENT = 10


def _page(request: HttpRequest, status: int = 200, **shown: Any) -> HttpResponse:
    user = account_of(request.user)
    password_form = shown.get("password_form") or PasswordChangeForm(user)
    password_form.fields["old_password"].widget.attrs["autofocus"] = password_form.is_bound
    entries = AuditEntry.objects.filter(study=None, actor=user.username)
    context = {
        "password_form": password_form,
        "tokens": user.api_tokens.order_by("pk"),
        "entries": entries.order_by("-pk")[:_RECENT],
        "now": timezone.now(),
        "site": public_link(request, "/"),
    }
    return render(request, "access/account.html", context | shown, status=status)


@require_safe
@never_cache
@login_required
def account(request: HttpRequest) -> HttpResponse:
    return _page(request)


@require_POST
@never_cache
@login_required
def change_password(request: HttpRequest) -> HttpResponse:
    user = account_of(request.user)
    form = PasswordChangeForm(user, request.POST)
    if not form.is_valid():
        return _page(request, 400, password_form=form)
    form.save()
    update_session_auth_hash(request, user)
    accounts.note_new_password(user)
    messages.success(request, "Your password is changed, and your other browsers are logged out.")
    return redirect("account")


@require_POST
@never_cache
@login_required
def make_token(request: HttpRequest) -> HttpResponse:
    form = TokenForm(request.POST)
    if not form.is_valid():
        return _page(request, 400, token_form=form)
    # Shown at once: a redirect would have to keep the secret somewhere.
    _, key = tokens.issue_token(account_of(request.user), **form.cleaned_data)
    return _page(request, key=key)


@require_POST
@login_required
def revoke_token(request: HttpRequest, token_id: int) -> HttpResponse:
    tokens.revoke_token(account_of(request.user), token_id)
    messages.success(request, "The token is revoked.")
    return redirect("account")

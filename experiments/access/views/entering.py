"""The ways in: a login, the set-up link, an invitation, and a link for a new password."""

from typing import Any

from django.contrib import messages
from django.contrib.auth import login
from django.contrib.auth import views as auth
from django.contrib.auth.models import User
from django.contrib.contenttypes.models import ContentType
from django.db import transaction
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse_lazy
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_http_methods

from experiments.access import accounts, audit, invitations
from experiments.access.forms import AccountForm
from experiments.access.roles import account_of

_BACKEND = "django.contrib.auth.backends.ModelBackend"
form_methods = require_http_methods(["GET", "HEAD", "POST"])


class Login(auth.LoginView):
    redirect_authenticated_user = True
    http_method_names = ["get", "head", "post"]

    def get_context_data(self, **context: Any) -> dict[str, Any]:
        return super().get_context_data(fresh=not User.objects.exists(), **context)

    def form_valid(self, form: Any) -> HttpResponse:
        audit.record(form.get_user(), None, "logged in")
        return super().form_valid(form)


class ResetPassword(auth.PasswordResetConfirmView):
    template_name = "access/reset.html"
    success_url = reverse_lazy("login")
    http_method_names = ["get", "head", "post"]

    def form_valid(self, form: Any) -> HttpResponse:
        accounts.note_new_password(form.user)
        messages.success(self.request, "Your new password is set. Log in with it.")
        return super().form_valid(form)


def _account_form(request: HttpRequest) -> AccountForm:
    return AccountForm(request.POST if request.method == "POST" else None)


@form_methods
@never_cache
def set_up(request: HttpRequest, key: str) -> HttpResponse:
    form = _account_form(request)
    with transaction.atomic():
        # There is no account to lock yet, so two people who submit at once meet at this row.
        ContentType.objects.select_for_update().get(app_label="auth", model="user")
        if not accounts.may_set_up(key):
            return render(request, "access/dead_link.html", {"setting_up": True}, status=404)
        if not form.is_valid():
            status = 400 if form.errors else 200
            return render(request, "access/set_up.html", {"form": form}, status=status)
        form.instance.is_superuser = True
        user = form.save()
        audit.record(user, None, "set up the site")
    login(request, user, _BACKEND)
    return redirect("studies")


@form_methods
@never_cache
def invitation(request: HttpRequest, key: str) -> HttpResponse:
    """Only a POST uses the link up, so a mail scanner or a chat's preview does not."""
    if (found := invitations.find(key)) is None:
        return render(request, "access/dead_link.html", status=404)
    known = request.user.is_authenticated
    form = None if known else _account_form(request)
    adds = known and invitations.adds_to(found, request.user)
    if request.method != "POST" or not (form.is_valid() if form else adds):
        context = {"invitation": found, "form": form, "adds": adds}
        status = 400 if request.method == "POST" else 200
        return render(request, "access/invitation.html", context, status=status)
    user = invitations.accept(found, form.save if form else lambda: account_of(request.user))
    if user is None:
        return render(request, "access/dead_link.html", status=404)
    if not known:
        audit.record(user, None, "made their account", f"invited by {found.invited_by.username}")
        login(request, user, _BACKEND)
    return redirect("studies")

"""Making the first account, and looking after the others. The site sends no email."""

from datetime import timedelta

from axes.utils import reset
from django.contrib.auth.models import User
from django.contrib.auth.tokens import default_token_generator
from django.core import signing
from django.core.exceptions import PermissionDenied
from django.urls import reverse
from django.utils.http import urlsafe_base64_encode

from experiments.access import audit
from experiments.access.roles import Caller
from experiments.errors import InputError

SET_UP_LASTS = timedelta(days=1)


def _signer() -> signing.TimestampSigner:
    return signing.TimestampSigner(salt="first account", sep=".")


def set_up_path() -> str | None:
    """Signed and not stored, so every web process knows it and an empty site stays empty."""
    return None if User.objects.exists() else reverse("set-up", args=[_signer().sign("1")])


def may_set_up(key: str) -> bool:
    try:
        _signer().unsign(key, max_age=SET_UP_LASTS)
    except signing.BadSignature:
        return False
    return not User.objects.exists()


def require_administrator(user: Caller) -> None:
    if not user.is_superuser:
        raise PermissionDenied("Only an administrator of the site may do this.")


def reset_path(by: Caller, user: User) -> str:
    """A link for choosing a new password. It dies with the old one, or at the next login."""
    audit.record(by, None, "made a password link", user.username)
    parts = urlsafe_base64_encode(str(user.pk).encode()), default_token_generator.make_token(user)
    return reverse("reset-password", args=parts)


def note_new_password(user: User) -> None:
    reset(username=user.username)
    audit.record(user, None, "chose a new password")


def set_standing(by: Caller, user: User, *, active: bool, administrator: bool) -> None:
    """Nobody changes their own, so the site always keeps an administrator."""
    if user.pk == by.pk:
        raise InputError("You cannot change your own standing. Ask another administrator.")
    user.is_active, user.is_superuser = active, administrator
    user.save(update_fields=["is_active", "is_superuser"])
    standing = "disabled" if not active else "administrator" if administrator else "member"
    audit.record(by, None, "changed an account", f"{user.username}: {standing}")

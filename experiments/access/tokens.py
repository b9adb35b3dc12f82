"""API tokens."""

from datetime import timedelta

from django.contrib.auth.models import User
from django.shortcuts import get_object_or_404
from django.utils import timezone

from experiments.access import audit
from experiments.access.keys import digest, new_key
from experiments.models import ApiToken

# A script's every request would otherwise take SQLite's write lock from participants.
_NOTE_USE_EVERY = timedelta(minutes=5)


def issue_token(user: User, name: str, days: int | None = None) -> tuple[ApiToken, str]:
    key = new_key()
    expires_at = timezone.now() + timedelta(days=days) if days else None
    token = user.api_tokens.create(
        name=name, hash=digest(key), start=key[:4], expires_at=expires_at
    )
    audit.record(user, None, "made an API token", name)
    return token, key


def revoke_token(user: User, token_id: int) -> None:
    token = get_object_or_404(user.api_tokens, pk=token_id)
    token.delete()
    audit.record(user, None, "revoked an API token", token.name)


def user_of_token(key: str) -> User | None:
    now = timezone.now()
    live = ApiToken.objects.filter(user__is_active=True).exclude(expires_at__lte=now)
    token = live.select_related("user").filter(hash=digest(key)).first()
    if token is None:
        return None
    if token.used_at is None or now - token.used_at > _NOTE_USE_EVERY:
        ApiToken.objects.filter(pk=token.pk).update(used_at=now)
    return token.user

"""Which parts of the site work: for monitors at `/healthz`, and for researchers on their pages."""

import time
from datetime import timedelta
from typing import Any, Literal

from celery.signals import task_success
from django.conf import settings
from django.db import DatabaseError
from django.http import HttpRequest, JsonResponse
from django.utils import timezone
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_safe

from experiments.models import Job
from studyplatform.models import Heartbeat

State = Literal["up", "down", "starting", "unknown", "unused"]

SILENCE = timedelta(seconds=20)
REDIS_SECONDS = 1
_SWEEP = "experiments.tasks.sweep"
_started = time.monotonic()


@task_success.connect
def _note_sweep(sender: Any, **details: Any) -> None:
    """A finished sweep shows that the whole chain works: beat, Redis and a worker."""
    if sender.name == _SWEEP:
        Heartbeat.objects.bulk_create(
            [Heartbeat(name="sweep", at=timezone.now())],
            update_conflicts=True,
            unique_fields=["name"],
            update_fields=["at"],
        )


def _worker() -> State:
    now = timezone.now()
    swept = Heartbeat.objects.filter(name="sweep", at__gt=now - SILENCE)
    # A long job keeps the sweep waiting, but renews its own lease.
    busy = Job.objects.filter(state=Job.State.RUNNING, stale_at__gt=now)
    if swept.exists() or busy.exists():
        return "up"
    just_launched = not settings.REDIS_URL and time.monotonic() - _started < SILENCE.seconds
    return "starting" if just_launched else "down"


def _redis() -> State:
    if not settings.REDIS_URL:
        return "unused"
    from redis import Redis, RedisError
    from redis.backoff import NoBackoff
    from redis.retry import Retry

    waits = {"socket_connect_timeout": REDIS_SECONDS, "socket_timeout": REDIS_SECONDS}
    try:
        with Redis.from_url(settings.REDIS_URL, retry=Retry(NoBackoff(), 0), **waits) as client:
            client.ping()
    except (RedisError, OSError, ValueError):
        return "down"
    return "up"


def parts() -> dict[str, State]:
    try:
        return {"database": "up", "worker": _worker(), "redis": _redis()}
    except DatabaseError:
        return {"database": "down", "worker": "unknown", "redis": _redis()}


@require_safe
@never_cache
def healthz(request: HttpRequest) -> JsonResponse:
    """Answer 200 when participants can be served, which needs only the database."""
    found = parts()
    if found["database"] == "down":
        return JsonResponse({"status": "down", **found}, status=503)
    return JsonResponse({"status": "degraded" if "down" in found.values() else "ok", **found})


def context(request: HttpRequest) -> dict[str, Any]:
    """Templates call `health` only if they show it, so participants' pages pay nothing."""
    return {"health": parts}

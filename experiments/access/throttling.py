"""How django-axes counts failed logins: by username and address together.

So a lab behind one address is never locked out as one, and nobody can lock out a colleague from
elsewhere. Two far higher limits stop guesses that are spread over addresses or over usernames.
"""

import ipaddress
from typing import Any

from axes.backends import AxesStandaloneBackend
from axes.exceptions import AxesBackendPermissionDenied
from axes.models import AccessAttempt
from django.conf import settings
from django.db.models import Sum
from django.http import HttpRequest
from django.utils import timezone
from django.utils.crypto import salted_hmac

MOST_PER_USERNAME = 50
MOST_PER_ADDRESS = 200


class Throttle(AxesStandaloneBackend):
    def authenticate(self, request: HttpRequest | None, **credentials: Any) -> None:
        """A login without a request comes from code on the server, and is not counted."""
        if request is None:
            return
        super().authenticate(request, **credentials)
        if _failures(username=credentials.get("username")) >= MOST_PER_USERNAME:
            _refuse(request, "username")
        if _failures(ip_address=disguised_address(request)) >= MOST_PER_ADDRESS:
            _refuse(request, "address")


def _failures(**whose: str | None) -> int:
    since = timezone.now() - settings.AXES_COOLOFF_TIME
    recent = AccessAttempt.objects.filter(attempt_time__gte=since, **whose)
    return recent.aggregate(all=Sum("failures_since_start"))["all"] or 0


def _refuse(request: HttpRequest, limit: str) -> None:
    """As django-axes does, which then counts no further failure and shows its page."""
    vars(request).update(axes_locked_out=True, login_limit=limit)
    raise AxesBackendPermissionDenied


def disguised_address(request: HttpRequest) -> str:
    """A keyed hash in the shape of an address, since the site stores no real one.

    No forwarded header is read here: uvicorn has applied those that came from a trusted proxy.
    """
    network = _network(request.META.get("REMOTE_ADDR") or "")
    hashed = salted_hmac("login address", network, algorithm="sha256").digest()
    return str(ipaddress.IPv6Address(b"\xfd" + hashed[:15]))


def _network(address: str) -> str:
    """One IPv6 machine can pick any address of its /64."""
    try:
        parsed = ipaddress.IPv6Address(address)
    except ValueError:
        return address
    return str(parsed.ipv4_mapped or int(parsed) >> 64)

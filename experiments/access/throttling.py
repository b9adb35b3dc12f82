"""How django-axes counts failed logins: by username and address together.

So a lab behind one address is never locked out as one, and nobody can lock out a colleague from
elsewhere.
"""

import ipaddress
from typing import Any

from axes.backends import AxesStandaloneBackend
from django.http import HttpRequest
from django.utils.crypto import salted_hmac


class Throttle(AxesStandaloneBackend):
    def authenticate(self, request: HttpRequest | None, **credentials: Any) -> None:
        """A login without a request comes from code on the server, and is not counted."""
        if request is not None:
            super().authenticate(request, **credentials)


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

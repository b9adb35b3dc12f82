"""Fetching an address that a researcher typed, without opening the server's own network to them."""

import ipaddress
import socket
import time
from contextlib import closing, suppress
from typing import TYPE_CHECKING
from urllib.parse import urlsplit

from django.conf import settings

from experiments.errors import InputError

if TYPE_CHECKING:
    import httpx

TIMEOUT_SECONDS = 10.0
LARGEST_REPLY = 64 * 1024
_NAT64 = ipaddress.IPv6Network("64:ff9b::/96")
_ALLOWING = "The site's operator can allow it with STUDYPLATFORM_PRIVATE_HOSTS."


class UnreachableError(Exception):
    """Worth another try. The message never holds the address, whose query may be secret."""


def is_public(text: str) -> bool:
    address = ipaddress.ip_address(text)
    if isinstance(address, ipaddress.IPv6Address):
        translated = ipaddress.IPv4Address(address.packed[-4:]) if address in _NAT64 else None
        if inner := address.ipv4_mapped or address.sixtofour or translated:
            address = inner
        elif address.is_site_local:
            return False
    return address.is_global and not (address.is_multicast or address.is_reserved)


def check_address(address: str) -> None:
    """Refuse what is plain from its spelling. Where a name leads is checked at each fetch."""
    try:
        parts = urlsplit(address)
        host, _ = parts.hostname or "", parts.port
        host.encode("idna")
    except ValueError:
        raise InputError("That is not a web address.") from None
    if parts.scheme not in ("http", "https") or not host or "@" in parts.netloc:
        raise InputError("The address must begin with https:// and then a host's name.")
    if host in settings.PRIVATE_HOSTS:
        return
    with suppress(ValueError):
        if not is_public(host):
            raise InputError(f"{host} is not a public address. {_ALLOWING}")
    if parts.scheme != "https":
        raise InputError("The address must begin with https://, or its token could be overheard.")


def fetch(address: str, query: dict[str, str]) -> tuple[int, bytes]:
    """GET it, and return the status and the start of the body. Redirects are not followed."""
    import httpx

    check_address(address)
    try:
        url = httpx.URL(address, params=query)
    except httpx.InvalidURL:
        raise InputError("That is not a web address.") from None
    failure = "no address"
    for number in _numbers(url):
        try:
            return _get(url, number)
        except (httpx.ConnectError, httpx.ConnectTimeout):
            failure = "no connection, or no valid certificate"
        except httpx.HTTPError as error:
            failure = "too slow" if isinstance(error, httpx.TimeoutException) else "cut off"
            break
    raise UnreachableError(f"{url.host} did not answer ({failure}).")


def _numbers(url: "httpx.URL") -> list[str]:
    try:
        found = socket.getaddrinfo(url.raw_host, None, type=socket.SOCK_STREAM)
    except OSError:
        raise UnreachableError(f"The name {url.host} was not found.") from None
    numbers = list(dict.fromkeys(str(entry[4][0]) for entry in found))
    if url.host not in settings.PRIVATE_HOSTS and not all(map(is_public, numbers)):
        raise InputError(f"{url.host} is not a public address. {_ALLOWING}")
    return numbers[:3]


def _get(url: "httpx.URL", number: str) -> tuple[int, bytes]:
    """Connect to the very number that was checked, so a second look-up cannot lead elsewhere.

    A bare transport takes no proxy from the environment, and logs no address as a client would.
    """
    import httpx

    request = httpx.Request(
        "GET",
        url.copy_with(host=number),
        headers={"Host": url.netloc.decode(), "User-Agent": "studyplatform"},
        extensions={
            "sni_hostname": url.raw_host.decode(),
            "timeout": httpx.Timeout(TIMEOUT_SECONDS).as_dict(),
        },
    )
    body, give_up = b"", time.monotonic() + 2 * TIMEOUT_SECONDS
    with httpx.HTTPTransport() as transport, closing(transport.handle_request(request)) as reply:
        for chunk in reply.iter_raw():
            body += chunk
            if len(body) > LARGEST_REPLY or time.monotonic() > give_up:
                break
        return reply.status_code, body[:LARGEST_REPLY]

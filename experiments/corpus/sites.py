"""The site that a page belongs to."""

import ipaddress
from contextlib import suppress
from functools import cache
from pathlib import PurePosixPath
from urllib.parse import urlsplit

from publicsuffixlist import PublicSuffixList


def site_of(url: str, file: str) -> str:
    """The registrable domain of `url`.

    Without one, a page's folder stands for its site if it is named like a host, as `wget` names
    them. Otherwise the page is a site of its own, named by its path.
    """
    if host := host_of(url):
        with suppress(ValueError):
            return str(ipaddress.ip_address(host))
        return str(_suffixes().privatesuffix(host) or host)
    for folder in PurePosixPath(file.lower()).parts[:-1]:
        known = folder.endswith(".example") or _suffixes().publicsuffix(folder, False)
        if known and (domain := _suffixes().privatesuffix(folder)):
            return str(domain)
    return file


def host_of(url: str) -> str:
    """The host of a web address in lower case and ASCII, or nothing if it is no such address."""
    try:
        parts = urlsplit(url)
        host = (parts.hostname or "").rstrip(".").encode("idna").decode()
    except ValueError:
        return ""
    return host if parts.scheme in ("http", "https") and " " not in host else ""


@cache
def _suffixes() -> PublicSuffixList:
    return PublicSuffixList()

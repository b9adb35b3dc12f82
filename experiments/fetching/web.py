"""Asking servers for things politely: one request at a time, at their pace, within limits."""

import re
import socket
import time
from collections.abc import Callable, Iterable
from contextlib import suppress
from dataclasses import dataclass
from datetime import UTC, datetime
from email.utils import parsedate_to_datetime
from importlib.metadata import version

import httpx
from protego import Protego

from experiments.errors import InputError
from experiments.recruitment.outbound import is_public

ROBOT = "studyplatform-fetchcorpus"
MOST_BYTES = 20_000_000
ATTEMPTS = 4
MOST_REDIRECTS = 8
# In seconds. MediaWiki asks for a first wait of at least five.
FIRST_WAIT, LONGEST_WAIT, SILENCE, LONGEST_DOWNLOAD = 5, 600, 30, 180
# After this many downloads in a row have used all their attempts, a server is left alone.
MOST_STRIKES = 3
_CONTACT = re.compile(r"[\w.+'-]+@[\w-]+(\.[\w-]+)+|https?://[!-'*-~]+", re.ASCII)


class FetchError(Exception):
    """One download failed. The message is for the researcher."""

    def __init__(self, cause: str, status: int = 0) -> None:
        super().__init__(cause)
        self.status = status


class BusyError(FetchError):
    """A failure that may pass. `wait` is the seconds that the server asked for, if it did."""

    def __init__(self, cause: str, wait: float = 0) -> None:
        super().__init__(cause)
        self.wait = wait


@dataclass(frozen=True)
class Reply:
    """`url` is where the redirects ended."""

    url: str
    headers: httpx.Headers
    body: bytes


@dataclass
class _Server:
    pause: float
    ready_at: float = 0
    strikes: int = 0
    given_up: str = ""
    robots: Protego | FetchError | None = None


class Web:
    """`typed` are the researcher's own addresses. No other may lead into a private network."""

    def __init__(
        self, contact: str, pause: float, typed: Iterable[str], notify: Callable[[str], None]
    ) -> None:
        if not _CONTACT.fullmatch(contact):
            raise InputError(
                f"--contact: {contact!r} is no email or web address. Give one, in ASCII, at which "
                "a site's operator can reach you."
            )
        agent = f"{ROBOT}/{version('studyplatform')} ({contact}) httpx/{httpx.__version__}"
        self._client = httpx.Client(headers={"User-Agent": agent}, timeout=SILENCE)
        self._pause, self._notify = pause, notify
        self._typed = set()
        for address in typed:
            with suppress(FetchError):
                self._typed.add(_parse(address).netloc)
        self._servers: dict[bytes, _Server] = {}
        self.requests = 0

    def close(self) -> None:
        self._client.close()

    def get(
        self, address: str, *, robots: bool, check: Callable[[Reply], None] | None = None
    ) -> Reply:
        """`check` raises `BusyError` for a refusal that comes with status 200."""
        for _ in range(MOST_REDIRECTS + 1):
            url = _parse(address)
            if robots:
                self._ask_robots(url)
            answer = self._persist(url, check)
            if isinstance(answer, Reply):
                return answer
            address = answer
        raise FetchError("It redirects without end.")

    def _server(self, url: httpx.URL) -> _Server:
        if url.netloc not in self._servers:
            server = self._servers[url.netloc] = _Server(self._pause)
            if url.netloc not in self._typed and _is_private(url):
                server.given_up = (
                    f"It leads to {_name(url)}, a private address that you did not list."
                )
        return self._servers[url.netloc]

    def _ask_robots(self, url: httpx.URL) -> None:
        server = self._server(url)
        if server.given_up:
            raise FetchError(server.given_up)
        if server.robots is None:
            server.robots = self._robots(url)
        if isinstance(server.robots, FetchError):
            raise server.robots
        if not server.robots.can_fetch(str(url), ROBOT):
            raise FetchError("The site's robots.txt forbids it. Save the page from a browser.")
        delay = server.robots.crawl_delay(ROBOT) or 0
        if delay > server.pause:
            server.ready_at += delay - server.pause
            server.pause = delay

    def _robots(self, url: httpx.URL) -> Protego | FetchError:
        """By RFC 9309, a file that is not there allows everything, and one out of reach nothing."""
        try:
            reply = self.get(str(url.join("/robots.txt")), robots=False)
        except FetchError as error:
            if not 400 <= error.status < 500:
                return FetchError(f"The site's robots.txt could not be read. {error}")
            return Protego.parse("")
        return Protego.parse(reply.body.decode("utf-8-sig", "replace"))

    def _persist(self, url: httpx.URL, check: Callable[[Reply], None] | None) -> Reply | str:
        server, cause = self._server(url), ""
        for attempt in range(ATTEMPTS):
            self._wait_for(server, url, cause)
            try:
                answer = self._request(url)
                if check and isinstance(answer, Reply):
                    check(answer)
            except BusyError as error:
                cause = str(error)
                backoff = FIRST_WAIT * 2**attempt if attempt + 1 < ATTEMPTS else 0
                server.ready_at = time.monotonic() + max(error.wait, backoff)
            else:
                server.strikes = 0
                return answer
            finally:
                server.ready_at = max(server.ready_at, time.monotonic() + server.pause)
        server.strikes += 1
        if server.strikes >= MOST_STRIKES:
            server.given_up = f"Not tried, as {_name(url)} keeps failing. {cause}"
        raise FetchError(cause)

    def _wait_for(self, server: _Server, url: httpx.URL, cause: str) -> None:
        wait = server.ready_at - time.monotonic()
        if wait > max(LONGEST_WAIT, self._pause) and not server.given_up:
            server.given_up = f"{_name(url)} asks to be left alone for {wait / 60:.0f} minutes."
        if server.given_up:
            raise FetchError(server.given_up)
        if cause:
            self._notify(f"{cause} Waiting {wait:.0f} s.")
        if wait > 0:
            time.sleep(wait)

    def _request(self, url: httpx.URL) -> Reply | str:
        """The reply, or the address that it redirects to."""
        self.requests += 1
        try:
            with self._client.stream("GET", url) as response:
                if response.next_request:
                    return str(response.next_request.url)
                status = response.status_code
                cause = f"{_name(url)} answered {status} {response.reason_phrase}".strip() + "."
                if status in (408, 429) or status >= 500:
                    raise BusyError(cause, retry_after(response.headers))
                if status != 200:
                    raise FetchError(cause, status)
                return Reply(str(url), response.headers, _body(response))
        except httpx.TimeoutException as error:
            raise BusyError(f"{_name(url)} was silent for {SILENCE} s.") from error
        except (httpx.InvalidURL, UnicodeError) as error:
            raise FetchError("It leads to an address that is not valid.") from error
        except httpx.HTTPError as error:
            raise BusyError(f"The connection to {_name(url)} failed ({error}).") from error


def retry_after(headers: httpx.Headers) -> float:
    """The header is either seconds or a date."""
    value = headers.get("Retry-After", "").strip()
    with suppress(ValueError, TypeError):
        if value.isdecimal():
            return float(value)
        return (parsedate_to_datetime(value) - datetime.now(UTC)).total_seconds()
    return 0


def _body(response: httpx.Response) -> bytes:
    too_large = FetchError(f"It is larger than {MOST_BYTES // 10**6} MB.")
    stated = response.headers.get("Content-Length", "")
    if stated.isdecimal() and float(stated) > MOST_BYTES:
        raise too_large
    body, give_up = bytearray(), time.monotonic() + LONGEST_DOWNLOAD
    for chunk in response.iter_bytes():
        body += chunk
        if len(body) > MOST_BYTES:
            raise too_large
        if time.monotonic() > give_up:
            raise FetchError(f"It had not arrived after {LONGEST_DOWNLOAD} s.")
    return bytes(body)


def _parse(address: str) -> httpx.URL:
    with suppress(httpx.InvalidURL, ValueError):
        url = httpx.URL(address)
        if url.scheme in ("http", "https") and url.host:
            return url
    raise FetchError(f"{address[:80]!r} is no web address.")


def _name(url: httpx.URL) -> str:
    return url.netloc.decode()


def _is_private(url: httpx.URL) -> bool:
    """A name that is unknown here may be known to a proxy, so the request decides."""
    with suppress(OSError, ValueError):
        found = socket.getaddrinfo(url.raw_host.decode(), None, type=socket.SOCK_STREAM)
        return not all(is_public(str(entry[4][0])) for entry in found)
    return False

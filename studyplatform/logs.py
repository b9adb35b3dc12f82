"""Logs: one JSON object a line, with nothing in it that opens a study or identifies a person."""

import ipaddress
import json
import logging
import os
import re
import sys
import time
from collections.abc import Awaitable, Callable
from datetime import UTC, datetime
from typing import Any

from django.http import HttpRequest, HttpResponseBase
from django.utils.decorators import async_only_middleware

LEVELS = ("INFO", "WARNING", "ERROR")
Handler = Callable[[HttpRequest], Awaitable[HttpResponseBase]]

_SECRETS = [
    (re.compile(r"((?:/|%2F)run(?:/|%2F))[\w-]+", re.IGNORECASE), r"\1[token]"),
    # A token by itself, as a database's error quotes it. Names in code are not of mixed case.
    (re.compile(r"(?<![\w-])(?=[\w-]{0,31}[A-Z])[\w-]{32}(?![\w-])"), "[token]"),
    # Recruiters put their ids in the query.
    (re.compile(r"\?[\w.%-]+=[^\s'\"]*"), "?[query]"),
    (re.compile(r"(://[^\s:/@]*:)[^\s/]+@"), r"\1[password]@"),
    (re.compile(r"(DETAIL: +(?:Key \(.*?\)=|Failing row contains ))\(.*\)"), r"\1([values])"),
]
_ADDRESS = re.compile(
    r"(?<![\w.])(?:\d{1,3}(?:\.\d{1,3}){3}|(?:[\da-f]{0,4}:){2,7}[\da-f]{1,4})(?!\w|\.\d)",
    re.IGNORECASE,
)


def redact(text: str) -> str:
    for pattern, replacement in _SECRETS:
        text = pattern.sub(replacement, text)
    return _ADDRESS.sub(_hide_address, text)


def _hide_address(found: re.Match[str]) -> str:
    try:
        return found[0] if ipaddress.ip_address(found[0]).is_loopback else "[address]"
    except ValueError:
        return found[0]


class JsonFormatter(logging.Formatter):
    """Adds the record's `facts`, a dictionary given in `extra`. Other extras may hold anything."""

    def format(self, record: logging.LogRecord) -> str:
        line = {
            "time": datetime.fromtimestamp(record.created, UTC).isoformat(timespec="milliseconds"),
            "level": record.levelname,
            "logger": record.name,
            "process": record.process,
            "message": record.getMessage(),
            **getattr(record, "facts", {}),
        }
        if record.exc_info:
            line["traceback"] = self.formatException(record.exc_info)
        safe = {key: redact(each) if isinstance(each, str) else each for key, each in line.items()}
        return json.dumps(safe)


class TextFormatter(logging.Formatter):
    def format(self, record: logging.LogRecord) -> str:
        return redact(super().format(record))


def configuration() -> dict[str, Any]:
    """Return Django's `LOGGING`. A terminal gets plain text."""
    level = os.environ.get("STUDYPLATFORM_LOG_LEVEL", "").upper() or "WARNING"
    if level not in LEVELS:
        raise SystemExit(f"STUDYPLATFORM_LOG_LEVEL is {level!r}; use one of {', '.join(LEVELS)}.")
    text = {"()": TextFormatter, "fmt": "%(asctime)s %(levelname)s %(name)s: %(message)s"}
    on_terminal = sys.__stderr__ is not None and sys.__stderr__.isatty()
    return {
        "version": 1,
        "disable_existing_loggers": False,
        "formatters": {"safe": text if on_terminal else {"()": JsonFormatter}},
        "handlers": {"stderr": {"class": "logging.StreamHandler", "formatter": "safe"}},
        # Below WARNING, libraries tell of each connection, with its address.
        "root": {"handlers": ["stderr"], "level": "ERROR" if level == "ERROR" else "WARNING"},
        "loggers": {
            "django": {"handlers": [], "level": "ERROR"},
            **{name: {"level": level} for name in ("studyplatform", "analysis", "experiments")},
        },
    }


@async_only_middleware
def log_requests(respond: Handler) -> Handler:
    """Log each request at INFO by its route, such as `run/<slug:token>`, never by its address."""
    logger = logging.getLogger("studyplatform.requests")

    async def middleware(request: HttpRequest) -> HttpResponseBase:
        began = time.monotonic()
        response = await respond(request)
        route = request.resolver_match.route if request.resolver_match else None
        if route != "healthz":
            facts = {"method": request.method, "route": route, "status": response.status_code}
            facts["ms"] = round((time.monotonic() - began) * 1000)
            logger.info("%(method)s %(route)s %(status)s", facts, extra={"facts": facts})
        return response

    return middleware

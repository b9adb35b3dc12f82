"""Scripts and styles answered from memory.

A task's page asks for dozens of modules, and Django takes milliseconds of the event loop for each,
which everyone who is at work then waits for.
"""

from typing import Any

from django.conf import settings

from studyplatform.assets import TEXT
from studyplatform.bodies import Application

# Answers to these depend on more than the key holds.
_PARTICULAR = {b"range", b"if-range", b"if-match", b"if-unmodified-since"}


def remember_static(application: Application) -> Application:
    """A forced reload reads the file again, so whoever edits one sees the change."""
    answers: dict[tuple[str, str, bool, bytes | None], list[Any]] = {}

    async def answer(scope: Any, receive: Any, send: Any) -> None:
        path, headers = scope["path"], dict(scope["headers"])
        tag = headers.get(b"if-none-match")
        if (
            scope["method"] != "GET"
            or not (path.startswith(settings.STATIC_URL) and path.endswith(TEXT))
            or headers.keys() & _PARTICULAR
            or (b"if-modified-since" in headers and not tag)
        ):
            return await application(scope, receive, send)
        key = path, scope["scheme"], b"gzip" in headers.get(b"accept-encoding", b""), tag
        if key in answers and headers.get(b"cache-control") != b"no-cache":
            for message in answers[key]:
                await send(message)
            return None
        sent: list[Any] = []

        async def record(message: Any) -> None:
            sent.append(message)
            await send(message)

        await application(scope, receive, record)
        # Only a file that exists, under its own tag, so no client can make this grow.
        if len(sent) > 1 and not sent[-1].get("more_body"):
            given = {name.lower(): value for name, value in sent[0]["headers"]}
            if (sent[0]["status"], tag) in ((200, None), (304, given.get(b"etag"))):
                answers[key] = sent
        return None

    return answer

"""Django writes a request's whole body to disk before any view can refuse it. This comes first."""

import json
from collections.abc import Awaitable, Callable
from typing import Any

Application = Callable[[Any, Any, Any], Awaitable[None]]

MEGABYTE = 2**20
LARGEST_BODY = 16 * MEGABYTE
LARGEST_UPLOAD = 256 * MEGABYTE


def limit_bodies(application: Application) -> Application:
    async def limited(scope: Any, receive: Any, send: Any) -> None:
        headers, received = dict(scope["headers"]), 0
        researcher = b"authorization" in headers or b"sessionid=" in headers.get(b"cookie", b"")
        limit = LARGEST_UPLOAD if researcher else LARGEST_BODY

        async def counting() -> Any:
            nonlocal received
            message = await receive()
            received += len(message.get("body", b""))
            if received <= limit:
                return message
            await _refuse(send, limit)
            return {"type": "http.disconnect"}

        if int(headers.get(b"content-length", 0)) > limit:
            await _refuse(send, limit)
        else:
            await application(scope, counting, send)

    return limited


async def _refuse(send: Any, limit: int) -> None:
    reply = {"error": "too_large", "message": f"A request may have {limit // MEGABYTE} MB."}
    headers = [(b"content-type", b"application/json")]
    await send({"type": "http.response.start", "status": 413, "headers": headers})
    await send({"type": "http.response.body", "body": json.dumps(reply).encode()})

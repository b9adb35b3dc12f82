"""Serving a pinned file, such as a video, whole or in ranges."""

import re
from collections.abc import AsyncIterator

from asgiref.sync import sync_to_async
from django.core.files.storage import default_storage
from django.http import Http404, HttpRequest, HttpResponse, HttpResponseBase, StreamingHttpResponse
from django.views.decorators.http import require_safe

from experiments.design.media import TYPES, stored_name
from experiments.downloads import chunks

_RANGE = re.compile(r"bytes=([0-9]{0,18})-([0-9]{0,18})")


@require_safe
def serve(request: HttpRequest, name: str) -> HttpResponseBase:
    return stream(request, name, {"Content-Type": TYPES[name.rpartition(".")[2]]})


def stream(request: HttpRequest, name: str, own: dict[str, str]) -> HttpResponseBase:
    """A file's name is the hash of its bytes: it cannot be guessed, and it never changes."""
    try:
        size = default_storage.size(stored_name(name))
    except FileNotFoundError:
        raise Http404 from None
    headers = {
        "Accept-Ranges": "bytes",
        "Cache-Control": "private, max-age=31536000, immutable",
        "ETag": f'"{name}"',
        **own,
    }
    wanted = _wanted(request.headers.get("Range", ""), size)
    if wanted is not None and not wanted:
        return HttpResponse(status=416, headers={"Content-Range": f"bytes */{size}"})
    if wanted:
        headers["Content-Range"] = f"bytes {wanted.start}-{wanted.stop - 1}/{size}"
    part = wanted or range(size)
    return StreamingHttpResponse(
        _content(name, part if request.method == "GET" else range(0)),
        status=206 if wanted else 200,
        headers=headers | {"Content-Length": str(len(part))},
    )


def _wanted(header: str, size: int) -> range | None:
    """RFC 9110 lets a server answer a `Range` of another form with the whole file."""
    first, last = match.groups() if (match := _RANGE.fullmatch(header)) else ("", "")
    if not first:
        return range(max(size - int(last), 0), size) if last else None
    if last and int(last) < int(first):
        return None
    return range(int(first), min(int(last) + 1, size) if last else size)


async def _content(name: str, part: range) -> AsyncIterator[bytes]:
    with await sync_to_async(default_storage.open)(stored_name(name)) as file:
        async for chunk in chunks(file, part):
            yield chunk

"""A study's own videos, captions and folders: pinned by their content, and served in ranges."""

import hashlib
import re
from collections.abc import AsyncIterator
from io import BytesIO

from asgiref.sync import sync_to_async
from django.core.files import File
from django.core.files.storage import default_storage
from django.http import Http404, HttpRequest, HttpResponse, HttpResponseBase, StreamingHttpResponse
from django.views.decorators.http import require_safe

from experiments.design.loading import Design
from experiments.design.media import TYPES, is_captions, read_captions, stored_name, video_format
from experiments.downloads import chunks
from experiments.hosting.pinning import pin_folder

_RANGE = re.compile(r"bytes=([0-9]{0,18})-([0-9]{0,18})")


def pin_files(design: Design) -> dict[str, str]:
    """Store each file unless it is there. Return its stored name, by its path as written."""
    pinned = {}
    for written, path in design.files.items():
        if written.endswith("/"):
            pinned[written] = pin_folder(path, design.folder)
            continue
        extension = "vtt" if is_captions(written) else video_format(path)
        with BytesIO(read_captions(path)) if extension == "vtt" else path.open("rb") as file:
            pinned[written] = f"{hashlib.file_digest(file, 'sha256').hexdigest()}.{extension}"
            name, size = stored_name(pinned[written]), file.seek(0, 2)
            # One of another size is what a killed process left.
            if not (default_storage.exists(name) and default_storage.size(name) == size):
                default_storage.delete(name)
                default_storage.save(name, File(file))
    return pinned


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

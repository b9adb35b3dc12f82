"""Sending files to browsers."""

from collections.abc import AsyncIterator
from typing import IO

from asgiref.sync import sync_to_async
from django.http import HttpResponse, StreamingHttpResponse
from django.utils.http import content_disposition_header

_CHUNK = 256 * 1024


def saved_as(name: str) -> dict[str, str]:
    """The header that has a browser save a response, and not show it."""
    return {"Content-Disposition": content_disposition_header(True, name) or ""}


async def chunks(file: IO[bytes], part: range) -> AsyncIterator[bytes]:
    """Under ASGI, Django would read a file, or any iterator that is not async, into memory."""
    read = sync_to_async(file.read, thread_sensitive=False)
    file.seek(part.start)
    for start in part[::_CHUNK]:
        yield await read(min(_CHUNK, part.stop - start))


def zip_download(name: str, size: int, content: AsyncIterator[bytes]) -> StreamingHttpResponse:
    headers = {"Content-Length": str(size), **saved_as(name)}
    return StreamingHttpResponse(content, content_type="application/zip", headers=headers)


def csv_download(name: str, content: bytes) -> HttpResponse:
    return HttpResponse(content, content_type="text/csv; charset=utf-8", headers=saved_as(name))

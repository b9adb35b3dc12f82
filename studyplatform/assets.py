"""Static files, compressed as they are sent, since there is no build step to do it before."""

import gzip
from typing import Any

from django.http import HttpRequest, HttpResponse, HttpResponseBase
from django.utils.cache import patch_vary_headers
from servestatic.middleware import ServeStaticMiddleware

TEXT = (".js", ".css", ".svg", ".json")


class CompressedStatic(ServeStaticMiddleware):  # type: ignore[misc]
    @staticmethod
    async def aserve(static_file: Any, request: HttpRequest) -> HttpResponseBase:
        response: Any = await ServeStaticMiddleware.aserve(static_file, request)
        if request.path.endswith(TEXT):
            patch_vary_headers(response, ["Accept-Encoding"])
            wanted = "gzip" in request.headers.get("Accept-Encoding", "")
            whole = request.method == "GET" and response.status_code == 200
            if wanted and whole and "Content-Encoding" not in response:
                return await _compressed(response)
        return response  # type: ignore[no-any-return]


async def _compressed(response: Any) -> HttpResponse:
    body = gzip.compress(b"".join([chunk async for chunk in response]), mtime=0)
    changes = {"Content-Encoding": "gzip", "Content-Length": str(len(body))}
    return HttpResponse(body, headers={**response.headers, **changes})

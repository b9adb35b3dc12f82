"""Pages load nothing from another origin and run no inline script or style."""

from django.http import HttpRequest, HttpResponseBase
from django.utils.decorators import async_only_middleware

from studyplatform.logs import Handler

POLICY = (
    "default-src 'self'; script-src 'self'; style-src 'self'; img-src 'self' data: blob:; "
    "object-src 'none'; base-uri 'none'; form-action 'self'; frame-ancestors 'none'"
)


@async_only_middleware
def content_security_policy(respond: Handler) -> Handler:
    async def middleware(request: HttpRequest) -> HttpResponseBase:
        response = await respond(request)
        response.headers.setdefault("Content-Security-Policy", POLICY)
        return response

    return middleware

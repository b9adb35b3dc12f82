"""Pages load nothing from another origin and run no inline script or style."""

from django.http import HttpRequest, HttpResponseBase
from django.utils.decorators import async_only_middleware

from experiments.hosting.pinning import PREFIX
from studyplatform.logs import Handler

POLICY = (
    "default-src 'self'; script-src 'self'; style-src 'self'; img-src 'self' data: blob:; "
    "object-src 'none'; base-uri 'none'; form-action 'self'; frame-ancestors 'none'"
)


@async_only_middleware
def content_security_policy(respond: Handler) -> Handler:
    async def middleware(request: HttpRequest) -> HttpResponseBase:
        response = await respond(request)
        policy = POLICY
        if response.status_code == 200 and response.get("Content-Type", "").startswith("text/html"):
            # It also binds where an embedded page may go by itself: to no other page of the site.
            policy += f"; frame-src {request.scheme}://{request.get_host()}{PREFIX}"
        response.headers.setdefault("Content-Security-Policy", policy)
        return response

    return middleware

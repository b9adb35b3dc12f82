"""Pages load nothing from another origin and run no inline script or style."""

from django.http import HttpRequest, HttpResponseBase
from django.utils.decorators import async_only_middleware

from studyplatform.logs import Handler

POLICY = (
    "default-src 'self'; script-src 'self'; style-src 'self'; img-src 'self' data: blob:; "
    "object-src 'none'; base-uri 'none'; form-action 'self'; frame-ancestors 'none'"
)
# A study's results size their bars in `style` attributes.
RESULTS_POLICY = f"{POLICY}; style-src-attr 'unsafe-inline'"


@async_only_middleware
def content_security_policy(respond: Handler) -> Handler:
    async def middleware(request: HttpRequest) -> HttpResponseBase:
        response = await respond(request)
        policy = RESULTS_POLICY if request.path.startswith("/studies/") else POLICY
        response.headers.setdefault("Content-Security-Policy", policy)
        return response

    return middleware

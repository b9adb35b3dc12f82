"""The whole API: the participant protocol, and a router for each of the researcher's pages."""

from typing import Any

from django.core.exceptions import PermissionDenied
from django.http import Http404, HttpRequest, HttpResponse, JsonResponse
from ninja.errors import AuthenticationError

from experiments.access.callers import Login, Token
from experiments.entry_points import UnavailableError
from experiments.errors import InputError
from experiments.participation.api import api

__all__ = ["api", "urls"]

# The heading in the reference, and the router. Each needs a token or a login.
ROUTERS: list[tuple[str, str]] = [
    ("Studies", "experiments.dashboard.api.router"),
    ("Recruitment", "experiments.recruitment.api.router"),
    ("Monitor", "analysis.monitor.api.router"),
    ("Pools", "experiments.pools.api.router"),
    ("Replay", "experiments.replay.api.router"),
    ("Results", "analysis.api.router"),
    ("Exports", "analysis.export.api.router"),
    ("Team", "experiments.access.api.router"),
    ("Design", "experiments.drafting.api.editing.router"),
    ("Corpora", "experiments.drafting.api.material.router"),
    ("Exploring", "experiments.exploring.api.router"),
    ("Preview and publishing", "experiments.drafting.api.trying.router"),
]

for _heading, _router in ROUTERS:
    api.add_router("", _router, auth=[Token(), Login()], tags=[_heading])


@api.exception_handler(AuthenticationError)
def _unknown(request: HttpRequest, error: Any) -> HttpResponse:
    message = "Send `Authorization: Bearer TOKEN` with a live token from your account's page."
    body = {"error": "unauthenticated", "message": message}
    return JsonResponse(body, status=401, headers={"WWW-Authenticate": "Bearer"})


@api.exception_handler(PermissionDenied)
def _forbidden(request: HttpRequest, error: Any) -> HttpResponse:
    return JsonResponse({"error": "forbidden", "message": str(error)}, status=403)


@api.exception_handler(Http404)
def _missing(request: HttpRequest, error: Any) -> HttpResponse:
    return JsonResponse({"error": "not_found", "message": str(error)}, status=404)


@api.exception_handler(InputError)
def _mistaken(request: HttpRequest, error: Any) -> HttpResponse:
    return JsonResponse({"error": "invalid", "message": str(error)}, status=422)


@api.exception_handler(UnavailableError)
def _lacking(request: HttpRequest, error: Any) -> HttpResponse:
    """A participant's browser keeps its work and asks again. The cause is for researchers."""
    if request.path.startswith("/api/v1/run/"):
        message = "This study cannot go on just now. Try again later."
        return JsonResponse({"error": "unavailable", "message": message}, status=503)
    return JsonResponse({"error": "package_missing", "message": str(error)}, status=409)


# Generated clients name their methods by these ids, which by default hold the module's path.
vars(api)["get_openapi_operation_id"] = lambda operation: operation.view_func.__name__
# `reference` serves the document.
api.openapi_url = None
urls = api.urls

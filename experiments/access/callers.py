"""Who is calling the API or a socket: the bearer of a token, or a browser that is logged in."""

from collections.abc import Mapping
from importlib import import_module
from typing import Any
from urllib.parse import urlsplit

from django.conf import settings
from django.contrib.auth import get_user
from django.contrib.auth.models import AnonymousUser, User
from django.http import HttpRequest, parse_cookie
from ninja.security import HttpBearer, SessionAuth

from experiments.access.roles import Caller, study_for
from experiments.access.tokens import user_of_token
from experiments.models import Role, Study


class Token(HttpBearer):
    def authenticate(self, request: HttpRequest, token: str) -> User | None:
        if user := user_of_token(token):
            request.user = user
        return user


class Login(SessionAuth):
    def __call__(self, request: HttpRequest) -> Any:
        # A script with a bad token must hear of that, not of the CSRF check.
        return super().__call__(request) if request.user.is_authenticated else None


def socket_study(scope: Mapping[str, Any], slug: str, role: Role) -> Study:
    """`study_for` a socket. It reads the session afresh, so asking again notices a logout."""
    headers = {name.decode("latin1"): value.decode("latin1") for name, value in scope["headers"]}
    return study_for(_socket_user(headers, scope.get("scheme") == "wss"), slug, role)


def _socket_user(headers: dict[str, str], secure: bool) -> Caller:
    scheme, _, key = headers.get("authorization", "").partition(" ")
    if scheme.lower() == "bearer":
        return user_of_token(key) or AnonymousUser()
    if not _from_own_page(headers, secure):
        return AnonymousUser()
    session_key = parse_cookie(headers.get("cookie", "")).get(settings.SESSION_COOKIE_NAME)
    request = HttpRequest()
    request.session = import_module(settings.SESSION_ENGINE).SessionStore(session_key)
    return get_user(request)


def _from_own_page(headers: dict[str, str], secure: bool) -> bool:
    """A browser sends its cookies with a socket that any page opens, on whatever port."""
    origin, host = headers.get("origin", ""), headers.get("host", "")
    if settings.PUBLIC_URL and origin == settings.PUBLIC_URL:
        return True
    if settings.PUBLIC_URL and host == urlsplit(settings.PUBLIC_URL).netloc:
        return False
    return origin == f"{'https' if secure else 'http'}://{host}"

"""Every route and socket, tried as everyone. The table is in `permissions/`."""

import pkgutil
from importlib import import_module
from string import Formatter
from urllib.parse import urlsplit

import pytest
from asgiref.sync import async_to_sync
from asgiref.testing import ApplicationCommunicator
from django.conf import settings
from django.core.files.uploadedfile import SimpleUploadedFile
from django.db import transaction
from django.test import Client
from django.urls import URLResolver, get_resolver, resolve

from experiments.access.tokens import issue_token
from studyplatform.asgi import application
from tests.dashboard import permissions
from tests.dashboard.permissions import Who
from tests.dashboard.world import RECRUITER_ID, SONA_TOKEN, logged_in, make_world

MODULES = [
    import_module(f"{permissions.__name__}.{found.name}")
    for found in pkgutil.iter_modules(permissions.__path__)
]
ROWS = [row for module in MODULES for row in module.ROWS]
GUESS = "g" * 32
# These mean something in any study, so they may well be found in another.
RELATIVE = {"version", "number"}


def fill(value, names):
    if isinstance(value, str):
        for name, known in names.items():
            if value == f"{{{name}}}":
                return known
            value = value.replace(f"{{{name}}}", str(known))
    elif isinstance(value, tuple):
        return SimpleUploadedFile(*value)
    elif isinstance(value, dict):
        return {key: fill(each, names) for key, each in value.items()}
    elif isinstance(value, list):
        return [fill(each, names) for each in value]
    return value


class Visitors:
    def __init__(self):
        self.world = make_world()
        self.names = self.world.names()
        for module in MODULES:
            self.names |= getattr(module, "prepare", lambda world: {})(self.world)
        users = self.world.users.items()
        self.sessions = {who: logged_in(user).session.session_key for who, user in users}
        self.keys = {who: issue_token(user, "table")[1] for who, user in users}
        # The participant tries the only key that they have.
        self.sessions[Who.PARTICIPANT] = self.keys[Who.PARTICIPANT] = self.names["token"]
        self.client = Client(raise_request_exception=False)

    def names_for(self, who, row):
        names = {
            name: value.get(who, value[Who.OWNER]) if isinstance(value, dict) else value
            for name, value in self.names.items()
        }
        guessing = row.lowest == Who.PARTICIPANT and who != Who.PARTICIPANT
        return names | {"token": GUESS} if guessing else names

    def ask(self, who, row, method=None, **changes):
        """Return a status and a body. A redirect to the login counts as 401."""
        names = self.names_for(who, row) | changes
        address, method = fill(row.address, names), method or row.method
        if method == "SOCKET":
            return async_to_sync(self._connect)(who, address)
        self.client.cookies.clear()
        headers = {}
        if who in self.keys and address.startswith("/api/"):
            headers["Authorization"] = f"Bearer {self.keys[who]}"
        elif who in self.sessions:
            self.client.cookies[settings.SESSION_COOKIE_NAME] = self.sessions[who]
        body = {"data": fill(row.data, names)}
        if row.json is not None and method != "GET":
            body = {"data": fill(row.json, names), "content_type": "application/json"}
        with transaction.atomic():
            response = getattr(self.client, method.lower())(address, headers=headers, **body)
            content = body_of(response)
            transaction.set_rollback(True)
        to_login = response.headers.get("Location", "").startswith("/login/?next=")
        return 401 if to_login else response.status_code, content.decode(errors="replace")

    async def _connect(self, who, address):
        headers = {"host": "localhost", "origin": "http://localhost"}
        if who in self.sessions:
            headers["cookie"] = f"{settings.SESSION_COOKIE_NAME}={self.sessions[who]}"
        parts = urlsplit(address)
        scope = {"type": "websocket", "path": parts.path, "query_string": parts.query.encode()}
        scope["headers"] = [(name.encode(), value.encode()) for name, value in headers.items()]
        socket = ApplicationCommunicator(application, scope)
        await socket.send_input({"type": "websocket.connect"})
        accepted = (await socket.receive_output(60))["type"] == "websocket.accept"
        await socket.send_input({"type": "websocket.disconnect", "code": 1000})
        await socket.wait(60)
        return 101 if accepted else 403, ""


def body_of(response):
    async def gather():
        return b"".join([chunk async for chunk in response.streaming_content])

    if not response.streaming:
        return response.content
    return async_to_sync(gather)() if response.is_async else b"".join(response.streaming_content)


def routes(resolver, prefix=""):
    for entry in resolver.url_patterns:
        route = URLResolver._join_route(prefix, str(entry.pattern))
        yield from routes(entry, route) if isinstance(entry, URLResolver) else [route]


def untabled(visitors):
    """Routes and sockets without a row, and methods that a route takes without one."""
    by_route, socket_paths = {}, []
    for row in ROWS:
        path = urlsplit(fill(row.address, visitors.names_for(Who.PARTICIPANT, row))).path
        if row.method == "SOCKET":
            socket_paths.append(path.removeprefix("/"))
        else:
            by_route.setdefault(resolve(path).route, []).append(row)
    yield from (f"no row for /{route}" for route in routes(get_resolver()) if route not in by_route)
    *sockets, refuser = application.application_mapping["websocket"].routes
    assert str(refuser.pattern) == ""
    for socket in sockets:
        if not any(socket.pattern.match(path) for path in socket_paths):
            yield f"no row for the socket {socket.pattern}"
    for route, rows in by_route.items():
        methods = {"GET", "POST", *(("PUT", "PATCH", "DELETE") if route.startswith("api/") else ())}
        for method in methods - {row.method for row in rows}:
            status, _ = visitors.ask(Who.SUPERUSER, rows[0], method)
            if status not in (405, rows[0].answers):
                yield f"no row for {method} /{route}, which answers {status}"


def misjudged(visitors, row):
    person = visitors.world.participant
    for who in Who:
        status, body = visitors.ask(who, row)
        allowed = who == row.lowest if row.lowest == Who.PARTICIPANT else who >= row.lowest
        if allowed:
            right = status == row.answers or (status < 500 and status not in (401, 403, 404, 405))
        elif row.lowest == Who.PARTICIPANT or row.method == "SOCKET":
            right = status in (403, 404)
        elif who < Who.OUTSIDER:
            right = status == 401
        else:
            # An outsider does not even learn that the study exists.
            right = status == (404 if who == Who.OUTSIDER and row.lowest <= Who.OWNER else 403)
        if not right:
            yield f"{row.method} {row.address} answers {who.name} with {status}: {body[-150:]!r}"
        secrets = [SONA_TOKEN]
        if who <= Who.ANALYST and row.lowest != Who.PARTICIPANT:
            secrets += [RECRUITER_ID, person.token, person.completion_code]
        yield from (f"{row.address} shows {who.name} {text}" for text in secrets if text in body)


def reached_through_another_study(visitors, row):
    """An owner puts their own study's slug before this study's ids."""
    named = {name for _, name, _, _ in Formatter().parse(row.address)} - RELATIVE
    if "slug" in named and any(isinstance(visitors.names.get(name), int) for name in named):
        status, _ = visitors.ask(Who.OUTSIDER, row, slug=visitors.world.other.slug)
        if status not in (403, 404):
            yield f"{row.method} {row.address} answers {status} under another study"


@pytest.mark.django_db(transaction=True)
def test_every_route_and_socket_lets_in_whom_the_table_says():
    visitors = Visitors()
    faults = list(untabled(visitors))
    for row in ROWS:
        faults += [*misjudged(visitors, row), *reached_through_another_study(visitors, row)]
    if faults:
        pytest.fail("\n".join(faults), pytrace=False)

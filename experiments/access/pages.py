"""What every page of a study shares: the check of the role, and the tabs."""

from collections.abc import Callable, Iterator
from functools import wraps
from typing import Any, NamedTuple

from django.contrib.auth.decorators import login_required
from django.http import HttpRequest, HttpResponseBase
from django.shortcuts import render
from django.urls import reverse
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_http_methods

from experiments.access.roles import admit
from experiments.entry_points import UnavailableError
from experiments.models import Role, Study

View = Callable[..., HttpResponseBase]

# The label, the URL's name, and the lowest role that sees it.
TABS = (
    ("Design", "design", Role.ANALYST),
    ("Corpora", "corpora", Role.ANALYST),
    ("Material", "material", Role.ANALYST),
    ("Recruitment", "recruitment", Role.RESEARCHER),
    ("Monitor", "monitor", Role.ANALYST),
    ("Pools", "pools", Role.ANALYST),
    ("Results", "results", Role.ANALYST),
    ("Exports", "exports", Role.ANALYST),
    ("Team", "team", Role.ANALYST),
    ("Audit log", "audit", Role.OWNER),
)


class Tab(NamedTuple):
    label: str
    url: str
    current: bool


class _Visit(NamedTuple):
    study: Study
    role: Role
    tab: str


def study_view(
    get: Role | None = None, *, post: Role | None = None, published: bool = False, tab: str = ""
) -> Callable[[View], View]:
    """Guard a view of `<slug>`, and pass it the study in the slug's place.

    A method without a role is refused. With `published`, a study that has no version yet gets a
    page that says so. `tab` names the tab of a page that does not lie under that tab's address.
    """
    roles = {"GET": get, "HEAD": get, "POST": post}
    needed = {method: role for method, role in roles.items() if role}

    def decorate(view: View) -> View:
        @wraps(view)
        def guarded(request: HttpRequest, slug: str, **parts: Any) -> HttpResponseBase:
            study, role = admit(request.user, slug, needed[str(request.method)])
            vars(request)["visit"] = _Visit(study, role, tab)
            if published and study.current is None:
                status = 409 if request.method == "POST" else 200
                return render(request, "dashboard/unpublished.html", status=status)
            try:
                return view(request, study, **parts)
            except UnavailableError as error:
                cause = {"cause": str(error)}
                return render(request, "dashboard/unavailable.html", cause, status=409)

        return require_http_methods(list(needed))(never_cache(login_required(guarded)))

    return decorate


def _tabs(visit: _Visit, path: str) -> Iterator[Tab]:
    for label, name, lowest in TABS:
        if visit.role >= lowest and (name != "pools" or _has_pool(visit.study)):
            url = reverse(name, args=[visit.study.slug])
            yield Tab(label, url, name == visit.tab if visit.tab else path.startswith(url))


def _has_pool(study: Study) -> bool:
    return bool(study.current and any(it.get("pool") for it in study.current.settings.values()))


def context(request: HttpRequest) -> dict[str, Any]:
    if (visit := vars(request).get("visit")) is None:
        return {}
    return {
        "study": visit.study,
        "role": visit.role,
        "is_researcher": visit.role >= Role.RESEARCHER,
        "is_owner": visit.role >= Role.OWNER,
        "tabs": list(_tabs(visit, request.path)),
    }

"""The researcher's recruitment pages."""

from collections import Counter
from collections.abc import Callable, Iterable
from dataclasses import astuple, fields
from functools import wraps
from typing import Any

from django.conf import settings
from django.contrib import messages
from django.core.paginator import Paginator
from django.db.models import Count
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.template.defaultfilters import pluralize
from django.urls import reverse

from experiments.access import Role, audit, study_view
from experiments.access.pages import View
from experiments.downloads import csv_download
from experiments.errors import InputError
from experiments.languages.catalogue import Catalogue
from experiments.links import public_link
from experiments.models import Channel, Study
from experiments.participation.endings import no_consent_code
from experiments.recruitment import doors, payments, personal
from experiments.recruitment.lab import qr_code
from experiments.spreadsheets import csv_bytes

# Well under the thousand fields that Django takes in one form.
PEOPLE_PER_PAGE = 250

for_researchers = study_view(Role.RESEARCHER, published=True)


def _page(request: HttpRequest, study: Study, status: int = 200, **shown: Any) -> HttpResponse:
    assert study.current is not None
    ways, people = doors.doors_of(study), payments.payees(study)
    links, design = doors.links_of(request, study, ways), study.current.design
    came = Counter(each.channel for each in people)
    context = {
        "links": links,
        "open_link": ways.open_link,
        "lab_code": ways.lab_code,
        "qr": links.lab and qr_code(links.lab),
        "sona": ways.sona_token and {"address": ways.sona_address, "study": ways.sona_experiment},
        "personal": study.personal_links.aggregate(made=Count("pk"), used=Count("participant")),
        "came": [(channel.label, came[channel]) for channel in Channel],
        "credit": dict(Counter(each.credit for each in people)),
        "unpaid": sum(map(payments.is_owed, people)),
        "design": design,
        "no_consent_code": no_consent_code(design),
        "local": not settings.PUBLIC_URL,
    }
    return render(request, "recruitment/recruitment.html", context | shown, status=status)


@for_researchers
def recruitment(request: HttpRequest, study: Study) -> HttpResponse:
    return _page(request, study)


def _form(section: str) -> Callable[[Callable[[HttpRequest, Study], str | HttpResponse]], View]:
    """A form in one section of the page. It returns what to tell the researcher, or a page."""

    def decorate(act: Callable[[HttpRequest, Study], str | HttpResponse]) -> View:
        @study_view(post=Role.RESEARCHER, published=True)
        @wraps(act)
        def view(request: HttpRequest, study: Study) -> HttpResponse:
            try:
                outcome = act(request, study)
            except InputError as error:
                typed = {name: request.POST.get(name, "") for name in ("names", "count", "who")}
                return _page(request, study, 400, errors={section: error}, typed={section: typed})
            if not isinstance(outcome, str):
                return outcome
            messages.success(request, outcome)
            return redirect("recruitment", study.slug)

        return view

    return decorate


@_form("open")
def open_link(request: HttpRequest, study: Study) -> str:
    on = request.POST.get("turn") == "on"
    doors.set_open_link(request.user, study, on=on)
    return "The open link is on." if on else "The open link is off. The other ways in still work."


@_form("lab")
def lab_code(request: HttpRequest, study: Study) -> str:
    on = request.POST.get("turn") == "on"
    doors.set_lab_code(request.user, study, on=on)
    return "The lab code is ready." if on else "The lab code is off."


@_form("sona")
def sona(request: HttpRequest, study: Study) -> str:
    pasted = None if "remove" in request.POST else request.POST.get("url", "")
    doors.set_sona(request.user, study, pasted)
    return f"SONA’s completion URL is {'saved' if pasted else 'removed'}."


@_form("personal")
def make_links(request: HttpRequest, study: Study) -> str:
    count = request.POST.get("count", "").strip() or "0"
    if not (count.isdecimal() and len(count) < 10):
        raise InputError("The number of links must be a whole number.")
    names = request.POST.get("names", "").splitlines()
    made = personal.make_links(request.user, study, names, int(count))
    return f"{made} personal link{pluralize(made, ' is,s are')} ready to download."


@_form("revoke")
def revoke_links(request: HttpRequest, study: Study) -> str:
    who = "" if "all" in request.POST else request.POST.get("who", "").strip()
    if not (who or "all" in request.POST):
        raise InputError("Say whose link to revoke.")
    count = personal.revoke_unused(request.user, study, who)
    return f"{count} unused link{pluralize(count, ' is,s are')} revoked."


@_form("reissue")
def reissue(request: HttpRequest, study: Study) -> HttpResponse:
    who, replace = request.POST.get("who", ""), "replace" in request.POST
    link = public_link(request, personal.reissue(request.user, study, who, replace=replace))
    return _page(request, study, reissued={"who": who, "link": link})


@for_researchers
def links_file(request: HttpRequest, study: Study) -> HttpResponse:
    audit.record(request.user, study, "downloaded the personal links")
    links = personal.issued_links(request, study)
    return _download(f"{study.slug}-personal-links.csv", personal.IssuedLink, links)


@for_researchers
def lab_screen(request: HttpRequest, study: Study) -> HttpResponse:
    ways = doors.doors_of(study)
    links = doors.links_of(request, study, ways)
    if links.lab is None:
        return redirect("recruitment", study.slug)
    context = {"code": ways.lab_code, "qr": qr_code(links.lab), "join": links.join}
    spoken = {"catalogue": Catalogue.of(study.current.design)} if study.current else {}
    return render(request, "recruitment/lab.html", context | spoken)


@study_view(Role.RESEARCHER, post=Role.RESEARCHER, published=True)
def paying(request: HttpRequest, study: Study) -> HttpResponse:
    if request.method == "POST":
        try:
            messages.success(request, _settle(request, study))
        except InputError as error:
            messages.error(request, str(error))
        return redirect(f"{reverse('payments', args=[study.slug])}?{request.GET.urlencode()}")
    everyone = payments.payees(study)
    owed, only_owed = list(filter(payments.is_owed, everyone)), request.GET.get("show") == "owed"
    pages = Paginator(owed if only_owed else everyone, PEOPLE_PER_PAGE)
    context = {
        "page": pages.get_page(request.GET.get("page")),
        "everyone": len(everyone),
        "owed": len(owed),
        "only_owed": only_owed,
        "channels": Channel.choices,
        "from_sona": any(each.channel == Channel.SONA for each in everyone),
        "to_approve": ",".join(p.recruiter_id for p in owed if p.channel == Channel.PROLIFIC),
    }
    return render(request, "recruitment/payments.html", context)


def _settle(request: HttpRequest, study: Study) -> str:
    chosen, action = request.POST.getlist("person"), request.POST.get("action")
    if action == "credit":
        count = payments.give_credit(request.user, study, chosen)
        return f"SONA is being asked to credit {count} {pluralize(count, 'person,people')}."
    if action not in ("paid", "not paid"):
        raise InputError("Choose what to do with them.")
    count = payments.mark_paid(request.user, study, chosen, paid=action == "paid")
    return f"{count} {pluralize(count, 'person is,people are')} now marked as {action}."


@for_researchers
def payments_file(request: HttpRequest, study: Study) -> HttpResponse:
    audit.record(request.user, study, "downloaded the list for paying")
    return _download(f"{study.slug}-payments.csv", payments.Payee, payments.payees(study))


def _download(name: str, kind: type, rows: Iterable[Any]) -> HttpResponse:
    columns = [field.name for field in fields(kind)]
    return csv_download(name, csv_bytes(columns, map(astuple, rows)))

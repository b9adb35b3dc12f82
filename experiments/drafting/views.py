"""The pages on which a study is designed."""

from django.contrib import messages
from django.contrib.auth.decorators import login_required
from django.http import Http404, HttpRequest, HttpResponse, JsonResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.views.decorators.cache import never_cache
from django.views.decorators.csrf import ensure_csrf_cookie
from django.views.decorators.http import require_safe

from experiments.access import Role, study_view
from experiments.access.roles import account_of
from experiments.bundled import examples
from experiments.corpus.kinds import KINDS
from experiments.design.jsonschema import study_schema
from experiments.drafting import archives, browsing, publishing
from experiments.drafting.checking import DraftFolder
from experiments.drafting.describing import (
    describe_check,
    describe_draft,
    describe_material,
    describe_rehearsal,
)
from experiments.drafting.drafts import draft_of
from experiments.drafting.previewing import skip_step
from experiments.drafting.reference import topics
from experiments.drafting.rehearsing import MOST_PARTICIPANTS
from experiments.errors import InputError
from experiments.exploring.apparatuses import explorers_of
from experiments.languages.catalogue import Catalogue
from experiments.models import Cohort, Study
from experiments.participation.prose import render_markdown
from experiments.recruitment.doors import open_link


@require_safe
def schema(request: HttpRequest) -> HttpResponse:
    """Public, and readable from any origin, since editors fetch it."""
    headers = {"Access-Control-Allow-Origin": "*"}
    return JsonResponse(study_schema(), headers=headers, json_dumps_params={"indent": 1})


@require_safe
@never_cache
@login_required
def new_study(request: HttpRequest) -> HttpResponse:
    return render(request, "design/new.html", {"examples": examples(), "limits": archives.LIMITS})


@study_view(Role.ANALYST)
def design(request: HttpRequest, study: Study) -> HttpResponse:
    draft, current = draft_of(study), study.current
    overtaken = current if current and draft.base_id != current.pk else None
    start = {
        "draft": describe_draft(draft),
        "verdict": describe_check(draft),
        "rehearsal": describe_rehearsal(draft),
        "published": current and current.source,
        "user": request.user.pk,
    }
    context = {"draft": draft, "start": start, "overtaken": overtaken, "topics": topics()}
    context["most_simulated"] = MOST_PARTICIPANTS
    context["link"] = open_link(request, study)
    return render(request, "design/design.html", context)


@study_view(post=Role.RESEARCHER)
def change_state(request: HttpRequest, study: Study) -> HttpResponse:
    try:
        if (state := request.POST.get("state", "")) not in Study.State.values:
            raise InputError("A study is open, paused or closed.")
        publishing.set_state(study, account_of(request.user), state)
    except InputError as error:
        messages.error(request, str(error))
    return redirect("design", study.slug)


@ensure_csrf_cookie
@study_view(Role.RESEARCHER, post=Role.RESEARCHER)
def preview(request: HttpRequest, study: Study) -> HttpResponse:
    """The way into a preview, which may have to wait for a build. A POST skips a step of one."""
    if request.method == "POST":
        previews = study.participants.filter(cohort=Cohort.PREVIEW)
        token = request.POST.get("token", "").replace("\0", "")
        skip_step(get_object_or_404(previews, token=token).pk)
        return redirect("run", token)
    context = {"title": "Preview", "catalogue": Catalogue()}
    if "step" not in request.GET and (found := DraftFolder.of(draft_of(study)).check().design):
        context = {"title": found.study.title, "consent": render_markdown(found.study.consent)}
        context["catalogue"] = Catalogue.of(found.study)
    return render(request, "design/preview.html", context)


@study_view(Role.ANALYST)
def corpora(request: HttpRequest, study: Study) -> HttpResponse:
    context = {"start": describe_material(draft_of(study)), "limits": archives.LIMITS}
    context["kinds"] = [kind.title for kind in KINDS.values()]
    return render(request, "design/corpora.html", context)


@study_view(Role.ANALYST)
def corpus(request: HttpRequest, study: Study, name: str) -> HttpResponse:
    described = browsing.describe_corpus(DraftFolder.of(draft_of(study)), name)
    if not described["hash"]:
        return redirect("corpora", study.slug)
    query, page = request.GET.get("q", ""), request.GET.get("page", "")
    number = int(page) if page.isascii() and page.isdigit() and len(page) < 10 else 1
    try:
        found = browsing.browse(described["hash"], request.GET.get("part"), query, number)
    except InputError as error:
        raise Http404(str(error)) from None
    context = {"corpus": described, "q": query, "found": found}
    context["explorers"] = explorers_of(described["kind"])
    return render(request, "design/corpus.html", context)

"""The list of someone's corpora, and the page on which an apparatus runs outside a study."""

from collections.abc import Mapping

from django.contrib.auth.decorators import login_required
from django.http import HttpRequest, HttpResponse
from django.middleware.csrf import get_token
from django.shortcuts import render
from django.urls import reverse
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_safe

from experiments.apparatus.base import Record
from experiments.design.schema import StudyFile
from experiments.exploring.apparatuses import Exploration, explorers_of
from experiments.exploring.holdings import admit, config_for, corpora_of
from experiments.models import Corpus


@require_safe
@never_cache
@login_required
def corpora(request: HttpRequest) -> HttpResponse:
    return render(request, "explore/corpora.html", {"corpora": corpora_of(request.user)})


@require_safe
@never_cache
@login_required
def explore(request: HttpRequest, corpus: str, apparatus: str) -> HttpResponse:
    exploration = Exploration(corpus, apparatus)
    uses = admit(request.user, exploration)
    names = explorers_of(Corpus.objects.values_list("kind", flat=True).get(pk=corpus))
    return explore_page(
        request,
        apparatus,
        config_for(exploration, uses),
        title=uses[0].name,
        back=reverse("explore"),
        calls=f"/api/v1/corpora/{corpus}/explore/{apparatus}/calls/",
        others={name: reverse("explore-corpus", args=[corpus, name]) for name in names},
    )


def explore_page(
    request: HttpRequest,
    apparatus: str,
    config: Record,
    *,
    title: str,
    back: str,
    calls: str = "",
    others: Mapping[str, str] | None = None,
    design: StudyFile | None = None,
) -> HttpResponse:
    """Calls are posted to `calls` and their name. `others` links to the same in each apparatus.

    With a `design`, the apparatus is in that study's language.
    """
    get_token(request)  # Sets the cookie that the calls read.
    start = {"apparatus": apparatus, "config": config | {"exploring": True}, "calls": calls}
    context = {"start": start, "title": title, "back": back, "others": others or {}}
    return render(request, "explore/explore.html", context | {"design": design})

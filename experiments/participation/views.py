"""The participant's two pages, and the corpora's pictures. None of them takes a slot."""

from django.core.files.storage import default_storage
from django.db.models import F
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, render
from django.views.decorators.cache import never_cache
from django.views.decorators.gzip import gzip_page
from django.views.decorators.http import require_safe

from experiments.corpora import picture_path
from experiments.languages.catalogue import Catalogue
from experiments.models import Participant, Study, Version
from experiments.participation.endings import no_consent_code
from experiments.participation.prose import render_markdown
from experiments.recruitment.arriving import barrier, read_arrival
from experiments.recruitment.returning import return_link

_PICTURE_TYPES = {"webp": "image/webp", "svg": "image/svg+xml"}


@require_safe
@never_cache
@gzip_page
def consent(request: HttpRequest, slug: str) -> HttpResponse:
    design = get_object_or_404(Version, study__slug=slug, study__current=F("pk")).design
    context = {"slug": slug, "title": design.title, "consent": render_markdown(design.consent)}
    code = no_consent_code(design)
    study = Study.objects.get(slug=slug)
    arrival = read_arrival(request.GET.urlencode(), request.GET.get("recruiter_id", ""))
    back = return_link(study, arrival.channel, code)
    facts = {"consent_hash": design.consent_hash, "declined": {"code": code, "return": back}}
    context["state"] = (study.state == Study.State.OPEN and barrier(study, arrival)) or study.state
    context["who"] = arrival.recruiter_id
    spoken = {"catalogue": Catalogue(design.language, design.strings)}
    return render(request, "participant/consent.html", context | facts | spoken)


@require_safe
@never_cache
@gzip_page
def run(request: HttpRequest, token: str) -> HttpResponse:
    participant = get_object_or_404(Participant, token=token)
    design = participant.version.design
    context = {"token": token, "title": design.title, "catalogue": Catalogue.of(design)}
    consent = render_markdown(design.consent)
    agreed = {"consent": consent, "consented_at": participant.consented_at}
    if participant.previewing:
        context["previewed"] = participant.study.slug
    return render(request, "participant/run.html", context | agreed)


@require_safe
def picture(request: HttpRequest, digest: str, extension: str) -> HttpResponse:
    """A picture's name is the hash of its bytes: it cannot be guessed, and it never changes."""
    try:
        with default_storage.open(picture_path(f"{digest}.{extension}")) as file:
            content = file.read()
    except FileNotFoundError:
        raise Http404 from None
    headers = {
        "Cache-Control": "private, max-age=31536000, immutable",
        # An SVG that is opened on its own must not run scripts in our origin.
        "Content-Security-Policy": "sandbox; default-src 'none'; style-src 'unsafe-inline'",
    }
    return HttpResponse(content, content_type=_PICTURE_TYPES[extension], headers=headers)

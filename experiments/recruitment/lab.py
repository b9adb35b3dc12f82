"""The lab code: the page on which people type it, and its QR code."""

from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_safe

from experiments.limits import Allowance
from experiments.models import Recruitment

# Enough for a lecture hall behind one address, and far too few to find a code by trying.
TRIES_PER_HOUR = 2000
_tries = Allowance(TRIES_PER_HOUR, TRIES_PER_HOUR / 3600)


def qr_code(link: str) -> str:
    """An SVG, as a data URI."""
    import segno

    return segno.make_qr(link, error="m").svg_data_uri(scale=8, light="#fff")


@require_safe
@never_cache
def join(request: HttpRequest) -> HttpResponse:
    typed = request.GET.get("code", "")
    code = "".join(filter(str.isalnum, typed)).upper()
    trouble, status = "", 200
    if code and _tries.spend(request.META.get("REMOTE_ADDR")):
        trouble, status = "too_many", 429
    elif code:
        doors = Recruitment.objects.filter(lab_code=code, study__current__isnull=False)
        if slug := doors.values_list("study__slug", flat=True).first():
            return redirect(f"{reverse('consent', args=[slug])}?lab={code}")
        trouble, status = "unknown", 404
    context = {"typed": typed, "trouble": trouble}
    return render(request, "recruitment/join.html", context, status=status)

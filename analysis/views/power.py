"""A study's sample size and power curve."""

from typing import Any

from django import forms
from django.contrib.auth.decorators import login_required
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.urls import reverse
from django.utils.http import urlencode
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_safe

from analysis.report.downloads import download
from analysis.report.planning import plan_sample
from analysis.views.choosing import attachment, study_at
from experiments.errors import InputError

_USUAL = {"effect": "0.5", "power": "0.8", "alpha": "0.05"}


def _figure(label: str, help_text: str) -> forms.FloatField:
    widget = forms.NumberInput({"class": "field"})
    return forms.FloatField(label=label, help_text=help_text, widget=widget)


class _PowerForm(forms.Form):
    effect = _figure("Effect size", "In standard deviations: d_z within subjects, d between.")
    power = _figure("Power", "The chance of finding such an effect.")
    alpha = _figure("Alpha", "For the whole family of primary tests.")


def _context(request: HttpRequest, slug: str) -> dict[str, Any]:
    study = study_at(slug)
    assert study.current is not None
    asked = {name: request.GET.get(name, usual) for name, usual in _USUAL.items()}
    form, design = _PowerForm(asked), study.current.design
    context = {"study": study, "design": design, "form": form, "query": f"?{urlencode(asked)}"}
    if not form.is_valid():
        return context
    try:
        report, parts = plan_sample(design, **form.cleaned_data)
    except InputError as error:
        form.add_error(None, str(error))
        return context
    return context | {"report": report, "parts": parts, "downloads": reverse("power", args=[slug])}


@require_safe
@never_cache
@login_required
def power(request: HttpRequest, slug: str) -> HttpResponse:
    return render(request, "analysis/power.html", _context(request, slug))


@require_safe
@never_cache
@login_required
def power_curve(request: HttpRequest, slug: str, name: str, extension: str) -> HttpResponse:
    report = _context(request, slug).get("report")
    return attachment(report and download(report, name, extension))

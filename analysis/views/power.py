"""A study's sample size and power curve."""

from typing import Any

from django import forms
from django.http import HttpRequest, HttpResponse, JsonResponse
from django.shortcuts import render
from django.urls import reverse
from django.utils.http import urlencode

from analysis.report.downloads import download
from analysis.report.planning import plan_sample
from analysis.views.choosing import attachment
from experiments.access import Role, study_view
from experiments.drafting.checking import DraftFolder
from experiments.drafting.drafts import draft_of
from experiments.errors import InputError
from experiments.models import Study

_USUAL = {"effect": "0.5", "power": "0.8", "alpha": "0.05"}


def _figure(label: str, help_text: str) -> forms.FloatField:
    widget = forms.NumberInput({"class": "field"})
    return forms.FloatField(label=label, help_text=help_text, widget=widget)


class _PowerForm(forms.Form):
    effect = _figure("Effect size", "In standard deviations: d_z within subjects, d between.")
    power = _figure("Power", "The chance of finding such an effect.")
    alpha = _figure("Alpha", "For the whole family of primary tests.")


def _context(request: HttpRequest, study: Study) -> dict[str, Any]:
    """Of the current version; with `draft`, or before there is a version, of the draft."""
    asked = {name: request.GET.get(name, usual) for name, usual in _USUAL.items()}
    form, design = _PowerForm(asked), study.current.design if study.current else None
    if drafted := "draft" in request.GET or design is None:
        checked = DraftFolder.of(draft_of(study)).check().design
        design, asked = checked.study if checked else None, asked | {"draft": "1"}
    context = {"design": design, "form": form, "query": f"?{urlencode(asked)}", "drafted": drafted}
    if form.is_valid() and design is None:
        form.add_error(None, "The draft has errors. Mend them on the Design page.")
    if design is None or not form.is_valid():
        return context
    try:
        report, parts = plan_sample(design, **form.cleaned_data)
    except InputError as error:
        form.add_error(None, str(error))
        return context
    downloads = reverse("power", args=[study.slug])
    return context | {"report": report, "parts": parts, "downloads": downloads}


@study_view(Role.ANALYST, tab="results")
def power(request: HttpRequest, study: Study) -> HttpResponse:
    """The design page asks for JSON, and draws the curves itself."""
    context = _context(request, study)
    if request.get_preferred_type(["text/html", "application/json"]) != "application/json":
        return render(request, "analysis/power.html", context)
    curves = [
        {
            "factor": part.factor,
            "needed": part.size.n_balanced,
            "target": part.size.target,
            "planned": part.planned,
            "points": part.size.curve,
        }
        for part in context.get("parts", ())
    ]
    errors = [error for field in context["form"].errors.values() for error in field]
    return JsonResponse({"curves": curves, "errors": errors})


@study_view(Role.ANALYST)
def power_curve(request: HttpRequest, study: Study, name: str, extension: str) -> HttpResponse:
    report = _context(request, study).get("report")
    return attachment(report and download(report, name, extension))

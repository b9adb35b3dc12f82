"""The page on which a researcher looks over what participants will be shown."""

from typing import NamedTuple

from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import render

from experiments.access import Role, study_view
from experiments.apparatus.preview import Preview
from experiments.dashboard.plots import Drawing, draw
from experiments.models import Study, Version
from experiments.versions import apparatuses_of


class _Entry(NamedTuple):
    task: str
    corpus: str | None
    preview: Preview
    conditions: list[str]
    drawings: list[Drawing]


@study_view(Role.ANALYST, published=True)
def material(request: HttpRequest, study: Study) -> HttpResponse:
    version = chosen_version(study, request.GET.get("version"))
    numbers = list(study.versions.order_by("number").values_list("number", flat=True))
    context = {"version": version, "numbers": numbers, "entries": entries_of(version)}
    return render(request, "dashboard/material.html", context)


def chosen_version(study: Study, asked: str | None) -> Version:
    if asked is None and study.current:
        return study.current
    if str(asked) not in map(str, study.versions.values_list("number", flat=True)):
        raise Http404("There is no such version.")
    return study.versions.get(number=str(asked))


def entries_of(version: Version) -> list[_Entry]:
    entries: list[_Entry] = []
    for task, levels, apparatus in apparatuses_of(version):
        if (preview := apparatus.preview()) is None:
            continue
        shown = task, apparatus.settings.corpus_name(), preview
        entry = next((entry for entry in entries if entry[:3] == shown), None)
        if entry is None:
            entries.append(entry := _Entry(*shown, [], [draw(plot) for plot in preview.plots]))
        if levels:
            entry.conditions.append(", ".join(levels.values()))
    return entries

"""The report as one HTML file that asks for nothing else. It is slow: for jobs and commands."""

import json
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path

from django.template.loader import render_to_string
from django.utils import timezone

from analysis.findings import TableFindings
from analysis.report import embedding
from analysis.report.context import study_context, table_context
from analysis.report.drawings import DRAWINGS
from analysis.sample import Sample
from experiments.entry_points import UnavailableError
from experiments.errors import InputError
from experiments.versions import picture_of

GALLERY_PEOPLE = 48
_STYLES = ("site.css", "dashboard.css", "analysis/results.css")


def study_report(sample: Sample, progress: Callable[[float], None] = lambda share: None) -> str:
    """The gallery has the first people in the analysis, so the file does not grow with a study."""
    context = study_context(sample, shown=sample.finishers[:GALLERY_PEOPLE])
    trials = [picture.trial for person in context["gallery"] for picture in person.pictures]
    drawn, drawings = {}, {}
    for done, trial in enumerate(trials):
        # A trial whose product failed may be one whose log or material cannot be read.
        if sample.has_product(trial):
            with suppress(UnavailableError):
                drawn[trial.pk] = picture_of(trial, kept=True)
            product = sample.product_of(trial)
            if drawing := DRAWINGS.get(type(product)):
                svg = drawing.svg(product, simulated=trial.participant.simulated)
                drawings[trial.pk] = embedding.data_url("image/svg+xml", svg.encode())
        progress(0.5 * done / len(trials))
    context |= {
        "embedded_data": {"trials": drawn, "pictures": embedding.pictures_in(json.dumps(drawn))},
        "embedded_drawings": drawings,
    }
    apparatuses = sorted({picture["apparatus"] for picture in drawn.values()})
    return _render("analysis/study_file.html", context, apparatuses)


def table_report(table: TableFindings) -> str:
    return _render("analysis/table_file.html", table_context(table), [])


def write_report(path: Path, html: str) -> None:
    """Only to an HTML file, so that a slip cannot overwrite someone's data."""
    if path.suffix.lower() not in (".html", ".htm"):
        raise InputError(f"{path}: the report needs a file of its own, named like report.html.")
    try:
        path.write_text(html, encoding="utf-8")
    except OSError as error:
        raise InputError(
            f"{path}: the report cannot be written ({error.strerror}). Name a file in a folder "
            "that exists and that you may write to."
        ) from error


def _render(template: str, context: dict[str, object], apparatuses: list[str]) -> str:
    styles = [*_STYLES, *(f"apparatus/{name}/style.css" for name in apparatuses)]
    scripts = ["analysis/report.js", *(f"apparatus/{name}/main.js" for name in apparatuses)]
    own = {
        "embedded": True,
        "styles": "\n".join(map(embedding.stylesheet, styles)),
        "import_map": json.dumps({"imports": embedding.modules(scripts)}),
        "made_at": timezone.now(),
    }
    return render_to_string(template, context | own)

"""The API of results, reports and power."""

from typing import Any, Literal

from django.http import HttpRequest, HttpResponse
from ninja import Query, Router, Schema
from pydantic import Field

from analysis.findings import Findings
from analysis.report.document import report_of_study
from analysis.report.downloads import download
from analysis.report.planning import plan_sample
from analysis.sample import read_sample
from analysis.updating import ask_for_update, backlog_of
from analysis.views import files
from analysis.views.choosing import attachment, choose
from experiments.access import Role, study_for
from experiments.access.roles import published_study
from experiments.models import Cohort, Study

router = Router()


def answers_with(media_type: str) -> dict[str, Any]:
    """For `openapi_extra`, where the answer is a file."""
    return {"responses": {200: {"description": "OK", "content": {media_type: {}}}}}


class Whose(Schema):
    """It checks and documents the query, which `choose` then reads as it does for the page."""

    cohort: Literal["real", "simulated"] | None = Field(
        None, description="By default real, unless only simulated people have taken part."
    )
    version: int | None = Field(
        None, description="By default the newest that anyone has joined. 0 is the rehearsal."
    )


class StudyResults(Schema):
    version: int
    cohort: str
    up_to_date: bool = Field(description="If false, `findings` lack the newest data. Ask again.")
    pending_jobs: int
    failed_jobs: list[str]
    left_out: dict[str, str] = Field(description="Why each participant who is in no test is not.")
    files: list[str] = Field(description="The names of the figures and tables.")
    findings: Findings | None


class ReportState(Schema):
    id: int
    state: str = Field(description="`queued`, `running`, `ready`, `failed` or `deleted`.")
    progress: float
    version: int
    cohort: str


class PlannedSize(Schema):
    factor: str
    n: int = Field(description="Participants in all.")
    power: float
    n_balanced: int = Field(description="Rounded up to whole sets of sequences.")
    power_balanced: float
    curve: list[tuple[int, float]] = Field(description="Pairs of participants and power.")


def _study(request: HttpRequest, slug: str) -> Study:
    """One that has only been rehearsed has results too."""
    study = study_for(request.user, slug, Role.ANALYST)
    if study.current or study.participants.filter(cohort=Cohort.SIMULATED).exists():
        return study
    return published_study(request.user, slug, Role.ANALYST)


@router.get("/studies/{slug}/results", response=StudyResults)
def read_the_results(request: HttpRequest, slug: str, whose: Query[Whose]) -> object:
    """The stored findings, as on the results page. Needs: analyst."""
    choice = choose(request, _study(request, slug))
    sample = read_sample(choice.version, choice.cohort)
    backlog, report = backlog_of(sample), report_of_study(sample)
    return {
        "version": choice.version.number,
        "cohort": choice.cohort,
        "up_to_date": not backlog.stale,
        "pending_jobs": backlog.pending,
        "failed_jobs": backlog.errors,
        "left_out": sample.left_out,
        "files": [*report.figures, *report.tables],
        "findings": sample.findings if sample.presentable else None,
    }


@router.post("/studies/{slug}/results", response=StudyResults)
def update_the_results(request: HttpRequest, slug: str, whose: Query[Whose]) -> object:
    """Asks again for jobs that failed. Otherwise results follow by themselves. Needs: analyst."""
    choice = choose(request, _study(request, slug))
    ask_for_update(read_sample(choice.version, choice.cohort))
    return read_the_results(request, slug, whose)


@router.get("/studies/{slug}/results/{name}.{extension}", openapi_extra=answers_with("*/*"))
def download_a_figure_or_table(
    request: HttpRequest, slug: str, name: str, extension: str, whose: Query[Whose]
) -> HttpResponse:
    """One of the results' `files`: a figure as `svg` or `pdf`, a table as `tex`. Needs: analyst."""
    choice = choose(request, _study(request, slug))
    report = report_of_study(read_sample(choice.version, choice.cohort))
    return attachment(download(report, name, extension))


@router.post("/studies/{slug}/reports", response=ReportState)
def ask_for_a_report(request: HttpRequest, slug: str, whose: Query[Whose]) -> object:
    """A job brings the results up to date and writes the report. Needs: analyst."""
    return follow_a_report(request, slug, files.start_report(request, _study(request, slug)))


@router.get("/studies/{slug}/reports/{report_id}", response=ReportState)
def follow_a_report(request: HttpRequest, slug: str, report_id: int) -> object:
    """Needs: analyst."""
    order = files.find_order(_study(request, slug), report_id)
    state = "ready" if order.path else "deleted" if order.job.state == "done" else order.job.state
    about = {"version": order.version.number, "cohort": order.cohort}
    return {"id": report_id, "state": state, "progress": order.job.progress} | about


@router.get("/studies/{slug}/reports/{report_id}/file", openapi_extra=answers_with("text/html"))
def download_a_report(request: HttpRequest, slug: str, report_id: int) -> HttpResponse:
    """One file that needs no network. Needs: analyst."""
    return files.report_file(request, _study(request, slug), report_id)


@router.get("/studies/{slug}/power", response=list[PlannedSize])
def plan_the_sample_size(
    request: HttpRequest, slug: str, effect: float = 0.5, power: float = 0.8, alpha: float = 0.05
) -> object:
    """For each factor that is compared. `effect` is d_z within, and d between. Needs: analyst."""
    version = published_study(request.user, slug, Role.ANALYST).current
    assert version is not None
    _, parts = plan_sample(version.design, effect, alpha, power)
    return [{"factor": part.factor, **part.size.model_dump()} for part in parts]

"""The API of recruitment and payments."""

from typing import Annotated

from django.db import transaction
from django.http import HttpRequest
from ninja import Router, Schema
from pydantic import Field

from experiments.access import Role, audit, study_for
from experiments.links import public_link
from experiments.models import Study
from experiments.recruitment import doors, payments, personal

router = Router()

Text = Annotated[str, Field(max_length=1000)]


class WaysIn(Schema):
    open_link: bool
    open_url: str
    prolific_url: str
    sona_url: str
    lab_code: str | None
    lab_url: str | None
    sona_credit: bool = Field(description="Whether a completion URL is stored. It is never sent.")


class WaysInChange(Schema):
    open_link: bool | None = None
    lab_code: bool | None = Field(None, description="`true` makes a new code.")
    sona_completion_url: Text | None = Field(None, description='Server-side. `""` removes it.')


class LinksWanted(Schema):
    names: list[Text] = []
    unnamed: Annotated[int, Field(ge=0)] = 0


class Reissue(Schema):
    who: Text = Field(description="A label such as P007, a recruiter id, or a link's name.")
    replace: bool = Field(False, description="Whether the old link stops working.")


class ReturnLink(Schema):
    link: str


class Payees(Schema):
    references: list[Text]


class PaidMark(Payees):
    paid: bool = True


class Affected(Schema):
    count: int


def _study(request: HttpRequest, slug: str) -> Study:
    return study_for(request.user, slug, Role.RESEARCHER)


@router.get("/studies/{slug}/recruitment", response=WaysIn)
def read_recruitment(request: HttpRequest, slug: str) -> object:
    """Needs: researcher."""
    study = _study(request, slug)
    ways = doors.doors_of(study)
    links = doors.links_of(request, study, ways)
    return {
        "open_link": ways.open_link,
        "open_url": links.open,
        "prolific_url": links.prolific,
        "sona_url": links.sona,
        "lab_code": ways.lab_code or None,
        "lab_url": links.lab,
        "sona_credit": bool(ways.sona_token),
    }


@router.patch("/studies/{slug}/recruitment", response=WaysIn)
def change_recruitment(request: HttpRequest, slug: str, body: WaysInChange) -> object:
    """What is left out stays as it is. Needs: researcher."""
    study = _study(request, slug)
    with transaction.atomic():
        if body.open_link is not None:
            doors.set_open_link(request.user, study, on=body.open_link)
        if body.lab_code is not None:
            doors.set_lab_code(request.user, study, on=body.lab_code)
        if body.sona_completion_url is not None:
            doors.set_sona(request.user, study, body.sona_completion_url or None)
    return read_recruitment(request, slug)


@router.get("/studies/{slug}/recruitment/links", response=list[personal.IssuedLink])
def list_personal_links(request: HttpRequest, slug: str) -> object:
    """Needs: researcher."""
    study = _study(request, slug)
    audit.record(request.user, study, "downloaded the personal links")
    return personal.issued_links(request, study)


@router.post("/studies/{slug}/recruitment/links", response=list[personal.IssuedLink])
def make_personal_links(request: HttpRequest, slug: str, body: LinksWanted) -> object:
    """Answers with the new ones. Needs: researcher."""
    study = _study(request, slug)
    with transaction.atomic():
        made = personal.make_links(request.user, study, body.names, body.unnamed)
        return personal.issued_links(request, study)[-made:]


@router.delete("/studies/{slug}/recruitment/links", response=Affected)
def revoke_unused_links(request: HttpRequest, slug: str, who: str = "") -> object:
    """All of them, or the one whose name or recruiter id is `who`. Needs: researcher."""
    return {"count": personal.revoke_unused(request.user, _study(request, slug), who)}


@router.post("/studies/{slug}/recruitment/reissue", response=ReturnLink)
def reissue_link(request: HttpRequest, slug: str, body: Reissue) -> object:
    """The link by which a participant goes on. Needs: researcher."""
    path = personal.reissue(request.user, _study(request, slug), body.who, replace=body.replace)
    return {"link": public_link(request, path)}


@router.get("/studies/{slug}/payments", response=list[payments.Payee])
def list_payees(request: HttpRequest, slug: str) -> object:
    """Every real participant who has not withdrawn. Needs: researcher."""
    study = _study(request, slug)
    audit.record(request.user, study, "downloaded the list for paying")
    return payments.payees(study)


@router.post("/studies/{slug}/payments", response=Affected)
def mark_as_paid(request: HttpRequest, slug: str, body: PaidMark) -> object:
    """Counts those who changed. Needs: researcher."""
    study = _study(request, slug)
    return {"count": payments.mark_paid(request.user, study, body.references, paid=body.paid)}


@router.post("/studies/{slug}/payments/credit", response=Affected)
def ask_for_credit(request: HttpRequest, slug: str, body: Payees) -> object:
    """For those of them who came from SONA and have none, finished or not. Needs: researcher."""
    return {"count": payments.give_credit(request.user, _study(request, slug), body.references)}

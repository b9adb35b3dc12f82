"""Opening and shutting the ways into a study, and the links that lead to them."""

from typing import NamedTuple

from django.db import transaction
from django.http import HttpRequest
from django.urls import reverse
from django.utils.crypto import get_random_string

from experiments.access import audit
from experiments.access.roles import Caller
from experiments.links import public_link
from experiments.models import Recruit, Recruitment, Study
from experiments.recruitment import credit
from experiments.recruitment.sona import read_url

# None that is taken for another across a room.
LAB_CHARACTERS = "34679ACDEFGHJKMNPQRTUVWXY"
LAB_LENGTH = 6
# Each service fills in its own marks.
_PROLIFIC = "PROLIFIC_PID={{%PROLIFIC_PID%}}&STUDY_ID={{%STUDY_ID%}}&SESSION_ID={{%SESSION_ID%}}"
_SONA = "survey_code=%SURVEY_CODE%"


class Links(NamedTuple):
    open: str
    prolific: str
    sona: str
    join: str
    lab: str | None


def participant_link(request: HttpRequest, study: Study) -> str:
    return public_link(request, reverse("consent", args=[study.slug]))


def open_link(request: HttpRequest, study: Study) -> str | None:
    """None if the study is by invitation."""
    shut = Recruitment.objects.filter(study=study, open_link=False).exists()
    return None if shut else participant_link(request, study)


def doors_of(study: Study) -> Recruitment:
    defaults = {"entry_key": get_random_string(16)}
    return Recruitment.objects.get_or_create(study=study, defaults=defaults)[0]


def links_of(request: HttpRequest, study: Study, doors: Recruitment) -> Links:
    start = participant_link(request, study)
    keyed, join = f"{start}?entry={doors.entry_key}", public_link(request, reverse("join"))
    lab = f"{join}?code={doors.lab_code}" if doors.lab_code else None
    return Links(start, f"{keyed}&{_PROLIFIC}", f"{keyed}&{_SONA}", join, lab)


def _change(study: Study, **values: object) -> None:
    Recruitment.objects.filter(pk=doors_of(study).pk).update(**values)


def set_open_link(by: Caller, study: Study, *, on: bool) -> None:
    _change(study, open_link=on)
    audit.record(by, study, f"turned the open link {'on' if on else 'off'}")


def set_lab_code(by: Caller, study: Study, *, on: bool) -> None:
    """Turning it on makes a new code each time, and the old one stops working."""
    code = ""
    while on and (not code or Recruitment.objects.filter(lab_code=code).exists()):
        code = get_random_string(LAB_LENGTH, LAB_CHARACTERS)
    _change(study, lab_code=code)
    audit.record(by, study, "made a lab code" if on else "turned the lab code off")


@transaction.atomic
def set_sona(by: Caller, study: Study, pasted: str | None) -> None:
    """With a new URL, credit that has failed or is waiting is asked for again."""
    if pasted is None:
        _change(study, sona_address="", sona_experiment="", sona_token="")
        audit.record(by, study, "removed SONA's completion URL")
        return
    url = read_url(pasted)
    _change(study, sona_address=url.address, sona_experiment=url.experiment, sona_token=url.token)
    audit.record(by, study, "set SONA's completion URL", f"{url.address}, study {url.experiment}")
    credit.ask(Recruit.objects.filter(participant__study=study).exclude(credit=""))

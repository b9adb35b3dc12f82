"""Which link a person came by, and whether it lets them in."""

import hashlib
import re
from typing import NamedTuple
from urllib.parse import parse_qsl

from django.utils.crypto import constant_time_compare

from experiments.models import Channel, Participant, PersonalLink, Recruit, Recruitment, Study
from experiments.participation.refusal import RefusedError

_SERVICE_ID = re.compile(r"[A-Za-z0-9_-]{1,64}")


class Arrival(NamedTuple):
    """`key` is whatever secret the link held."""

    channel: Channel
    recruiter_id: str
    key: str = ""
    submission: str = ""


def link_id(key: str) -> str:
    """The recruiter id of a personal link. It does not give the link away."""
    return f"link-{hashlib.sha256(key.encode()).hexdigest()[:12]}"


def read_arrival(query: str, recruiter_id: str = "") -> Arrival:
    """`query` is that of the consent page's address."""
    pairs = parse_qsl(query.removeprefix("?"), keep_blank_values=True)
    given = {name.lower(): value.strip() for name, value in pairs}
    entry = given.get("entry", "")
    if "personal" in given:
        return Arrival(Channel.PERSONAL, link_id(given["personal"]), given["personal"])
    if "prolific_pid" in given:
        submission = given.get("session_id", "")
        kept = submission if _SERVICE_ID.fullmatch(submission) else ""
        return Arrival(Channel.PROLIFIC, given["prolific_pid"], entry, kept)
    if "survey_code" in given:
        return Arrival(Channel.SONA, given["survey_code"], entry)
    if "lab" in given:
        return Arrival(Channel.LAB, recruiter_id, given["lab"])
    return Arrival(Channel.OPEN, recruiter_id)


def check_arrival(study: Study, arrival: Arrival) -> None:
    if arrival.channel == Channel.PERSONAL:
        links = study.personal_links.filter(recruiter_id=arrival.recruiter_id)
        if not any(constant_time_compare(link.key, arrival.key) for link in links):
            raise _dead_link()
        return
    doors = Recruitment.objects.filter(study=study).first() or Recruitment()
    expected = doors.lab_code if arrival.channel == Channel.LAB else doors.entry_key
    keyed = bool(expected) and constant_time_compare(expected, arrival.key)
    if arrival.channel == Channel.LAB and not keyed:
        raise _dead_link()
    if not (keyed or doors.open_link):
        message = "This study is by invitation. Please use the link that you were given."
        raise RefusedError("invitation_only", message, 403)
    from_service = arrival.channel in (Channel.PROLIFIC, Channel.SONA)
    if from_service and not _SERVICE_ID.fullmatch(arrival.recruiter_id):
        message = "This link lacks your id. Open the study from the site where you signed up."
        raise RefusedError("missing_id", message, 422)


def _dead_link() -> RefusedError:
    message = "This link no longer works, or part of it is missing. Please ask the researcher."
    return RefusedError("dead_link", message, 403)


def barrier(study: Study, arrival: Arrival) -> str:
    """The code of the refusal that awaits, so that nobody reads a consent form for nothing."""
    try:
        check_arrival(study, arrival)
    except RefusedError as refusal:
        return refusal.code
    return ""


def note_arrival(participant: Participant, arrival: Arrival) -> None:
    if arrival.channel != Channel.OPEN:
        Recruit.objects.create(
            participant=participant, channel=arrival.channel, submission=arrival.submission
        )
    if arrival.channel == Channel.PERSONAL:
        PersonalLink.objects.filter(key=arrival.key).update(participant=participant)


def follow_withdrawal(participant: Participant, **signal: object) -> None:
    Recruit.objects.filter(participant=participant).delete()
    PersonalLink.objects.filter(participant=participant).delete()

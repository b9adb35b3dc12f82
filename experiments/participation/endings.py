"""The three ways in which a study ends for someone, each with a code of its own."""

import hashlib
import secrets

from experiments.apparatus.base import Record
from experiments.design.schema import StudyFile
from experiments.models import Participant
from experiments.recruitment.returning import channel_of, return_link
from experiments.signals import participant_changed

# No 0, O, 1, I or L, since people copy codes by hand.
_CODE_CHARACTERS = "23456789ABCDEFGHJKMNPQRSTUVWXYZ"
_CODE_LENGTH = 7


def new_code(letter: str) -> str:
    """A letter comes first: it tells the endings apart, and keeps a code text in a spreadsheet."""
    return letter + "".join(secrets.choice(_CODE_CHARACTERS) for _ in range(_CODE_LENGTH))


def no_consent_code(design: StudyFile) -> str:
    """The same for everyone, since nothing is recorded of those who decline.

    A recruiter has it on file, so it must outlast a restore, which changes the site's secret key.
    """
    digest = hashlib.sha256(f"no consent {design.slug}".encode()).digest()
    made = "".join(_CODE_CHARACTERS[byte % len(_CODE_CHARACTERS)] for byte in digest)
    return design.no_consent_code or f"N{made[:_CODE_LENGTH]}"


def screen_out(participant: Participant, reason: str) -> None:
    """End the study for a locked participant. Their data stays, and their slot is free again."""
    participant.status, participant.holds_slot = Participant.Status.SCREENED_OUT, False
    participant.completion_code = participant.version.design.screen_out_code or new_code("S")
    participant.flags["screened_out"] = reason
    participant.opens_at = participant.slot_expires_at = None
    participant.save()
    participant_changed.send(Participant, participant=participant)


def ending(participant: Participant) -> Record:
    """What the last page shows to someone who finished or was screened out."""
    code = participant.completion_code
    back = return_link(participant.study, channel_of(participant), code)
    return {"code": code} | ({"return": back} if back else {})

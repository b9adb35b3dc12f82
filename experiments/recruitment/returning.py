"""The link that takes someone back to the service that sent them."""

from urllib.parse import urlencode, urljoin

from django.conf import settings

from experiments.models import Channel, Participant, Recruit, Recruitment, Study


def channel_of(participant: Participant) -> str:
    if not participant.recruiter_id:
        return Channel.OPEN
    channels = Recruit.objects.filter(participant=participant).values_list("channel", flat=True)
    return channels.first() or Channel.OPEN


def return_link(study: Study, channel: str, code: str) -> dict[str, str] | None:
    if channel == Channel.PROLIFIC:
        site = settings.PROLIFIC_URL.rstrip("/")
        return {"name": "Prolific", "url": f"{site}/submissions/complete?{urlencode({'cc': code})}"}
    if channel == Channel.SONA and (doors := Recruitment.objects.filter(study=study).first()):
        # Only its front page: the server asks for the credit, so no browser holds the token.
        return (
            {"name": "SONA", "url": urljoin(doors.sona_address, "/")} if doors.sona_token else None
        )
    return None

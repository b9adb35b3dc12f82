"""A study with a finished participant and one account in each role, and another team's study."""

from dataclasses import dataclass

from django.contrib.auth.models import User
from django.test import Client

from experiments.access import Role, grant
from experiments.access.tokens import issue_token
from experiments.models import Participant, Study, Trial, Version
from tests.analysis.support import PEOPLE, load, take_part
from tests.dashboard.permissions import Who

RECRUITER_ID = "recruiter-5f2a"
SONA_TOKEN = "5ec2e7c2ed1770ce"


@dataclass
class World:
    study: Study
    other: Study
    version: Version
    participant: Participant
    trial: Trial
    users: dict[Who, User]

    def names(self):
        return {
            "slug": self.study.slug,
            "version": self.version.number,
            "token": self.participant.token,
            "participant": self.participant.pk,
            "number": self.participant.number,
            "label": self.participant.label,
            "trial": self.trial.pk,
            "corpus": self.version.corpora["pages"],
        }


def make_team(study, other=None):
    users = {
        who: User.objects.create_user(who.name.lower(), is_superuser=who == Who.SUPERUSER)
        for who in Who
        if who >= Who.OUTSIDER
    }
    for role in Role:
        grant(study, users[Who[role.name]], role)
    if other:
        grant(other, users[Who.OUTSIDER], Role.OWNER)
    return users


def make_world():
    study, other = load(), load(slug="other")
    participant = take_part(study, PEOPLE[0])
    participant.recruiter_id = RECRUITER_ID
    participant.save()
    trial = participant.trials.filter(practice=False).first()
    return World(study, other, study.current, participant, trial, make_team(study, other))


def logged_in(user, **options):
    client = Client(**options)
    client.force_login(user)
    return client


class Script:
    """A caller of the API with a token. Its paths follow /api/v1."""

    def __init__(self, user):
        self.key = issue_token(user, "tests")[1]
        headers = {"Authorization": f"Bearer {self.key}"}
        self.client = Client(headers=headers, enforce_csrf_checks=True)

    def get(self, path):
        return self.client.get(f"/api/v1{path}")

    def send(self, method, path, **body):
        send = getattr(self.client, method)
        return send(f"/api/v1{path}", body, content_type="application/json")

"""Members of a study's team, and a participant whose events go through the real writer."""

import json
from datetime import timedelta

from django.contrib.auth.models import User
from django.db.models import F
from django.test import Client

from experiments.access import grant
from experiments.eventlog import streams
from experiments.eventlog.messages import read_events, read_message
from experiments.eventlog.storing import Batch, store
from experiments.models import Trial
from experiments.participation.progress import advance, locked
from experiments.participation.trials import LastEvent


def member(study, role):
    user = User.objects.create_user(f"{role.label.lower()}-of-{study.slug}")
    grant(study, user, role)
    client = Client(headers={"Host": "localhost"})
    client.force_login(user)
    return client


def post(client, path, **body):
    return client.post(f"/api/v1/studies/small/{path}", body, content_type="application/json")


def get(client, path):
    response = client.get(f"/api/v1/studies/small/{path}")
    assert response.status_code == 200, response.content
    return response.json()


def pass_time(trial, seconds):
    """Move a trial into the past, which is the same to it as the clock going on."""
    back = timedelta(seconds=seconds)
    moved = {name: F(name) - back for name in ("started_at", "deadline", "closed_at")}
    Trial.objects.filter(pk=trial.pk).update(**moved)
    trial.events.update(received_at=F("received_at") - back)
    trial.streams.update(opened_at=F("opened_at") - back)
    trial.refresh_from_db()


class Page:
    """One page load of a trial."""

    def __init__(self, trial):
        self.trial, self.seq = trial, 0
        self.stream = streams.begin_stream(trial.participant_id, trial.pk)
        trial.refresh_from_db()

    def log(self, type, t, data=None, patch=None):
        self.send([{"t": t, "type": type, "data": data, "patch": patch}])

    def send(self, events):
        numbered = [event | {"seq": seq} for seq, event in enumerate(events, self.seq + 1)]
        entries = read_events(read_message(json.dumps({"events": numbered})))
        [receipt] = store([Batch(self.stream.id, self.stream.grace, entries)])
        self.seq = receipt.seq
        self.trial.refresh_from_db()

    def complete(self):
        with locked(self.trial.participant_id) as participant:
            advance(participant, self.trial.step, last=LastEvent(self.stream.number, self.seq))
        self.trial.refresh_from_db()

import json

import pytest
from django.utils import timezone

from experiments.eventlog.reading import away_seconds
from experiments.models import Event, Trial
from tests.analysis import support


def test_a_crash_counts_as_hidden_and_an_outage_from_when_it_fell_silent(db):
    support.populate()
    trial = Trial.objects.earliest("pk")
    trial.events.all().delete()
    trial.finish_t = 100_000
    log = [
        (1, 0, "visibility", {"hidden": False}),
        (1, 10, "pointer", {}),
        (2, 50, "visibility", {"hidden": False}),
        (2, 72, "connection", {"online": False, "silent": 12_000}),
        (2, 90, "connection", {"online": True}),
        (2, 100, "finish", {}),
    ]
    common = {"trial": trial, "folded": True, "altered": False, "received_at": timezone.now()}
    Event.objects.bulk_create(
        Event(stream=stream, seq=seq, t=1000 * t, type=kind, data=json.dumps(data), **common)
        for seq, (stream, t, kind, data) in enumerate(log, 1)
    )
    assert away_seconds(trial) == pytest.approx((40, 30))

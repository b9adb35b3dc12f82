from typing import Any

from django.urls import path

from analysis.monitor import views
from analysis.monitor.dossier import DossierFeed
from analysis.monitor.overview import MonitorFeed
from experiments.dashboard.watching import feed_socket
from experiments.replay.standing import TrialFeed
from experiments.replay.views import replay

_PARTICIPANT, _TRIAL = "participants/<int:participant_id>", "trials/<int:trial_id>"

urlpatterns = [
    path("monitor/", views.monitor, name="monitor"),
    path(f"{_PARTICIPANT}/", views.participant, name="participant"),
    path(f"{_TRIAL}/replay/", replay, name="replay"),
]

sockets: list[Any] = [
    path(f"ws/v1/studies/<slug:slug>/{place}", feed_socket(feed))
    for place, feed in (("monitor", MonitorFeed), (_PARTICIPANT, DossierFeed), (_TRIAL, TrialFeed))
]

"""What a replay needs besides events, and the feed that keeps a live one up to date."""

import time
from dataclasses import dataclass

from django.http import Http404, QueryDict

from experiments.apparatus.base import Record
from experiments.eventlog.reading import Stretch, away_stretches
from experiments.models import Study, Trial
from experiments.participation.trials import elapsed, limit
from experiments.replay.pieces import piece_after

# Absences are found by reading the whole log, so a live view's are brought up to date less often.
STANDING_SECONDS = 2


@dataclass(frozen=True)
class Standing:
    """Times are milliseconds since the trial began. In a closed trial `now` is its finish."""

    now: float
    closed: bool
    timed_out: bool
    phases: list[Record]
    hidden: list[Stretch]
    offline: list[Stretch]
    flags: dict[str, str]


def trial_in(study: Study, trial_id: int) -> Trial:
    if trial := Trial.objects.filter(participant__study=study, pk=trial_id).first():
        return trial
    raise Http404("This study has no such trial. Its participant may have withdrawn.")


def standing_of(trial: Trial) -> Standing:
    now = trial.finish_t
    if now is None:
        now = min(elapsed(trial), limit(trial)) if trial.started_at else 0
    closed, (hidden, offline) = trial.closed_at is not None, away_stretches(trial)
    return Standing(now, closed, trial.timed_out, trial.phases, hidden, offline, trial.flags)


class TrialFeed:
    pause = 0.25

    def __init__(self, query: QueryDict, trial_id: int) -> None:
        self._trial_id, self._after = trial_id, query.get("after", "")
        self._clock: object = None
        self._standing_due = 0.0

    def look(self, study: Study, is_researcher: bool) -> Record:
        # The trial first, so that one seen closed has all of its events in what follows.
        trial = trial_in(study, self._trial_id)
        news = piece_after(trial, self._after)
        self._after, clock = news["after"], (trial.deadline, trial.revision)
        if not news["left"] and (clock != self._clock or time.monotonic() > self._standing_due):
            self._clock, self._standing_due = clock, time.monotonic() + STANDING_SECONDS
            news["standing"] = standing_of(trial)
        # Late events may still come to a closed trial.
        self.pause = STANDING_SECONDS if trial.closed_at and not news["left"] else TrialFeed.pause
        return news

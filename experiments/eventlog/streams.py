"""Opening a trial's log for writing."""

from dataclasses import dataclass
from datetime import timedelta

from django.db.models import Max
from django.utils import timezone

from experiments.apparatus.base import Record
from experiments.eventlog.messages import MessageError
from experiments.eventlog.reading import state_of
from experiments.models import Stream, Trial
from experiments.participation import progress, trials
from experiments.participation.slots import keep_slot
from experiments.pools.drawing import draw
from experiments.versions import apparatus_of


@dataclass(frozen=True)
class OpenStream:
    """What a connection remembers. `trial` is as it was then: use only what never changes."""

    id: int
    number: int
    trial: Trial
    grace: timedelta


def begin_stream(participant_id: int, trial_id: int, page: str = "") -> OpenStream:
    """Number a new stream. It takes over a running trial, and the first starts the clock."""
    found = _find(participant_id, trial_id)
    if draw(found):
        raise MessageError("unknown_trial", f"Trial {trial_id} waits for its pool.")
    phases = apparatus_of(found).phases()
    with progress.locked(participant_id) as participant:
        progress.catch_up(participant)
        trial = participant.trials.select_for_update(no_key=True).get(pk=trial_id)
        if page and (known := trial.streams.filter(page=page).first()):
            return _opened(known, found)
        if trial.started_at is None:
            trials.start(trial, phases)
            keep_slot(participant, trial.deadline or timezone.now())
            participant.save()
        number: int = (trial.streams.aggregate(last=Max("number"))["last"] or 0) + 1
        stream = trial.streams.create(number=number, page=page, opened_at=timezone.now())
        # The tab that was open when the trial closed may still hold events that count.
        if trial.closed_at is None:
            trial.stream = number
            trial.save()
    return _opened(stream, found)


def attach(participant_id: int, trial_id: int, number: int) -> OpenStream:
    trial = _find(participant_id, trial_id)
    stream = trial.streams.filter(number=number).first()
    if stream is None:
        raise MessageError("unknown_stream", f"This trial has no stream {number}.")
    return _opened(stream, trial)


def _opened(stream: Stream, trial: Trial) -> OpenStream:
    grace = timedelta(seconds=trial.participant.version.design.grace)
    return OpenStream(stream.pk, stream.number, trial, grace)


def greeting(opened: OpenStream) -> Record:
    state = state_of(opened.trial.pk)
    return {"stream": opened.number, "state": state, **standing(opened)}


def standing(opened: OpenStream) -> Record:
    """The clock, the last committed event, and whether this stream still writes the trial."""
    stream = Stream.objects.select_related("trial").filter(pk=opened.id).first()
    if stream is None:
        raise MessageError("unknown_stream", "This trial no longer exists.")
    return {
        "seq": stream.seq,
        "superseded": stream.number != stream.trial.stream,
        "closed": stream.trial.closed_at is not None,
        **trials.clock(stream.trial),
    }


def _find(participant_id: int, trial_id: int) -> Trial:
    mine = Trial.objects.select_related("participant__version").filter(participant=participant_id)
    if trial := mine.filter(pk=trial_id).first():
        return trial
    raise MessageError("unknown_trial", f"Trial {trial_id} is not one of yours.")

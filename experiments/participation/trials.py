"""A trial's clock: starting it, ending a phase, and closing. Callers hold the trial's lock."""

from contextlib import suppress
from datetime import timedelta
from itertools import accumulate
from typing import NamedTuple

from django.utils import timezone

from experiments.apparatus.base import Phase, Record
from experiments.design.schema import TaskStep
from experiments.eventlog.reading import counted
from experiments.models import Trial
from experiments.participation import extra_time
from experiments.participation.refusal import RefusedError
from experiments.signals import trial_closed

# How far a browser's estimate of the server's clock may run ahead.
DRIFT_MS = 1000


class LastEvent(NamedTuple):
    """The event with which a browser finished a task."""

    stream: int
    seq: int


def elapsed(trial: Trial) -> float:
    """Milliseconds since a started trial began."""
    assert trial.started_at is not None
    return round((timezone.now() - trial.started_at) / timedelta(milliseconds=1), 1)


def limit(trial: Trial) -> float:
    """A started trial's deadline, in milliseconds since it began."""
    return float(trial.phases[-1]["ends"])


def clock(trial: Trial) -> Record:
    """What a browser sets its timer by."""
    return {"now": elapsed(trial), "deadline": limit(trial), "phases": trial.phases}


def start(trial: Trial, phases: tuple[Phase, ...]) -> None:
    trial.started_at = timezone.now()
    ends = accumulate(round(phase.seconds * 1000) for phase in phases)
    trial.phases = [{"name": p.name, "ends": end} for p, end in zip(phases, ends, strict=True)]
    trial.deadline = trial.started_at + timedelta(milliseconds=limit(trial))


def end_phase(trial: Trial, task: TaskStep, name: str) -> None:
    """End a phase now; the later ones keep their lengths. One that is over stays as it is."""
    names = [phase["name"] for phase in trial.phases]
    if trial.started_at is None or name not in names[:-1]:
        raise RefusedError("wrong_phase", f"{name!r} is not a phase that another one follows.")
    index, now = names.index(name), round(elapsed(trial))
    saved = trial.phases[index]["ends"] - now
    if trial.closed_at or saved <= 0:
        return
    if index and trial.phases[index - 1]["ends"] > now:
        raise RefusedError("wrong_phase", f"The phase {name!r} has not begun.")
    if not task.finish_early:
        raise RefusedError("too_early", "This task runs for its full time.")
    for phase in trial.phases[index:]:
        phase["ends"] -= saved
    trial.deadline = trial.started_at + timedelta(milliseconds=limit(trial))
    trial.save()


def extend(trial: Trial, seconds: int) -> None:
    """Lengthen the running phase."""
    if trial.started_at is None:
        raise RefusedError("not_started", "The clock of this task has not started yet.")
    now = elapsed(trial)
    if trial.closed_at or now >= limit(trial):
        raise RefusedError("too_late", "This trial is over, so it can get no more time.")
    index = next(i for i, phase in enumerate(trial.phases) if now < phase["ends"])
    extra_time.lengthen(trial, index, 1000 * seconds)
    trial.save()


def is_committed(trial: Trial, last: LastEvent) -> bool:
    return trial.streams.filter(number=last.stream, seq__gte=last.seq).exists()


def finish(trial: Trial, task: TaskStep, last: LastEvent | None) -> None:
    """Close a trial at the `t` of its last event, which the caller has seen committed."""
    if trial.closed_at:
        return
    if trial.started_at is None:
        raise RefusedError("not_started", "This task has not been started.")
    now = elapsed(trial)
    if last is None or last.stream != trial.stream:
        if now >= limit(trial):
            close_at_deadline(trial)
            return
        if last:
            raise RefusedError("superseded", "This task is open in another tab.")
        raise RefusedError("invalid", "A task ends with its last `stream` and `seq`.", 422)
    if now < limit(trial) - DRIFT_MS and extra_time.unheard(trial):
        raise RefusedError("extra_time", "This task was given more time. Open it again.")
    event = trial.events.filter(stream=last.stream, seq=last.seq).first()
    t = event.t if event else now
    if not trial.participant.simulated:
        due = now >= limit(trial) - DRIFT_MS
        if not (due or task.finish_early):
            raise RefusedError("too_early", "This task runs for its full time.")
        t = t if due and t >= limit(trial) else min(t, now)
    _close(trial, t)


def close_if_finished(trial: Trial, task: TaskStep) -> None:
    """A page may have logged its finish, and been reloaded or closed before it could say more."""
    stream = trial.streams.filter(number=trial.stream).first()
    if stream and counted(trial.pk).filter(stream=stream.number, seq=stream.seq, type="finish"):
        with suppress(RefusedError):
            finish(trial, task, LastEvent(stream.number, stream.seq))


def close_at_deadline(trial: Trial) -> None:
    _close(trial, _logged_finish(trial))


def count_late_events(trial: Trial) -> None:
    """Events that were made in time have reached a closed trial."""
    trial.flags["late_events"] = "Events made before the deadline arrived after the trial closed."
    _close(trial, _logged_finish(trial) if trial.timed_out else trial.finish_t or 0)


def _logged_finish(trial: Trial) -> float:
    """Someone who finished while offline did not run out of time, however late we hear of it."""
    event = counted(trial.pk).filter(stream=trial.stream, type="finish").last()
    return event.t if event else limit(trial)


def _close(trial: Trial, t: float) -> None:
    extra_time.take_back_unheard(trial)
    trial.closed_at = trial.closed_at or timezone.now()
    trial.finish_t, trial.timed_out = min(t, limit(trial)), t >= limit(trial)
    trial.revision += 1
    trial.save()
    trial_closed.send(Trial, trial_id=trial.pk)

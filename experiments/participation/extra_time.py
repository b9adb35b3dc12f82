"""More time for a running trial. A phase's `extra` says how many milliseconds it was given."""

from datetime import timedelta

import orjson

from experiments.eventlog.reading import counted
from experiments.models import Trial

FLAG = "extra_time"


def lengthen(trial: Trial, index: int, milliseconds: float) -> None:
    """Add to a phase of a locked trial, or take back. The later phases keep their lengths."""
    assert trial.started_at is not None
    phase = trial.phases[index]
    if extra := phase.pop("extra", 0) + milliseconds:
        phase["extra"] = extra
    for later in trial.phases[index:]:
        later["ends"] += milliseconds
    trial.deadline = trial.started_at + timedelta(milliseconds=trial.phases[-1]["ends"])
    given = [f"{p['extra'] / 1000:g} s more for {p['name']}" for p in trial.phases if "extra" in p]
    trial.flags[FLAG] = (
        f"Was given {' and '.join(given)}."
        if given
        else "Was given more time, but the page did not hear of it before it was over."
    )


def unheard(trial: Trial) -> float:
    """Milliseconds by which a page that had not heard of its extra time timed out too soon."""
    if not (given := sum(phase.get("extra", 0) for phase in trial.phases)):
        return 0
    finish = counted(trial.pk).filter(stream=trial.stream, type="finish").last()
    if finish is None or not isinstance(data := orjson.loads(finish.data), dict):
        return 0
    short: float = trial.phases[-1]["ends"] - finish.t
    return short if data.get("timed_out") is True and 0 < short <= given else 0


def take_back_unheard(trial: Trial) -> None:
    """Make a closing trial's clock the one that its participant worked by."""
    if left := unheard(trial):
        # Time is only ever given to the running phase, so the last given is in the latest.
        for index in reversed(range(len(trial.phases))):
            if part := min(left, trial.phases[index].get("extra", 0)):
                lengthen(trial, index, -part)
                left -= part

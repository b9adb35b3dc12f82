"""A measure needs no apparatus of its own: any task may name it in `extra_measures`."""

from studyplatform.extensions import FinishedTrial, Measure


def _slowest(trial: FinishedTrial) -> float | None:
    times = [event.data["ms"] for event in trial.events if event.type == "choose"]
    return max(times, default=None)


slowest_selection = Measure(
    title="Slowest selection",
    meaning="The longest time taken to choose one word",
    unit="ms",
    compute=_slowest,
)

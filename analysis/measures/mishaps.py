"""Remarks that count, at each level, the trials that did not go as planned."""

from collections.abc import Callable, Collection, Mapping, Sequence
from typing import Any, NamedTuple

_AS_THEY_STOOD = "They count as they stood."
# By flag. Something blocked or refused leaves the page running, so it is only in the list of flags.
_FAILURES = {
    "page_error": "had an error",
    "page_hung": "hung",
    "page_unloaded": "did not load",
    "page_flood": "flooded the log",
}


class Course(NamedTuple):
    """How a trial went. `flags` has the names of the runtime's and of its product's."""

    timed_out: bool = False
    flags: Collection[str] = ()


def _tally(by_level: Mapping[str, Sequence[Any]], holds: Callable[[Any], bool]) -> str:
    """Empty if it holds of no trial."""
    found = {level: sum(map(holds, trials)) for level, trials in by_level.items()}
    told = (f"{found[level]} of {len(trials)} in {level}" for level, trials in by_level.items())
    return ", ".join(told) if any(found.values()) else ""


def timeouts(
    what: str, measure: str, by_level: Mapping[str, Sequence[Any]], *, left_out: bool = False
) -> list[str]:
    """Of anything that has `timed_out`. If they are `left_out`, they have no value here."""
    effect = "They are left out here." if left_out else _AS_THEY_STOOD
    if measure == "seconds":
        effect = "Their time counts as the limit, which understates it."
    told = _tally(by_level, lambda it: it.timed_out)
    return [f"{what} that timed out: {told}. {effect}"] if told else []


def failures(measure: str, by_level: Mapping[str, Sequence[Course]]) -> list[str]:
    """Of a task whose own page reports its measures."""
    found = [
        f"Trials whose page {what}: {told}."
        for flag, what in _FAILURES.items()
        if (told := _flagged(by_level, flag))
    ]
    remarks = [" ".join([*found, "They count like any other."])] if found else []
    if told := _flagged(by_level, "skipped"):
        effect = "They are left out here." if measure == "seconds" else _AS_THEY_STOOD
        remarks.append(f"Trials that were skipped: {told}. {effect}")
    return remarks


def _flagged(by_level: Mapping[str, Sequence[Course]], flag: str) -> str:
    return _tally(by_level, lambda course: flag in course.flags)

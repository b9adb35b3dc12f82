"""Kinds of setting that several apparatuses have."""

from typing import Annotated

from pydantic import AfterValidator, StringConstraints

from experiments.design.durations import Duration


def _check_limit(seconds: float) -> float:
    if not 1 <= seconds <= 4 * 3600:
        raise ValueError("the time limit must be between 1s and 4h")
    return seconds


TimeLimit = Annotated[Duration, AfterValidator(_check_limit)]
"""Of a phase."""
Prompt = Annotated[str, StringConstraints(strip_whitespace=True, min_length=1, max_length=2000)]
"""What stands above a task."""

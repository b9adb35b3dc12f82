"""Durations as a study file writes them: `90s`, `18m`, `1h30m`, `2d`."""

import re
from typing import Annotated

from pydantic import BeforeValidator, PlainSerializer

_UNITS = {"d": 86_400, "h": 3_600, "m": 60, "s": 1}
_PART = re.compile(r"(\d+(?:\.\d+)?)\s*([dhms])\s*")
_LONGEST = 366 * _UNITS["d"]


def parse_duration(value: object) -> float:
    """Return seconds. A bare number is refused: `18` could be seconds or minutes."""
    text = str(value).strip().lower()
    if text == "0":
        return 0.0
    if not re.fullmatch(f"(?:{_PART.pattern})+", text):
        raise ValueError(f"{value!r} is not a duration; write it like 90s, 18m, 1h30m or 2d")
    seconds = sum(float(number) * _UNITS[unit] for number, unit in _PART.findall(text))
    if seconds > _LONGEST:
        raise ValueError(f"{value!r} is longer than a year")
    return seconds


def spoken(seconds: float) -> str:
    """For prose, in the largest unit that gives a whole number: `90 s`, `18 min`."""
    units = {"d": _UNITS["d"], "h": _UNITS["h"], "min": _UNITS["m"]}
    whole = (f"{seconds / size:g} {unit}" for unit, size in units.items() if seconds % size == 0)
    return next(whole, f"{seconds:g} s")


def _written(seconds: float) -> str:
    return f"{seconds:.3f}".rstrip("0").rstrip(".") + "s"


Duration = Annotated[
    float,
    BeforeValidator(parse_duration, json_schema_input_type=str),
    PlainSerializer(_written, return_type=str),
]
"""Seconds in Python, text with a unit in a file."""

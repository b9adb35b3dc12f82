"""Reading a trial's state, which a browser wrote and so may hold anything."""

from typing import Any

from experiments.apparatus.base import Record


def as_object(value: object) -> Record:
    return value if isinstance(value, dict) else {}


def as_list(value: object) -> list[Any]:
    return value if isinstance(value, list) else []

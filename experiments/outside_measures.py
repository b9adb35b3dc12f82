"""Measures that other packages add. docs/extending.md describes them."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, NamedTuple

from pydantic import ValidationError

from experiments.apparatus.reporting import Declared
from experiments.entry_points import Group
from experiments.products import PRODUCTS, BaseProduct


class Event(NamedTuple):
    """`t` is milliseconds since the trial began."""

    t: float
    type: str
    data: Any


@dataclass(frozen=True)
class FinishedTrial:
    """What a measure may look at. It is not told the condition, nor who took part."""

    product: Any
    seconds: float | None
    _read: Callable[[], Iterable[Event]] = field(default=tuple, repr=False)

    @cached_property
    def events(self) -> tuple[Event, ...]:
        """Those that count, in order."""
        return tuple(self._read())


@dataclass(frozen=True, kw_only=True)
class Measure:
    """One number for each trial, or None where the trial has none.

    `of` is the kind of product that `compute` needs, or None if any will do.
    """

    title: str
    meaning: str
    compute: Callable[[FinishedTrial], float | None]
    of: type[BaseProduct] | None = None
    unit: str | None = None
    whole: bool = False


def described(measure: Measure) -> Declared:
    return Declared(
        title=measure.title, meaning=measure.meaning, unit=measure.unit, whole=measure.whole
    )


def _check(found: Any, name: str) -> Measure:
    if not isinstance(found, Measure):
        raise TypeError("is not a studyplatform.extensions.Measure.")
    if not callable(found.compute):
        raise TypeError("has a `compute` that is no function.")
    if found.of not in (None, *PRODUCTS.values()):
        raise TypeError("has an `of` that is no kind of product, such as Composition.")
    try:
        described(found)
    except ValidationError as error:
        key = error.errors()[0]["loc"][0]
        wanted = "True or False" if key == "whole" else "one short line"
        raise TypeError(f"has a `{key}` that is not {wanted}.") from None
    return found


_BUILT_IN = {name for product in PRODUCTS.values() for name in product.measures}
OUTSIDE_MEASURES = Group("measure", "studyplatform.measures", _BUILT_IN, _check)

"""For an apparatus whose measures the study file declares, and whose browser code reports them."""

import re
from collections.abc import Mapping
from contextlib import suppress
from typing import Annotated, Any, Self

from pydantic import (
    AfterValidator,
    BeforeValidator,
    Field,
    StrictBool,
    ValidationError,
    model_validator,
)

from experiments.apparatus.base import BaseSettings
from experiments.apparatus.states import as_object
from experiments.design.parts import Part
from experiments.products import Report

# Squares of larger values, summed, would leave too few digits for any statistic.
LARGEST = 1e15
_NAMED = 5

Line = Annotated[str, Field(pattern=r"^[^\n]*\S[^\n]*$", max_length=200)]


class Declared(Part):
    """A number that the task reports for each trial."""

    title: Line | None = Field(None, description="Its name in the report. Default: from its key.")
    meaning: Line | None = Field(None, description="A sentence for the report and the codebook.")
    unit: Annotated[Line, Field(max_length=20)] | None = Field(
        None, description="With `ms` or `s` it is a time, and is tested on logarithms too."
    )
    whole: StrictBool = Field(False, description="Whether it is a count.")
    min: float | None = Field(None, description="A smaller value is flagged and left out.")
    max: float | None = Field(None, description="A larger value is flagged and left out.")
    typical: Annotated[float, Field(gt=-1e12, lt=1e12)] | None = Field(
        None, description="What simulated participants report, give or take."
    )

    @model_validator(mode="after")
    def _in_order(self) -> Self:
        if self.min is not None and self.max is not None and self.min >= self.max:
            raise ValueError("`min` must be less than `max`")
        if self.typical is not None and (fault := self._outside(self.typical)):
            raise ValueError(f"`typical` is {fault}")
        return self

    def fault(self, value: Any) -> str | None:
        """Why a reported value cannot be used."""
        if type(value) not in (int, float) or not abs(value) <= LARGEST:
            return "no usable number"
        fault = "not whole" if self.whole and value % 1 else self._outside(value)
        return fault and f"{value}, which is {fault}"

    def _outside(self, value: float) -> str | None:
        if self.min is not None and value < self.min:
            return f"below the `min` of {self.min:g}"
        if self.max is not None and value > self.max:
            return f"above the `max` of {self.max:g}"
        return None


def _check_name(name: str) -> str:
    if not re.fullmatch(r"[A-Za-z][A-Za-z0-9_]{0,31}", name):
        raise ValueError(
            f"{name!r} cannot name a measure; start with a letter, and use at most 32 of the "
            "letters a to z, digits and _"
        )
    return name


def _as_mapping(measures: Any) -> Any:
    if isinstance(measures, list) and all(isinstance(name, str) for name in measures):
        return {name: {} for name in measures}
    if isinstance(measures, dict):
        return {name: {} if about is None else about for name, about in measures.items()}
    return measures


_Measures = dict[Annotated[str, AfterValidator(_check_name)], Declared]
Measures = Annotated[
    _Measures, BeforeValidator(_as_mapping, json_schema_input_type=_Measures | list[str])
]


class ReportSettings(BaseSettings):
    """Derive from `Settings` too if the task has a corpus."""

    measures: Measures = Field(
        {}, description="The numbers that the task reports: a list of names, or each described."
    )


def declared_in(settings: Mapping[str, Any]) -> dict[str, Declared]:
    """From settings as written, which may be wrong. Only `typical` may follow the condition."""
    written, found = _as_mapping(settings.get("measures")), {}
    for name, about in written.items() if isinstance(written, dict) else ():
        found[name] = Declared()
        if isinstance(about, dict):
            with suppress(ValidationError):
                found[name] = Declared.model_validate(about | {"typical": None})
    return found


def report_of(reported: Any, declared: Mapping[str, Declared], *, given_up: bool = False) -> Report:
    """Check what a browser reported, which may be anything. What is left out stays in the log."""
    given = as_object(reported)
    faults = {
        name: fault
        for name, about in declared.items()
        if name in given and (fault := about.fault(given[name]))
    }
    values = dict.fromkeys(declared)
    for name in values.keys() & given.keys() - faults.keys():
        values[name] = int(given[name]) if declared[name].whole else float(given[name])
    flags = {}
    if faults:
        told = "; ".join(f"{name} was {fault}" for name, fault in faults.items())
        flags["invalid_measures"] = f"Left out: {told}."
    if stray := [ascii(name[:40]) for name in given if name not in declared]:
        told = ", ".join(stray[:_NAMED]) + " and more" * (len(stray) > _NAMED)
        flags["undeclared_measures"] = f"Reported, but not under `measures`: {told}."
    if given_up:
        flags["skipped"] = "The participant left the task before its end, so it has no time."
    elif missing := [name for name in declared if name not in given]:
        flags["missing_measures"] = f"Never reported: {', '.join(missing)}."
    return Report(values=values, given_up=given_up, flags=flags)

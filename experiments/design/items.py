"""The items of questionnaires and checks."""

from itertools import combinations
from math import ceil, floor
from typing import Annotated, Any, Literal, Self

from pydantic import Field, StrictBool, StrictInt, field_validator, model_validator

from experiments.design.names import suggest
from experiments.design.parts import Part, Text

JOINT = ";"
"""What stands between the options of a stored answer."""
LONGEST_TEXT = 10_000
MOST_POINTS = 21

_KEYS = {
    "likert": {"scale", "correct"},
    "choice": {"options", "multiple", "min", "max", "shuffle", "correct"},
    "ranking": {"options", "shuffle", "correct"},
    "pairs": {"options"},
    "number": {"min", "max", "whole", "unit", "correct"},
    "text": {"long", "min", "max", "correct"},
}


class Scale(Part):
    """A row of points. `labels` names its two ends, or every point."""

    min: StrictInt = 1
    max: StrictInt = 5
    step: Annotated[StrictInt, Field(ge=1)] = 1
    labels: list[str] = []

    @model_validator(mode="after")
    def _sound(self) -> Self:
        if self.max <= self.min or (self.max - self.min) % self.step:
            raise ValueError("`max` must be above `min`, by a whole number of steps")
        if (count := (self.max - self.min) // self.step + 1) > MOST_POINTS:
            raise ValueError(f"a scale has at most {MOST_POINTS} points; give it a larger `step`")
        if len(self.labels) not in (0, 2, count):
            raise ValueError(f"give 2 labels for the ends, or {count}: one for each point")
        return self

    @property
    def points(self) -> range:
        return range(self.min, self.max + 1, self.step)


class Range(Part):
    """The numbers that count as right, with both ends."""

    min: float | None = None
    max: float | None = None

    def holds(self, number: float) -> bool:
        return (self.min is None or number >= self.min) and (self.max is None or number <= self.max)


class Item(Part):
    """One question. `min` and `max` bound a number, the options chosen, or a text's characters."""

    type: Literal["likert", "choice", "ranking", "pairs", "number", "text"] = "likert"
    text: Text
    required: StrictBool = True
    scale: Scale | None = None
    options: dict[str, Text] = {}
    multiple: StrictBool = False
    shuffle: StrictBool = False
    min: float | None = None
    max: float | None = None
    whole: StrictBool = False
    unit: Text | None = None
    long: StrictBool = False
    correct: list[str] | Range | None = None

    @field_validator(
        "options", mode="before", json_schema_input_type=list[str | float] | dict[str, str]
    )
    @classmethod
    def _as_mapping(cls, options: Any) -> Any:
        if isinstance(options, list):
            names = [_word(option) for option in options]
            if twice := [name for name in names if names.count(name) > 1]:
                raise ValueError(f"the option {twice[0]!r} stands twice")
            return {name: name for name in names}
        if isinstance(options, dict):
            return {name: _word(text) for name, text in options.items()}
        raise ValueError("write a list of options, or a mapping from each one's name to its text")

    @field_validator(
        "correct",
        mode="before",
        json_schema_input_type=str | float | list[str | float] | Range | None,
    )
    @classmethod
    def _as_list(cls, correct: Any) -> Any:
        if correct is None or isinstance(correct, Range):
            return correct
        if not isinstance(correct, dict):
            return [_word(one) for one in (correct if isinstance(correct, list) else [correct])]
        ends = [end for end in correct.values() if end is not None]
        numbers = all(isinstance(end, int | float) for end in ends)
        if not (ends and numbers and correct.keys() <= {"min", "max"}):
            raise ValueError("write a range of right answers like {min: 18} or {min: 1, max: 3}")
        return Range(**correct)

    @model_validator(mode="after")
    def _sound(self) -> Self:
        for key, field in type(self).model_fields.items():
            foreign = key not in {"type", "text", "required", *_KEYS[self.type]}
            if foreign and getattr(self, key) != field.default:
                kinds = " or ".join(kind for kind, keys in _KEYS.items() if key in keys)
                raise ValueError(f"`{key}` is for an item of `type` {kinds}, not {self.type}")
        if "options" in _KEYS[self.type]:
            self._check_options()
        self._check_bounds()
        if self.correct is not None:
            self._check_correct(self.correct)
        return self

    def _check_options(self) -> None:
        if len(self.options) < 2:
            raise ValueError(f"a {self.type} item needs two or more `options`")
        if self.type == "pairs" and len(self.options) > 10:
            raise ValueError("more than 10 options make too many pairs to answer")
        for name in self.options:
            if not name.strip() or (JOINT in name and self.several):
                raise ValueError(
                    f"{name!r} cannot be stored, as {JOINT} joins the options of an answer; "
                    "give each option a name, like {a: First option}"
                )

    def _check_bounds(self) -> None:
        bounds = [bound for bound in (self.min, self.max) if bound is not None]
        if bounds != sorted(bounds):
            raise ValueError("`min` is above `max`")
        if self.type == "choice" and bounds and not self.multiple:
            raise ValueError("`min` and `max` count the options chosen; add `multiple: true`")
        if self.whole and any(bound % 1 for bound in bounds):
            raise ValueError("`min` and `max` of a whole number must be whole too")
        most = {"choice": len(self.options), "text": LONGEST_TEXT}.get(self.type)
        if most and any(bound % 1 or not 1 <= bound <= most for bound in bounds):
            raise ValueError(f"`min` and `max` must be whole numbers from 1 to {most}")

    def _check_correct(self, correct: list[str] | Range) -> None:
        if isinstance(correct, Range):
            if not self.numeric:
                raise ValueError("a range in `correct` is for a number or likert item")
            if self.type == "number" and self.number_within(correct) is None:
                raise ValueError("no number that can be given is in the range of `correct`")
            return
        if not correct:
            raise ValueError("`correct` is empty; give the right answer")
        for answer in correct:
            if self.options and answer not in self.options:
                hint = suggest(answer, self.options)
                raise ValueError(f"the correct answer {answer!r} is no option. {hint}")
            if self.numeric and not self._can_be(answer):
                raise ValueError(f"the correct answer {answer!r} is no number that can be given")
        if self.type == "ranking" and sorted(correct) != sorted(self.options):
            raise ValueError("`correct` must list every option once, in the right order")
        if self.multiple and not self.bounds.holds(len(set(correct))):
            raise ValueError("`correct` has more or fewer options than may be chosen")

    def number_within(self, wanted: Range) -> float | None:
        """An answer to a number item that lies in this range, if there can be one."""
        ends = [end for end in (wanted.min, wanted.max, self.min, self.max) if end is not None]
        near = (number for end in ends for number in (end, ceil(end), floor(end)))
        return next((it for it in near if wanted.holds(it) and self._can_be(str(it))), None)

    def _can_be(self, answer: str) -> bool:
        try:
            number = float(answer)
        except ValueError:
            return False
        on_scale = self.scale is None or number in self.scale.points
        return on_scale and self.bounds.holds(number) and not (self.whole and number % 1)

    @property
    def numeric(self) -> bool:
        return self.type in ("likert", "number")

    @property
    def several(self) -> bool:
        """Whether an answer is a list of options."""
        return self.multiple or self.type in ("ranking", "pairs")

    @property
    def bounds(self) -> Range:
        """For a likert item, the ends of its scale."""
        ends = self.scale or self
        return Range(min=ends.min, max=ends.max)

    @property
    def pairs(self) -> list[tuple[str, str]]:
        """In the order in which an answer stores the option that was chosen of each."""
        return list(combinations(self.options, 2)) if self.type == "pairs" else []

    @property
    def shape(self) -> tuple[object, ...]:
        """What two items must share for their answers to mean the same."""
        return self.type, self.multiple, list(self.options), self.bounds

    def is_right(self, stored: str) -> bool | None:
        """None for an item that has no right answer. No answer is a wrong one."""
        if self.correct is None:
            return None
        if not stored:
            return False
        if isinstance(self.correct, Range):
            return self.correct.holds(float(stored))
        if self.numeric:
            return float(stored) in map(float, self.correct)
        if self.type == "text":
            return _loosely(stored) in map(_loosely, self.correct)
        if self.type == "ranking":
            return stored.split(JOINT) == self.correct
        if self.multiple:
            return set(stored.split(JOINT)) == set(self.correct)
        return stored in self.correct


def _word(value: object) -> str:
    if not isinstance(value, str | int | float):
        raise ValueError("expected text or a number; put text that holds a colon in quotes")
    return str(value).lower() if isinstance(value, bool) else str(value)


def _loosely(text: str) -> list[str]:
    return text.casefold().split()

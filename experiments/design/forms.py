"""Steps that ask: questionnaires, and checks of attention, comprehension or eligibility."""

from collections.abc import Iterator
from functools import cached_property
from typing import Annotated

from pydantic import BeforeValidator, Field, StrictBool, StrictInt

from experiments.design.items import Item, Scale
from experiments.design.parts import Name, Part, Text
from experiments.design.scores import Score

Fault = tuple[tuple[str, ...], str]
"""The keys that lead to a mistake within a step, and its cause."""
Written = Annotated[
    Item,
    BeforeValidator(
        lambda item: {"text": item} if isinstance(item, str) else item,
        json_schema_input_type=Item | str,
    ),
]
"""Text alone is a likert item."""


class Form(Part):
    """`scale` is that of the likert items without their own. `mistakes` are allowed in a pass."""

    intro: Text | None = None
    scale: Scale = Scale()
    items: Annotated[dict[Name, Written], Field(min_length=1)]
    shuffle: StrictBool = False
    mistakes: Annotated[StrictInt, Field(ge=0)] = 0

    @cached_property
    def asked(self) -> dict[str, Item]:
        """The items, each likert item with its scale."""
        return {
            name: item.model_copy(update={"scale": item.scale or self.scale})
            if item.type == "likert"
            else item
            for name, item in self.items.items()
        }

    @property
    def graded(self) -> list[str]:
        return [name for name, item in self.items.items() if item.correct is not None]

    def faults(self) -> Iterator[Fault]:
        for name in self.graded:
            item = self.asked[name]
            if item.scale and not any(item.is_right(str(point)) for point in item.scale.points):
                yield ("items", name, "correct"), "no point of the scale is correct. Change it."
        if self.graded and self.mistakes >= len(self.graded):
            yield ("mistakes",), "nobody can fail with this many mistakes allowed. Lower it."


class QuestionnaireStep(Form):
    """Items on one page. One with a `correct` answer is an attention check among the others."""

    questionnaire: Name
    screen_out: StrictBool = False
    scores: dict[Name, Score] = {}

    @property
    def name(self) -> str:
        return self.questionnaire

    @property
    def attempts(self) -> int:
        return 1

    def faults(self) -> Iterator[Fault]:
        yield from super().faults()
        if self.screen_out and not self.graded:
            yield ("screen_out",), "no item has a `correct` answer to screen by. Add one."


class CheckStep(Form):
    """Items with right answers. `hint` is shown after a failed attempt."""

    check: Name
    attempts: Annotated[StrictInt, Field(ge=1, le=20)] = 1
    screen_out: StrictBool = True
    hint: Text | None = None

    @property
    def name(self) -> str:
        return self.check

    def faults(self) -> Iterator[Fault]:
        yield from super().faults()
        if not self.graded:
            yield ("items",), "a check needs an item with a `correct` answer. Add one."


FormStep = QuestionnaireStep | CheckStep

"""Annotation templates. A study's own are data: ranges, and a sentence that names figures."""

import re
from typing import Annotated, Self

from pydantic import BaseModel, ConfigDict, Field, StrictInt, StringConstraints, model_validator

from experiments.apparatus.base import Record
from experiments.apparatus.insights.figures import FIGURES
from experiments.design.names import suggest

HYPOTHESIS = "hypothesis"
MOST_DIMENSIONS = 6
MOST_ITEMS = 10_000
_PLACEHOLDER = re.compile(r"\{([^{}]*)\}")
_NAMES = ("dimension", "other")

Range = tuple[StrictInt, StrictInt]


def _words(longest: int) -> StringConstraints:
    return StringConstraints(strip_whitespace=True, min_length=1, max_length=longest)


class Template(BaseModel):
    """One kind of insight that a study adds."""

    model_config = ConfigDict(frozen=True, extra="forbid")

    label: Annotated[str, _words(30)] = Field(description="The word on its button and its cards.")
    text: Annotated[str, _words(300)] = Field(
        description="What it says of each dimension, such as `The median {dimension} is {median}.`"
    )
    items: Range = Field((1, MOST_ITEMS), description="The fewest and most items that it takes.")
    dimensions: Range = Field((1, 1), description="The fewest and most dimensions that it takes.")

    @model_validator(mode="after")
    def _is_sound(self) -> Self:
        named = _PLACEHOLDER.findall(self.text)
        for name in named:
            if name not in (known := (*_NAMES, *FIGURES)):
                raise ValueError(f"`text` names no figure by {{{name}}}. {suggest(name, known)}")
        if not self.figures:
            raise ValueError("`text` must name a figure in braces, such as {mean}")
        if not 0 <= self.items[0] <= self.items[1]:
            raise ValueError("write `items` as the fewest and the most, like [2, 10]")
        if not 1 <= self.dimensions[0] <= self.dimensions[1] <= MOST_DIMENSIONS:
            raise ValueError(f"write `dimensions` like [1, 2], with at most {MOST_DIMENSIONS}")
        if {"r", "other"} & set(named) and self.dimensions != (2, 2):
            raise ValueError("{r} and {other} need `dimensions: [2, 2]`")
        return self

    @property
    def figures(self) -> list[str]:
        return [name for name in dict.fromkeys(_PLACEHOLDER.findall(self.text)) if name in FIGURES]

    def described(self) -> Record:
        """In the form of `BUILT_IN`, with its words."""
        paired = bool({"r", "other"} & set(_PLACEHOLDER.findall(self.text)))
        return self.model_dump(mode="json") | {"figures": self.figures, "paired": paired}


# The browser words these. An insight needs its first figure. One that is `paired` speaks of its
# two dimensions together.
BUILT_IN: dict[str, Record] = {
    "cluster": {"items": [2, MOST_ITEMS], "dimensions": [1, 4], "figures": ["mean", "min", "max"]},
    "outlier": {"items": [1, 1], "dimensions": [1, 4], "figures": ["z", "mean", "others_mean"]},
    "rank": {
        "items": [1, 20],
        "dimensions": [1, 1],
        "figures": ["rank", "last_rank", "of", "min", "max"],
    },
    "correlation": {
        "items": [0, MOST_ITEMS],
        "dimensions": [2, 2],
        "figures": ["r", "n"],
        "paired": True,
    },
    "difference": {
        "items": [1, MOST_ITEMS],
        "dimensions": [1, 1],
        "figures": ["difference", "mean", "others_mean"],
        "versus": True,
    },
}

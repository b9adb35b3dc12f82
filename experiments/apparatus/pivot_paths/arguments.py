"""What the browser may ask for."""

from typing import Annotated, Literal, Self

from pydantic import BaseModel, ConfigDict, Field, StrictInt, model_validator

from experiments.apparatus.pivot_paths.orderings import Order

Natural = Annotated[StrictInt, Field(ge=0, lt=2**31)]


class Anchor(BaseModel):
    model_config = ConfigDict(frozen=True)

    type: Literal["person", "resource", "concept"]
    id: Natural


class FacetValue(Anchor):
    type: Literal["person", "concept"]


class Place(BaseModel):
    """One view. `pages` has a number for each group, from 0, and `seed` fixes the random order."""

    anchors: tuple[Anchor, ...] = Field(min_length=1, max_length=2)
    order: Order
    pages: tuple[Natural, ...] = Field((), max_length=3)
    seed: Natural = 0

    @model_validator(mode="after")
    def _compares_two_facet_values(self) -> Self:
        if len(self.anchors) == 2 and len({a for a in self.anchors if a.type != "resource"}) < 2:
            raise ValueError("a comparison needs two different people or concepts")
        return self

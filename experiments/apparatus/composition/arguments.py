"""The arguments of the browser's calls. They are untrusted, so every one is bounded."""

from typing import Annotated

from pydantic import Field

from experiments.apparatus.arguments import Arguments
from experiments.apparatus.composition.spaces import Rect

MOST_PLACEMENTS = 60

Id = Annotated[str, Field(min_length=1, max_length=2000)]
Count = Annotated[int, Field(ge=0, le=1_000_000)]
Position = Annotated[float, Field(ge=-100_000, le=100_000)]
Length = Annotated[float, Field(ge=0, le=100_000)]
Levels = Annotated[dict[Id, Annotated[float, Field(ge=-2, le=2)]], Field(max_length=2000)]


class Box(Arguments):
    x: Position
    y: Position
    width: Length
    height: Length

    @property
    def rect(self) -> Rect:
        return Rect(self.x, self.y, self.width, self.height)


class Placed(Box):
    """An element on the board. An annotation has no `clipping`, and may give its `text`."""

    id: Id
    clipping: Id | None = None
    text: str | None = None
    born: Count | None = None
    touched: bool | None = None
    collected: bool | None = None


class Interest(Arguments):
    clippings: Levels = {}
    terms: Levels = {}


class PlaceArguments(Arguments):
    shown: Count
    count: int = Field(ge=1, le=MOST_PLACEMENTS)
    cool: Box | None = None
    elements: list[Placed] = Field([], max_length=2000)
    seen: list[Id] = Field([], max_length=150_000)
    interest: Interest | None = None


class SourceArguments(Arguments):
    document: Id

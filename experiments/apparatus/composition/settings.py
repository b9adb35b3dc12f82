"""What a study file may say about a composition task."""

from typing import Annotated, Literal, Self

from pydantic import (
    BaseModel,
    ConfigDict,
    Field,
    StringConstraints,
    field_validator,
    model_validator,
)

from experiments.apparatus.base import Settings
from experiments.apparatus.settings import Prompt, TimeLimit
from experiments.design.durations import Duration, spoken

Query = Annotated[str, StringConstraints(strip_whitespace=True, min_length=1, max_length=200)]


class OrganizerSettings(BaseModel):
    """MessyOrganizer's constants. The paper names most of them and gives a value for none."""

    model_config = ConfigDict(frozen=True, extra="forbid", allow_inf_nan=False)

    grid: Literal[60, 80, 100, 120] = Field(
        60, description="Fat pixels along each side of the board."
    )
    c_distance: float = Field(
        0.1, ge=0, le=10, description="C_d: energy per fat pixel from the most related clipping."
    )
    c_empty: float = Field(-1, ge=-100, lt=0, description="C_empty: energy of an empty fat pixel.")
    c_edge: float = Field(7, ge=0, le=100, description="C_edge: energy of covering an edge.")
    c_middle: float = Field(20, ge=0, le=100, description="C_middle: energy of covering a middle.")
    acceptable_energy: float = Field(
        0, ge=-100, le=100, description="The search stops at the first place below this."
    )
    iterations: int = Field(600, ge=1, le=5000, description="Places tried before a search fails.")
    temperature: float = Field(
        0.2, gt=0, le=100, description="k_B times the temperature at the first iteration."
    )
    spread: float = Field(
        0.95,
        ge=0,
        le=1,
        description="The share of activation from the cool space that each fat pixel passes on.",
    )
    fill: float = Field(
        0.6, ge=0.1, le=1, description="The share of the hot space that clippings may cover."
    )
    spare_newest: int = Field(
        6, ge=1, le=100, description="How many of the latest clippings are never removed."
    )
    oldest: int = Field(
        10,
        ge=1,
        le=100,
        description="Of this many oldest clippings, the nearest to the most related is removed.",
    )

    @model_validator(mode="after")
    def _can_succeed(self) -> Self:
        if self.c_edge > self.c_middle:
            raise ValueError("c_edge is above c_middle; lower it, or raise c_middle")
        if self.acceptable_energy <= self.c_empty:
            raise ValueError("no place can have an energy below c_empty; raise acceptable_energy")
        return self


class CompositionSettings(Settings):
    """The `settings` of a `composition` task."""

    space: Literal["integrated", "separated"] = Field(
        "integrated", description="One space with a cool centre, or two windows."
    )
    prompt: Prompt = Field(description="The question that the composition answers.")
    queries: tuple[Query, ...] = Field(
        min_length=1, max_length=50, description="Searches that take turns to fill the stream."
    )
    collect: TimeLimit = Field(18 * 60.0, description="How long the stream runs.")
    compose: TimeLimit = Field(10 * 60.0, description="The time to arrange, with no stream.")
    pace: Duration = Field(4.0, description="The time from one clipping to the next.")
    image_share: float = Field(
        0.4,
        ge=0,
        le=1,
        description="The share of images in the stream, if the queries find enough.",
    )
    windows: Literal["panes", "real"] = Field(
        "panes", description="Whether `separated` has two framed panes or two browser windows."
    )
    interest: bool = Field(
        False, description="Let participants re-rank the stream by interest in a clipping or term."
    )
    similarity: Literal["keywords", "embeddings"] = Field(
        "keywords", description="How MessyOrganizer tells which clippings are related."
    )
    organizer: OrganizerSettings = Field(
        default_factory=OrganizerSettings, description="MessyOrganizer's constants."
    )

    @field_validator("pace")
    @classmethod
    def _pace_is_in_range(cls, seconds: float) -> float:
        if not 0.1 <= seconds <= 300:
            raise ValueError("the pace must be between 0.1s and 5m")
        return seconds

    def procedure(self) -> str:
        return (
            f"collected ideas from a stream of clippings (one every {spoken(self.pace)}; time "
            f"limit {spoken(self.collect)}), and then arranged and annotated them (time limit "
            f"{spoken(self.compose)})"
        )

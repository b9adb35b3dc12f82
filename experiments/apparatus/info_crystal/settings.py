"""What a study file may say about a search with crystals."""

from typing import Annotated, Literal, get_args

from pydantic import Field, StringConstraints

from experiments.apparatus.info_crystal.tree import LONGEST_TEXT, MOST_INPUTS
from experiments.apparatus.searching import AnswerSettings, Target

Tool = Literal["styles", "layouts", "weights", "nesting", "continuous"]


class CrystalSettings(AnswerSettings):
    """The `settings` of an `info_crystal` task."""

    criteria: tuple[Annotated[Target, StringConstraints(max_length=LONGEST_TEXT)], ...] = Field(
        (), max_length=MOST_INPUTS, description="The criteria that the crystal starts with."
    )
    style: Literal["polygons", "pies"] = Field("polygons", description="The icons at the start.")
    layout: Literal["rank", "bulls_eye"] = Field("rank", description="The layout at the start.")
    tools: tuple[Tool, ...] = Field(
        get_args(Tool), description="What participants may use besides selecting icons."
    )

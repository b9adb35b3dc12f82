"""What a study file may say about a task of making or reviewing insights."""

from typing import Annotated, Literal, Self

from pydantic import Field, StringConstraints, field_validator, model_validator

from experiments.apparatus.base import Settings
from experiments.apparatus.insights.templates import BUILT_IN, HYPOTHESIS, Template
from experiments.apparatus.pooling import PoolSettings
from experiments.apparatus.settings import Prompt, TimeLimit
from experiments.design.durations import spoken
from experiments.languages.messages import gettext_noop

Tag = Annotated[str, StringConstraints(strip_whitespace=True, min_length=1, max_length=40)]
TemplateName = Annotated[str, StringConstraints(pattern=r"^[a-z][a-z0-9_]{0,29}$")]
Similarity = Literal["data", "dimension", "item", "type", "hypothesis", "tag", "author"]


class InsightSettings(PoolSettings, Settings):
    """The `settings` of an `insights` task."""

    prompt: Prompt = Field(
        gettext_noop("What can you find in this data?"), description="Stands above the task."
    )
    limit: TimeLimit = Field(20 * 60.0, description="The time for one trial.")
    tables: tuple[str, ...] = Field((), description="The corpus's tables to show. Default: all.")
    review: Literal["full", "list"] | None = Field(
        None, description="Show the pool in every view, or as a searchable list. Default: not."
    )
    tags: tuple[Tag, ...] = Field((), description="Tags that are one click away.", max_length=24)
    templates: dict[TemplateName, Template] = Field(
        {}, description="The study's own kinds of insight, by name.", max_length=7
    )
    weights: dict[Similarity, Annotated[float, Field(ge=0, le=1)]] = Field(
        {"dimension": 0.5, "tag": 0.5}, description="The similarities' weights at the start."
    )
    threshold: float = Field(
        0.45, ge=0.05, le=0.95, description="The dissimilarity that parts groups at the start."
    )

    @field_validator("templates")
    @classmethod
    def _names_are_free(cls, templates: dict[str, Template]) -> dict[str, Template]:
        for name in templates.keys() & {*BUILT_IN, HYPOTHESIS}:
            raise ValueError(f"{name!r} is a built-in kind of insight. Choose another name")
        return templates

    @field_validator("weights")
    @classmethod
    def _something_weighs(cls, weights: dict[Similarity, float]) -> dict[Similarity, float]:
        if not any(weights.values()):
            raise ValueError("give at least one similarity a weight above 0, like {tag: 1}")
        return weights

    @model_validator(mode="after")
    def _pool_is_shown(self) -> Self:
        if self.pool and not self.review:
            raise ValueError("say how the pool is shown: add `review: full` or `review: list`")
        return self

    def procedure(self) -> str:
        limit = f"(time limit {spoken(self.limit)})"
        if self.review is None:
            return (
                "explored data in a scatterplot and parallel coordinates, and annotated insights "
                f"from templates {limit}"
            )
        pool = {
            "frozen": "a pool of insights that was frozen before the first review",
            "live": "a pool of insights that included those of earlier reviewers",
            None: "an existing pool of insights",
        }[self.pool]
        return f"reviewed {pool}, with access to the data, and recorded hypotheses {limit}"

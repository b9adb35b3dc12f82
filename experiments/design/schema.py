"""The study file, format 1. `checks` holds the rules that reach across its parts."""

from collections.abc import Iterator
from pathlib import Path
from typing import Annotated, Any, Literal

from pydantic import (
    AfterValidator,
    BaseModel,
    BeforeValidator,
    ConfigDict,
    Discriminator,
    Field,
    JsonValue,
    StrictBool,
    StrictInt,
    Tag,
    field_validator,
    model_validator,
)

from experiments.design.durations import Duration
from experiments.design.names import check_level, check_name, check_slug

SAME = "same"
"""The stored answer of someone who prefers no level."""

Name = Annotated[str, AfterValidator(check_name)]
LevelName = Annotated[str, BeforeValidator(check_level)]
Text = Annotated[str, Field(pattern=r"\S")]


class Part(BaseModel):
    model_config = ConfigDict(frozen=True, extra="forbid", allow_inf_nan=False)


def _check_where(where: dict[str, JsonValue]) -> dict[str, JsonValue]:
    for column, wanted in where.items():
        values = wanted if isinstance(wanted, list) else [wanted]
        if not values or not all(isinstance(value, str | int | float) for value in values):
            raise ValueError(f"give {column!r} a value or a list of values, like 1 or [a, b]")
    return where


class CorpusSource(Part):
    """Files to import (`path`, relative to the study file) or an earlier import (`name`).

    The other keys say how to read the files. `corpus.kinds` has those that each kind takes.
    """

    path: Text | None = None
    name: Text | None = None
    text: Text | None = None
    where: Annotated[dict[str, JsonValue], AfterValidator(_check_where)] | None = None
    label: Text | None = None
    id: Text | None = None
    sheet: Text | None = None
    encoding: Text | None = None
    delimiter: str | None = None

    @model_validator(mode="after")
    def _one_source(self) -> "CorpusSource":
        if (self.path is None) == (self.name is None):
            raise ValueError("give either `path` or `name`")
        if self.name and (keys := list(self.options())):
            raise ValueError(f"an earlier import is read already; give `{keys[0]}` to importcorpus")
        return self

    def options(self) -> dict[str, Any]:
        return self.model_dump(exclude={"path", "name"}, exclude_none=True)

    def located(self, folder: Path) -> Path | None:
        """Where the files are, for a study file in `folder`. Windows's backslashes work too."""
        return None if self.path is None else folder / self.path.replace("\\", "/")


class Factor(Part):
    """`levels` maps each level to the values that `$factor.key` puts into settings."""

    assign: Literal["within", "between", "paired"]
    levels: Annotated[dict[LevelName, dict[str, JsonValue]], Field(min_length=1)]

    @field_validator("levels", mode="before")
    @classmethod
    def _as_mapping(cls, levels: Any) -> Any:
        if isinstance(levels, dict):
            names, values = list(levels), [value or {} for value in levels.values()]
        elif isinstance(levels, list):
            names, values = levels, [{}] * len(levels)
        else:
            raise ValueError("write a list of levels, or a mapping from each level to its values")
        names = [check_level(name) for name in names]
        for name in names:
            if names.count(name) > 1:
                raise ValueError(f"the level {name!r} stands twice")
        return dict(zip(names, values, strict=True))

    def label(self, level: str) -> str | None:
        """What participants may be told that a level is called."""
        label = self.levels[level].get("label")
        return None if label is None else str(label)


class PageStep(Part):
    """A page of Markdown."""

    page: Text


class TaskStep(Part):
    """One trial in an apparatus for each condition of the factors in `for_each`."""

    task: str
    name: Name
    practice: StrictBool = False
    for_each: list[str] = []
    finish_early: StrictBool = True
    settings: dict[str, JsonValue] = {}


class PreferenceStep(Part):
    """Questions on which level of a within factor the participant preferred."""

    preference: str
    questions: Annotated[dict[Name, Text], Field(min_length=1)]


STEP_KINDS: dict[str, type[Part]] = {
    "page": PageStep,
    "task": TaskStep,
    "preference": PreferenceStep,
}


def step_kind(step: Any) -> str | None:
    keys = step if isinstance(step, dict) else getattr(type(step), "model_fields", ())
    return next((kind for kind in STEP_KINDS if kind in keys), None)


Step = Annotated[
    Annotated[PageStep, Tag("page")]
    | Annotated[TaskStep, Tag("task")]
    | Annotated[PreferenceStep, Tag("preference")],
    Discriminator(step_kind),
]


class Session(Part):
    """`opens_after` counts from the end of the session before."""

    name: Name
    opens_after: Duration = 0.0
    steps: Annotated[list[Step], Field(min_length=1)]


class Comparison(Part):
    """Compare the measures of a task between the levels of a factor."""

    task: str
    compare: str
    primary: list[str] = []


class StudyFile(Part):
    format: Literal[1]
    slug: Annotated[str, AfterValidator(check_slug)]
    title: Text
    seed: StrictInt
    participants: Annotated[StrictInt, Field(ge=1)]
    consent: Text
    completion_code: Annotated[Text, Field(max_length=100)] | None = None
    grace: Duration = 600.0
    slot_timeout: Duration = 86_400.0
    corpora: dict[Name, CorpusSource] = {}
    factors: dict[Name, Factor] = {}
    sessions: Annotated[list[Session], Field(min_length=1)]
    analysis: list[Comparison] = []

    def steps(self) -> Iterator[Step]:
        return (step for session in self.sessions for step in session.steps)

    def tasks(self) -> dict[str, TaskStep]:
        return {step.name: step for step in self.steps() if isinstance(step, TaskStep)}

    def preferences(self) -> list[PreferenceStep]:
        return [step for step in self.steps() if isinstance(step, PreferenceStep)]

"""The study file, format 1. `checks` holds the rules that reach across its parts."""

import hashlib
from collections.abc import Iterator
from pathlib import Path
from typing import Annotated, Any, Literal

from pydantic import (
    AfterValidator,
    Discriminator,
    Field,
    JsonValue,
    StrictBool,
    StrictInt,
    Tag,
    ValidationInfo,
    field_validator,
    model_validator,
)
from pydantic.json_schema import SkipJsonSchema

from experiments.apparatus.reporting import Declared
from experiments.design.durations import Duration
from experiments.design.forms import CheckStep, FormStep, QuestionnaireStep
from experiments.design.interludes import BreakStep, DebriefStep, VideoStep, WindowStep
from experiments.design.names import check_level, check_slug
from experiments.design.parts import LevelName, Name, Part, Text, unless_set
from experiments.design.scores import Score
from experiments.languages.tags import ENGLISH, check_tag

SAME = "same"
"""The stored answer of someone who prefers no level."""

Code = Annotated[Text, Field(max_length=100)]
ResourceField = Literal[
    "title",
    "people",
    "concepts",
    "year",
    "venue",
    "abstract",
    "doi",
    "id",
    "url",
    "cited",
    "references",
]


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
    columns: Annotated[
        dict[ResourceField, Text | list[Text]] | None,
        Field(description="For a faceted collection, the column or columns of each field."),
    ] = unless_set()
    separator: Annotated[
        Annotated[str, Field(min_length=1)] | None,
        Field(description="What parts the people or concepts in one cell. Default: recognised."),
    ] = unless_set()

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


STEP_KINDS = (
    *("page", "task", "preference", "questionnaire", "check"),
    *("video", "break", "debrief", "window"),
)


def step_kind(step: Any) -> str | None:
    """The key that makes a step what it is."""
    fields = getattr(type(step), "model_fields", {})
    keys = step if isinstance(step, dict) else [f.alias or name for name, f in fields.items()]
    return next((kind for kind in STEP_KINDS if kind in keys), None)


FollowingStep = Annotated[
    Annotated[PageStep, Tag("page")]
    | Annotated[QuestionnaireStep, Tag("questionnaire")]
    | Annotated[CheckStep, Tag("check")]
    | Annotated[VideoStep, Tag("video")]
    | Annotated[BreakStep, Tag("break")],
    Discriminator(step_kind),
]
"""A step that can follow each trial of a task."""


class Pinned(Part):
    """What a published task took from other packages, so that its data outlive them.

    `apparatuses` and `measures` give the package and release of each.
    """

    product: str
    apparatuses: dict[str, str]
    measures: dict[str, str]
    declared: dict[str, Declared]
    extra: dict[str, Declared]


class TaskStep(Part):
    """One trial in an apparatus for each condition of the factors in `for_each`."""

    task: str
    name: Name
    practice: StrictBool = False
    for_each: list[str] = []
    finish_early: StrictBool = True
    settings: dict[str, JsonValue] = {}
    after_each: list[FollowingStep] = unless_set([])
    extra_measures: Annotated[
        list[str], Field(description="Measures that other packages add, by name.")
    ] = unless_set([])
    pinned: SkipJsonSchema[Pinned | None] = unless_set()


class PreferenceStep(Part):
    """Questions on which level of a within factor the participant preferred."""

    preference: str
    questions: Annotated[dict[Name, Text], Field(min_length=1)]


Step = Annotated[
    Annotated[PageStep, Tag("page")]
    | Annotated[TaskStep, Tag("task")]
    | Annotated[PreferenceStep, Tag("preference")]
    | Annotated[QuestionnaireStep, Tag("questionnaire")]
    | Annotated[CheckStep, Tag("check")]
    | Annotated[VideoStep, Tag("video")]
    | Annotated[BreakStep, Tag("break")]
    | Annotated[DebriefStep, Tag("debrief")]
    | Annotated[WindowStep, Tag("window")],
    Discriminator(step_kind),
]


class Session(Part):
    """`opens_after` counts from the end of the session before."""

    name: Name
    opens_after: Duration = 0.0
    steps: Annotated[list[Step], Field(min_length=1)]


class Comparison(Part):
    """Compare the measures of a task, or a questionnaire's scores, between a factor's levels."""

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
    language: Annotated[
        str,
        AfterValidator(check_tag),
        Field(description="Of participants' pages: en, de, es, fr, zh-Hans, or one in `strings`."),
    ] = unless_set(ENGLISH)
    strings: Annotated[
        dict[str, JsonValue],
        Field(description="Your own text, or plural forms, for any string, by its English."),
    ] = unless_set({})
    completion_code: Code | None = None
    screen_out_code: Code | None = unless_set()
    no_consent_code: Code | None = unless_set()
    grace: Duration = 600.0
    slot_timeout: Duration = 86_400.0
    corpora: dict[Name, CorpusSource] = {}
    factors: dict[Name, Factor] = {}
    sessions: Annotated[list[Session], Field(min_length=1)]
    analysis: list[Comparison] = []

    @field_validator("screen_out_code", "no_consent_code")
    @classmethod
    def _own_code(cls, code: str | None, info: ValidationInfo) -> str | None:
        if code and code in (info.data.get("completion_code"), info.data.get("screen_out_code")):
            raise ValueError("another ending has this code, so nobody could tell them apart")
        return code

    @property
    def consent_hash(self) -> str:
        return hashlib.sha256(self.consent.encode()).hexdigest()

    def steps(self) -> Iterator[Step]:
        return (step for session in self.sessions for step in session.steps)

    def tasks(self) -> dict[str, TaskStep]:
        return {step.name: step for step in self.steps() if isinstance(step, TaskStep)}

    def forms(self) -> list[tuple[FormStep, TaskStep | None]]:
        """The questionnaires and checks, each with the task whose every trial it follows."""
        found: list[tuple[Step, TaskStep | None]] = []
        for step in self.steps():
            if isinstance(step, TaskStep):
                found += [(following, step) for following in step.after_each]
            found.append((step, None))
        return [(step, task) for step, task in found if isinstance(step, FormStep)]

    def scores(self) -> dict[str, dict[str, tuple[QuestionnaireStep, Score]]]:
        """By their task, or their questionnaire if that is asked once, and then by name."""
        found: dict[str, dict[str, tuple[QuestionnaireStep, Score]]] = {}
        for form, task in self.forms():
            if isinstance(form, QuestionnaireStep) and not (task and task.practice):
                for name, score in form.scores.items():
                    found.setdefault((task or form).name, {})[name] = form, score
        return found

    def preferences(self) -> list[PreferenceStep]:
        return [step for step in self.steps() if isinstance(step, PreferenceStep)]

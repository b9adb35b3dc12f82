"""Everything that is found in one version's finishers. Pages, commands and exports only read it."""

from collections.abc import Iterator
from typing import Literal

from analysis.statistics.results import (
    Contrast,
    Dropped,
    Figures,
    MixedModel,
    Omnibus,
    Result,
    Summary,
)


class Group(Figures):
    """One level's summary, and the one value of each person in it."""

    level: str
    summary: Summary
    values: dict[str, float]


class MeasureFinding(Figures):
    measure: str
    primary: bool
    groups: list[Group]
    contrasts: list[Contrast]
    omnibus: Omnibus | None = None
    model: MixedModel | None = None
    # Whether every value, mean and difference here is of natural logarithms.
    log: bool = False
    # Sentences that a reader of this measure's results must know.
    remarks: list[str] = []
    # Only a score and a `reported` measure have these, as the catalogue does not know them.
    title: str = ""
    meaning: str = ""
    reported: bool = False
    unit: str = ""
    whole: bool = False


class TaskFinding(Figures):
    """One entry of the analysis plan. A task with none has no `factor`, and is only described."""

    task: str
    factor: str | None
    between: bool
    measures: list[MeasureFinding]
    kind: Literal["task", "questionnaire"] = "task"


class SignTest(Figures):
    level_a: str
    level_b: str
    result: Result


class PreferenceFinding(Figures):
    """`counts` has each level of the factor, in the study file's order, and then `same`."""

    step: str
    factor: str
    question: str
    text: str
    counts: dict[str, int]
    chi_square: Result
    signs: list[SignTest]
    dropped: list[Dropped]


class Findings(Figures):
    participants: list[str]
    # By trial: its novelties, which depend on everyone else's products too.
    novelties: dict[int, dict[str, float | None]]
    tasks: list[TaskFinding]
    preferences: list[PreferenceFinding]

    def contrasts(self) -> Iterator[tuple[TaskFinding, MeasureFinding, Contrast]]:
        for task in self.tasks:
            for measure in task.measures:
                for contrast in measure.contrasts:
                    yield task, measure, contrast

    def primary(self) -> list[tuple[TaskFinding, MeasureFinding, Contrast]]:
        return [found for found in self.contrasts() if found[1].primary]


class TableFindings(Figures):
    """What is found in a user's own table. `findings` has one task, with one measure.

    `n` counts the people in the first test, and `dropped` is everyone missing from any. `notes` is
    what the reader inferred or passed over, and `warnings` what may make the results wrong.
    """

    name: str
    rows: int
    n: int
    findings: Findings
    dropped: list[Dropped]
    notes: list[str]
    warnings: list[str]

    @property
    def task(self) -> TaskFinding:
        return self.findings.tasks[0]

    @property
    def measure(self) -> MeasureFinding:
        return self.task.measures[0]

"""One row per person, as JASP, jamovi and SPSS want it for paired tests and repeated measures."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import product
from statistics import fmean

from analysis.export.names import identifiers
from analysis.export.people import version_numbers
from analysis.export.table import PARTICIPANT, SEQUENCE, VERSION, Column, Row, Table
from analysis.export.trials import factor_columns, measured
from analysis.measures.catalogue import MEASURES, measures_of
from analysis.sample import Sample
from experiments.design.schema import SAME, StudyFile, TaskStep
from experiments.design.steps import preference_steps

Condition = tuple[tuple[str, str], ...]
"""Pairs of a factor and its level."""
Key = tuple[object, ...]


def wide_table(designs: Sequence[StudyFile]) -> Table[Sample]:
    between = {n for d in designs for n, factor in d.factors.items() if factor.assign == "between"}
    columns: dict[Key, Column] = {(c.name,): c for c in (PARTICIPANT, VERSION, SEQUENCE)}
    columns |= {(c.name,): c for c in factor_columns(designs) if c.name in between}
    several_tasks = len({task.name for design in designs for task in _tasks(design)}) > 1
    for design in designs:
        columns |= _measure_columns(design, several_tasks)
    for design in designs:
        columns |= _preference_columns(design)
    names = identifiers([column.name for column in columns.values()])

    def rows(sample: Sample) -> Iterator[Row]:
        return ([cells.get(key) for key in columns] for cells in _people(sample))

    return Table(
        "wide",
        "One row per person in the analysis, for JASP, jamovi and SPSS. Repeated trials are "
        "averaged, as in the tests.",
        [column._replace(name=name) for column, name in zip(columns.values(), names, strict=True)],
        rows,
        key=("participant",),
    )


def _tasks(design: StudyFile) -> list[TaskStep]:
    return [task for task in design.tasks().values() if not task.practice]


def _conditions(design: StudyFile, task: TaskStep) -> list[Condition]:
    """Each cell of the within factors, and each level of a factor that the plan compares."""
    crossed = [name for name in task.for_each if design.factors[name].assign == "within"]
    compared = [
        [comparison.compare]
        for comparison in design.analysis
        if comparison.task == task.name and comparison.compare in task.for_each
        if design.factors[comparison.compare].assign != "between"
    ]
    return list(
        dict.fromkeys(
            tuple(zip(factors, levels, strict=True))
            for factors in (crossed, *compared)
            for levels in product(*(design.factors[name].levels for name in factors))
        )
    )


def _measure_columns(design: StudyFile, several_tasks: bool) -> dict[Key, Column]:
    columns: dict[Key, Column] = {}
    for task in _tasks(design):
        for measure, condition in product(measures_of(design, task), _conditions(design, task)):
            name = [*[task.name] * several_tasks, measure, *(level for _, level in condition)]
            where = "".join(f", {factor} {level}" for factor, level in condition)
            about = f"{MEASURES[measure].title} in the task {task.name}{where}"
            columns[task.name, measure, condition] = Column("_".join(name), "number", about)
    return columns


def _preference_columns(design: StudyFile) -> dict[Key, Column]:
    columns: dict[Key, Column] = {}
    for step_id, step in preference_steps(design).items():
        factor = design.factors[step.preference]
        levels = {level: factor.label(level) or level for level in factor.levels}
        for question, text in step.questions.items():
            columns[step_id, question] = Column(question, "string", text, levels | {SAME: SAME})
    return columns


def _people(sample: Sample) -> Iterator[dict[Key, object]]:
    design = sample.design
    conditions = {task.name: _conditions(design, task) for task in _tasks(design)}
    numbers = version_numbers(sample)
    people: dict[int, dict[Key, object]] = {
        person.pk: {
            ("participant",): person.label,
            ("version",): numbers[person.version_id],
            ("sequence",): person.sequence,
        }
        for person in sample.finishers
    }
    values: dict[tuple[int, Key], list[float]] = defaultdict(list)
    for trial in sample.pool:
        for name, level in trial.levels.items():
            if name in design.factors and design.factors[name].assign == "between":
                people[trial.participant_id][name,] = level
        met = [c for c in conditions.get(trial.task, []) if set(c) <= trial.levels.items()]
        for condition, (measure, value) in product(met, measured(sample, trial).items()):
            if value is not None:
                values[trial.participant_id, (trial.task, measure, condition)].append(value)
    for (who, key), repeats in values.items():
        people[who][key] = fmean(repeats)
    for person, response in sample.responses():
        if person.pk in people:
            people[person.pk][response.step, response.question] = response.answer
    yield from people.values()

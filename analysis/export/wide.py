"""One row per person, as JASP, jamovi and SPSS want it for paired tests and repeated measures."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import product
from statistics import fmean

from analysis.export.names import identifiers
from analysis.export.participants import version_numbers
from analysis.export.table import PARTICIPANT, SEQUENCE, VERSION, Column, Row, Table
from analysis.export.trials import factor_columns, measured
from analysis.export.wide_answers import Condition, Key, answer_cells, answer_columns
from analysis.measures.catalogue import described_measures
from analysis.measures.scoring import score_measures
from analysis.sample import Sample
from experiments.design.schema import SAME, StudyFile, TaskStep
from experiments.design.steps import preference_steps


def wide_table(designs: Sequence[StudyFile], combined: Sequence[StudyFile] = ()) -> Table[Sample]:
    """`combined` are analysed as one of `designs`, but may have asked other questions."""
    between = {n for d in designs for n, factor in d.factors.items() if factor.assign == "between"}
    columns: dict[Key, Column] = {(c.name,): c for c in (PARTICIPANT, VERSION, SEQUENCE)}
    columns |= {(c.name,): c for c in factor_columns(designs) if c.name in between}
    several_tasks = len({task.name for design in designs for task in _tasks(design)}) > 1
    for design in designs:
        columns |= _measure_columns(design, several_tasks)
    for design in designs:
        columns |= _preference_columns(design)
    columns |= answer_columns([*designs, *combined], _conditions)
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
        measures = described_measures(design, task)
        measures |= score_measures(design, task.name)
        for measure, condition in product(measures, _conditions(design, task)):
            name = [*[task.name] * several_tasks, measure, *(level for _, level in condition)]
            where = "".join(f", {factor} {level}" for factor, level in condition)
            about = f"{measures[measure].title} in the task {task.name}{where}"
            columns[task.name, measure, condition] = Column("_".join(name), "number", about)
    for form in (name for name in design.scores() if name not in design.tasks()):
        for score, it in score_measures(design, form).items():
            columns[form, score, ()] = Column(f"{form}_{score}", "number", it.meaning)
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
    sequences = {version.pk: version.sequences for version in sample.versions}
    between = [name for name, factor in design.factors.items() if factor.assign == "between"]
    people: dict[int, dict[Key, object]] = {
        person.pk: {
            ("participant",): person.label,
            ("version",): numbers[person.version_id],
            ("sequence",): person.sequence,
        }
        | {(name,): sequences[person.version_id][person.sequence - 1][0][name] for name in between}
        for person in sample.finishers
    }
    values: dict[tuple[int, Key], list[float]] = defaultdict(list)
    for trial in sample.analysed_trials:
        met = [c for c in conditions.get(trial.task, []) if set(c) <= trial.levels.items()]
        for condition, (measure, value) in product(met, measured(sample, trial).items()):
            if value is not None:
                values[trial.participant_id, (trial.task, measure, condition)].append(value)
    for (who, key), repeats in values.items():
        people[who][key] = fmean(repeats)
    for one in sample.scored:
        if one.trial is None and one.participant.pk in people:
            people[one.participant.pk] |= {(one.task, n, ()): it for n, it in one.values.items()}
    for who, key, cell in answer_cells(sample, _conditions):
        if who in people:
            people[who][key] = cell
    for person, response in sample.responses():
        if person.pk in people and not response.form:
            people[person.pk][response.step, response.question] = response.answer
    yield from people.values()

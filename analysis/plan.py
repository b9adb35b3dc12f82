"""Carries out a study file's analysis plan on its finishers' products and answers."""

from collections.abc import Callable, Mapping, Sequence
from itertools import combinations
from typing import NamedTuple

from analysis.findings import Findings, MeasureFinding, PreferenceFinding, SignTest, TaskFinding
from analysis.measures.catalogue import MEASURES, Measure, Values, reported_measures
from analysis.measures.kinds import items_for, measure_together, remarks_on
from analysis.measures.mishaps import Course, failures, timeouts
from analysis.measures.scoring import score_measures
from analysis.statistics.comparing import compare, groups_of
from analysis.statistics.correction import correct, correct_together
from analysis.statistics.counts import chi_square, sign
from analysis.statistics.jackknife import Holding
from analysis.statistics.results import Dropped
from analysis.statistics.trials import POSITION, Observation, reduce_trials
from experiments.design.apparatuses import product_model
from experiments.design.measures import measure_names
from experiments.design.schema import SAME, Comparison, PreferenceStep, StudyFile
from experiments.design.steps import preference_steps
from experiments.products import Product, Report


class MeasuredTrial(NamedTuple):
    """A questionnaire that is asked once stands as a task with one trial and no product."""

    id: int
    participant: str
    task: str
    levels: dict[str, str]
    position: int
    # None if it could not be computed. `values` then has only the time.
    product: Product | None
    values: Values
    course: Course = Course()


Answers = Mapping[tuple[str, str, str], str]
"""An answer by participant, step and question."""


def carry_out(
    design: StudyFile, participants: list[str], trials: Sequence[MeasuredTrial], answers: Answers
) -> Findings:
    """Analyse `participants`, whose trials (without practice) are `trials`."""
    tasks = [name for name, task in design.tasks().items() if not task.practice]
    tasks += [name for name in design.scores() if name not in tasks]
    by_task = {name: [trial for trial in trials if trial.task == name] for name in tasks}
    novelties: dict[int, Values] = {}
    for name, own in by_task.items():
        products = {trial.id: trial.product for trial in own if trial.product}
        novelties |= zip(products, measure_together(list(products.values())), strict=True)
        by_task[name] = [t._replace(values=t.values | novelties.get(t.id, {})) for t in own]

    planned = {comparison.task for comparison in design.analysis}
    findings = Findings(
        participants=participants,
        novelties=novelties,
        tasks=[
            *(_compare(design, c, participants, by_task[c.task]) for c in design.analysis),
            *(_describe(design, name, by_task[name]) for name in tasks if name not in planned),
        ],
        preferences=[
            _prefer(design, step_id, step, question, participants, answers)
            for step_id, step in preference_steps(design).items()
            for question in step.questions
        ],
    )
    for task in findings.tasks:
        _name_scores(design, task)
    correct_together([contrast for _, _, contrast in findings.primary()])
    primary = [measure for task in findings.tasks for measure in task.measures if measure.primary]
    correct_together([measure.omnibus for measure in primary if measure.omnibus])
    return findings


def _name_scores(design: StudyFile, task: TaskFinding) -> None:
    scores, reported = score_measures(design, task.task), reported_measures(design, task.task)
    task.kind = "task" if task.task in design.tasks() else "questionnaire"
    for finding in task.measures:
        if about := scores.get(finding.measure):
            finding.title, finding.meaning = about.title, about.meaning
        elif about := reported.get(finding.measure):
            finding.title, finding.meaning, finding.reported = about.title, about.meaning, True
            finding.unit, finding.whole = about.unit, about.whole


def _applicable(design: StudyFile, task: str, trials: list[MeasuredTrial]) -> list[str]:
    """Leave out what no product can have, such as agreement with labels that the corpus lacks."""
    measured = [trial.values for trial in trials if trial.product]
    own = measure_names(design.tasks()[task], design.factors) if task in design.tasks() else ()
    found = [name for name in own if not measured or any(name in v for v in measured)]
    return [*found, *design.scores().get(task, ())]


def _by_level(
    trials: list[MeasuredTrial], levels: list[str], level_of: Callable[[MeasuredTrial], str]
) -> dict[str, list[MeasuredTrial]]:
    return {level: [trial for trial in trials if level_of(trial) == level] for level in levels}


def _remarks(
    design: StudyFile, task: str, measure: str, by_level: dict[str, list[MeasuredTrial]]
) -> list[str]:
    products = {level: [t.product for t in own if t.product] for level, own in by_level.items()}
    step = design.tasks().get(task)
    if step is None or product_model(step, design.factors) is not Report:
        return remarks_on(measure, products)
    courses = {level: [trial.course for trial in own] for level, own in by_level.items()}
    # Where nobody may finish early, every trial is meant to run to its limit.
    late = timeouts("Trials", measure, courses) if step.finish_early else []
    return late + failures(measure, courses)


def _observe(
    design: StudyFile, trial: MeasuredTrial, factor: str, measure: str, reported: Measure | None
) -> Observation:
    others = {
        name: trial.levels[name]
        for name, other in design.factors.items()
        if name in trial.levels and name != factor and other.assign != "between"
    }
    score = score_measures(design, trial.task).get(measure)
    about = score or (trial.product and (reported or MEASURES[measure]))
    return Observation(
        trial.participant,
        trial.levels[factor],
        trial.values.get(measure),
        {POSITION: str(trial.position), **others},
        about.missing if about else "a product that could not be computed",
    )


def _holdings(trials: list[MeasuredTrial], factor: str, measure: str) -> list[Holding] | None:
    if (items := items_for(measure)) is None:
        return None
    return [
        Holding(trial.participant, trial.levels[factor], items(trial.product))
        for trial in trials
        if trial.product
    ]


def _compare(
    design: StudyFile, comparison: Comparison, participants: list[str], trials: list[MeasuredTrial]
) -> TaskFinding:
    factor = design.factors[comparison.compare]
    levels, between = list(factor.levels), factor.assign == "between"
    by_level = _by_level(trials, levels, lambda trial: trial.levels[comparison.compare])
    measures, reported = [], reported_measures(design, comparison.task)
    for name in dict.fromkeys([*comparison.primary, *_applicable(design, comparison.task, trials)]):
        own = reported.get(name)
        observed = [_observe(design, trial, comparison.compare, name, own) for trial in trials]
        found = compare(
            name,
            observed,
            participants,
            levels,
            between=between,
            time=own.unit in ("ms", "s") if own else name == "seconds",
            holdings=None if own else _holdings(trials, comparison.compare, name),
        )
        found.primary = name in comparison.primary
        found.remarks = _remarks(design, comparison.task, name, by_level)
        measures.append(found)
    return TaskFinding(
        task=comparison.task, factor=comparison.compare, between=between, measures=measures
    )


def _describe(design: StudyFile, task: str, trials: list[MeasuredTrial]) -> TaskFinding:
    """Give means per condition, and no tests: none were planned."""
    factors = {name: f for name, f in design.factors.items() if f.assign != "paired"}

    def ranks(trial: MeasuredTrial) -> list[int]:
        return [
            list(f.levels).index(trial.levels[n]) for n, f in factors.items() if n in trial.levels
        ]

    def condition(trial: MeasuredTrial) -> str:
        return ", ".join(trial.levels[name] for name in factors if name in trial.levels) or "all"

    conditions = list(dict.fromkeys(condition(trial) for trial in sorted(trials, key=ranks)))
    by_condition = _by_level(trials, conditions, condition)
    measures = []
    for name in _applicable(design, task, trials):
        cells = reduce_trials(
            Observation(t.participant, condition(t), t.values.get(name)) for t in trials
        )
        groups = groups_of(cells, conditions)
        measures.append(
            MeasureFinding(
                measure=name,
                primary=False,
                groups=groups,
                contrasts=[],
                remarks=_remarks(design, task, name, by_condition),
            )
        )
    return TaskFinding(task=task, factor=None, between=False, measures=measures)


def _prefer(
    design: StudyFile,
    step_id: str,
    step: PreferenceStep,
    question: str,
    participants: list[str],
    answers: Answers,
) -> PreferenceFinding:
    levels = list(design.factors[step.preference].levels)
    given = {who: answers.get((who, step_id, question)) for who in participants}
    counts = {answer: list(given.values()).count(answer) for answer in [*levels, SAME]}
    signs = [
        SignTest(level_a=a, level_b=b, result=sign(counts[a], counts[b]))
        for a, b in combinations(levels, 2)
    ]
    if len(signs) > 1:
        correct([pair.result for pair in signs])
    return PreferenceFinding(
        step=step_id,
        factor=step.preference,
        question=question,
        text=step.questions[question],
        counts=counts,
        chi_square=chi_square(list(counts.values())),
        signs=signs,
        dropped=[
            Dropped(participant=who, reason="no answer")
            for who, answer in given.items()
            if answer not in counts
        ],
    )

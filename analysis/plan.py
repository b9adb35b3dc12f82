"""Carries out a study file's analysis plan on its finishers' products and answers."""

from collections.abc import Mapping, Sequence
from itertools import combinations
from typing import NamedTuple

from analysis.findings import (
    Findings,
    Group,
    MeasureFinding,
    PreferenceFinding,
    SignTest,
    TaskFinding,
)
from analysis.measures.catalogue import MEASURES, Values, measure_in_pool, measures_of
from analysis.statistics.contrasts import (
    Cells,
    Observation,
    contrast_levels,
    reduce_trials,
    values_at,
)
from analysis.statistics.correction import correct, correct_contrasts
from analysis.statistics.counts import chi_square, sign
from analysis.statistics.means import summarise
from analysis.statistics.results import Dropped
from experiments.design.counterbalancing import sequences
from experiments.design.schema import SAME, Comparison, PreferenceStep, StudyFile, TaskStep
from experiments.design.steps import plan_steps
from experiments.products import Product


class MeasuredTrial(NamedTuple):
    id: int
    participant: str
    task: str
    levels: dict[str, str]
    product: Product
    values: Values


Answers = Mapping[tuple[str, str, str], str]
"""An answer by participant, step and question."""


def carry_out(
    design: StudyFile, participants: list[str], trials: Sequence[MeasuredTrial], answers: Answers
) -> Findings:
    """Analyse `participants`, whose trials (without practice) are `trials`."""
    tasks = {name: task for name, task in design.tasks().items() if not task.practice}
    pools = {name: [trial for trial in trials if trial.task == name] for name in tasks}
    pooled: dict[int, Values] = {}
    for name, pool in pools.items():
        scores = measure_in_pool([trial.product for trial in pool])
        pooled |= {trial.id: own for trial, own in zip(pool, scores, strict=True)}
        pools[name] = [t._replace(values=t.values | pooled[t.id]) for t in pool]

    planned = {comparison.task for comparison in design.analysis}
    findings = Findings(
        participants=participants,
        pooled=pooled,
        tasks=[
            *(_compare(design, c, participants, pools[c.task]) for c in design.analysis),
            *(
                _describe(design, t, pools[name])
                for name, t in tasks.items()
                if name not in planned
            ),
        ],
        preferences=[
            _prefer(design, step_id, step, question, participants, answers)
            for step_id, step in _preference_steps(design).items()
            for question in step.questions
        ],
    )
    correct_contrasts([contrast for _, _, contrast in findings.primary()])
    return findings


def _preference_steps(design: StudyFile) -> dict[str, PreferenceStep]:
    """By the step's id, which is the same in every sequence."""
    steps = plan_steps(design, sequences(design.factors)[0])
    return {step.id: step.source for step in steps if isinstance(step.source, PreferenceStep)}


def _groups(cells: Cells, levels: Sequence[str]) -> list[Group]:
    by_level = {level: values_at(cells, level) for level in levels}
    return [
        Group(level=level, summary=summarise(list(values.values())), values=values)
        for level, values in by_level.items()
    ]


def _compare(
    design: StudyFile, comparison: Comparison, participants: list[str], pool: list[MeasuredTrial]
) -> TaskFinding:
    factor = design.factors[comparison.compare]
    levels, between = list(factor.levels), factor.assign == "between"
    measures = []
    for name in dict.fromkeys([*comparison.primary, *measures_of(design.tasks()[comparison.task])]):
        cells: Cells = {who: {} for who in participants}
        cells |= reduce_trials(
            Observation(t.participant, t.levels[comparison.compare], t.values[name]) for t in pool
        )
        # Within subjects, the means that are drawn are those of the people who are tested.
        tested = {
            who: row
            for who, row in cells.items()
            if between or sum(value is not None for value in row.values()) >= 2
        }
        missing = MEASURES[name].missing
        measures.append(
            MeasureFinding(
                measure=name,
                primary=name in comparison.primary,
                groups=_groups(tested, levels),
                contrasts=contrast_levels(cells, levels, between=between, missing=missing),
            )
        )
    return TaskFinding(
        task=comparison.task, factor=comparison.compare, between=between, measures=measures
    )


def _describe(design: StudyFile, task: TaskStep, pool: list[MeasuredTrial]) -> TaskFinding:
    """Give means per condition, and no tests: none were planned."""
    factors = {name: f for name, f in design.factors.items() if f.assign != "paired"}

    def ranks(trial: MeasuredTrial) -> list[int]:
        return [
            list(f.levels).index(trial.levels[n]) for n, f in factors.items() if n in trial.levels
        ]

    def condition(trial: MeasuredTrial) -> str:
        return ", ".join(trial.levels[name] for name in factors if name in trial.levels) or "all"

    conditions = list(dict.fromkeys(condition(trial) for trial in sorted(pool, key=ranks)))
    measures = []
    for name in measures_of(task):
        cells = reduce_trials(
            Observation(t.participant, condition(t), t.values[name]) for t in pool
        )
        groups = _groups(cells, conditions)
        measures.append(MeasureFinding(measure=name, primary=False, groups=groups, contrasts=[]))
    return TaskFinding(task=task.name, factor=None, between=False, measures=measures)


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

"""The steps that one sequence leads through, in order."""

import json
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

from experiments.design.counterbalancing import Levels, sequences
from experiments.design.interludes import BreakStep
from experiments.design.schema import (
    Factor,
    PreferenceStep,
    Session,
    Step,
    StudyFile,
    TaskStep,
    step_kind,
)


@dataclass(frozen=True)
class PlannedStep:
    """`source` is what the study file says: the step, the session for a wait, None for the end.

    A step that follows a trial has that trial's id in `trial_step`, and its levels and position.
    """

    id: str
    kind: str
    source: Step | Session | None = None
    levels: Levels = field(default_factory=dict)
    position: int = 1
    count: int = 1
    trial_step: str | None = None


def trial_levels(
    task: TaskStep, factors: Mapping[str, Factor], sequence: Sequence[Levels]
) -> list[Levels]:
    """The levels of each trial of a task, in the order in which the sequence first reaches them."""
    names = [n for n, factor in factors.items() if n in task.for_each or factor.assign == "between"]
    distinct = dict.fromkeys(tuple(levels[name] for name in names) for levels in sequence)
    return [dict(zip(names, levels, strict=True)) for levels in distinct]


def settings_key(task: str, levels: Levels) -> str:
    """Name the settings of a task in one condition. Versions store their settings under it."""
    return json.dumps([task, levels], sort_keys=True)


def plan_steps(study: StudyFile, sequence: Sequence[Levels]) -> list[PlannedStep]:
    """Participants store their place in this list, so its order is part of the stored format."""
    planned = []
    group = {n: sequence[0][n] for n, factor in study.factors.items() if factor.assign == "between"}
    for session in study.sessions:
        if session.opens_after:
            planned.append(PlannedStep(f"{session.name}.wait", "wait", session))
        for number, step in enumerate(session.steps, 1):
            name = f"{session.name}.{number}"
            if isinstance(step, TaskStep):
                trials = trial_levels(step, study.factors, sequence)
                for position, levels in enumerate(trials, 1):
                    place = levels, position, len(trials)
                    trial = PlannedStep(f"{name}.{position}", "task", step, *place)
                    planned += [trial, *_following(trial, step)]
            else:
                planned.append(PlannedStep(name, str(step_kind(step)), step, group))
    return [*planned, PlannedStep("end", "end")]


def _following(trial: PlannedStep, task: TaskStep) -> list[PlannedStep]:
    """A break stands between trials, so the last has none."""
    place = trial.levels, trial.position, trial.count
    return [
        PlannedStep(f"{trial.id}.{number}", str(step_kind(step)), step, *place, trial.id)
        for number, step in enumerate(task.after_each, 1)
        if not (isinstance(step, BreakStep) and trial.position == trial.count)
    ]


def preference_steps(design: StudyFile) -> dict[str, PreferenceStep]:
    """By the step's id, which is the same in every sequence."""
    steps = plan_steps(design, sequences(design.factors)[0])
    return {step.id: step.source for step in steps if isinstance(step.source, PreferenceStep)}

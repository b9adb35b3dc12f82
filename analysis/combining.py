"""Analyses that the analyst asks for: versions combined, or under another version's plan.

They are computed in memory. What is stored is always one version under its own plan.
"""

from collections.abc import Sequence
from dataclasses import replace

from django.utils import timezone

from analysis.computing import find
from analysis.models import Analysis
from analysis.sample import Sample
from experiments.design.apparatuses import apparatus_names, product_model
from experiments.design.measures import declared_measures, measure_names
from experiments.design.schema import StudyFile
from experiments.errors import InputError
from experiments.models import Study, Version


def find_version(study: Study, number: int) -> Version:
    versions = {version.number: version for version in study.versions.order_by("number")}
    if number not in versions:
        known = ", ".join(map(str, versions))
        raise InputError(f"The study {study.slug!r} has no version {number}. It has {known}.")
    return versions[number]


def regroup(
    study: Study, samples: Sequence[Sample], *, combine: bool = False, plan: int | None = None
) -> list[Sample]:
    """Combine analysed samples, or follow the plan of the version numbered `plan`, or both.

    Combined versions otherwise follow the first one's plan, which was frozen before any data.
    """
    chosen = None if plan is None else find_version(study, plan)
    groups = [list(samples)] if combine and samples else [[sample] for sample in samples]
    return [_together(group, chosen or group[0].plan) for group in groups]


def _together(samples: list[Sample], plan: Version) -> Sample:
    first = samples[0]
    if len(samples) == 1 and plan == first.plan:
        return first
    for other in samples[1:]:
        _check_combinable(first.version, other.version)
    _check_plan(first.version, plan)
    joined = replace(
        first,
        participants=sorted((p for s in samples for p in s.participants), key=lambda p: p.number),
        trials=sorted(
            (trial for sample in samples for trial in sample.trials),
            key=lambda trial: (trial.participant.number, trial.pk),
        ),
        measurements={pk: m for sample in samples for pk, m in sample.measurements.items()},
        versions=[sample.version for sample in samples],
        plan=plan,
    )
    joined.analysis = Analysis(
        version=joined.version,
        cohort=joined.cohort,
        fingerprint=joined.fingerprint,
        content=find(joined).model_dump_json(),
        computed_at=timezone.now(),
    )
    return joined


def _outline(design: StudyFile) -> dict[str, object]:
    """What must agree for two versions' sequences, trials and answers to mean the same."""
    tasks = [task for task in design.tasks().values() if not task.practice]
    return {
        "factors or levels": [(n, f.assign, list(f.levels)) for n, f in design.factors.items()],
        "tasks": {
            task.name: (
                apparatus_names(task, design.factors),
                product_model(task, design.factors),
                set(task.for_each),
            )
            for task in tasks
        },
        "scores": {
            (task, name): (
                score.model_dump(exclude={"title"}),
                [form.asked[i].shape for i in score.items],
            )
            for task, scores in design.scores().items()
            for name, (form, score) in scores.items()
        },
        "reported measures": {
            (task.name, name): it.model_dump(exclude={"title", "meaning"})
            for task in tasks
            for name, it in declared_measures(task, design.factors).items()
        },
        "extra measures": {task.name: set(task.extra_measures) for task in tasks},
        "preference questions": [(s.preference, set(s.questions)) for s in design.preferences()],
    }


def _check_combinable(first: Version, other: Version) -> None:
    theirs = _outline(other.design)
    if unlike := [part for part, ours in _outline(first.design).items() if ours != theirs[part]]:
        raise InputError(
            f"Versions {first.number} and {other.number} cannot be combined, as their "
            f"{' and their '.join(unlike)} differ. Choose others with --versions, or leave out "
            "--combine."
        )


def _check_plan(version: Version, plan: Version) -> None:
    design = version.design
    for comparison in plan.design.analysis:
        task, factor = design.tasks().get(comparison.task), design.factors.get(comparison.compare)
        own, planned = (d.scores().get(comparison.task, {}) for d in (design, plan.design))
        if lacking := [name for name in comparison.primary if name in planned and name not in own]:
            raise InputError(
                f"The plan of version {plan.number} has the score {lacking[0]!r}, which version "
                f"{version.number} lacks. Choose other versions with --versions, or another plan."
            )
        if own and not task and factor and factor.assign == "between" and len(factor.levels) > 1:
            continue
        if not (
            task
            and comparison.task in plan.design.tasks()
            and factor
            and not task.practice
            and task.task == plan.design.tasks()[comparison.task].task
            and len(factor.levels) > 1
            and (factor.assign == "between" or comparison.compare in task.for_each)
        ):
            raise InputError(
                f"The plan of version {plan.number} compares {comparison.task!r} by "
                f"{comparison.compare!r}, which version {version.number} did not vary in that "
                "task. Choose other versions with --versions, or another plan."
            )
        known = {*own, *measure_names(task, design.factors)}
        if lacking := [name for name in comparison.primary if name not in known]:
            raise InputError(
                f"The plan of version {plan.number} has the measure {lacking[0]!r}, which version "
                f"{version.number} lacks. Choose other versions with --versions, or another plan."
            )

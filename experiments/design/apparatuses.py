"""Which apparatus a task uses. With `task: $factor` each level has one, and its own `settings`."""

from collections.abc import Mapping
from typing import Any

from experiments.apparatus.registry import (
    APPARATUSES,
    OUTSIDE_APPARATUSES,
    apparatus_class,
    usable_apparatuses,
)
from experiments.design.counterbalancing import Levels
from experiments.design.names import suggest
from experiments.design.problems import Place, Problem
from experiments.design.references import fill, fill_text
from experiments.design.schema import Factor, StudyFile, TaskStep
from experiments.products import PRODUCTS, BaseProduct

Factors = Mapping[str, Factor]


def varied_by(task: TaskStep) -> str | None:
    """The factor that chooses the task's apparatus, if one does."""
    return task.task[1:].partition(".")[0] if task.task.startswith("$") else None


def apparatus_name(task: TaskStep, factors: Factors, levels: Levels) -> str:
    return fill_text(task.task, factors, levels)


def apparatus_names(task: TaskStep, factors: Factors) -> list[str]:
    names = (apparatus_name(task, factors, levels) for levels in _choices(task, factors))
    return list(dict.fromkeys(names))


def apparatuses_in(study: StudyFile) -> set[str]:
    tasks = study.tasks().values()
    return {name for task in tasks for name in apparatus_names(task, study.factors)}


def level_settings(task: TaskStep, factors: Factors, levels: Levels) -> dict[str, Any]:
    """What the level that chooses the apparatus adds to the step's settings, or replaces."""
    factor = varied_by(task)
    own = factors[factor].levels[levels[factor]].get("settings") if factor else None
    return own if isinstance(own, dict) else {}


def product_model(task: TaskStep, factors: Factors) -> type[BaseProduct]:
    if task.pinned:
        return PRODUCTS[task.pinned.product]
    return _yields(task, factors, _choices(task, factors)[0])


def written_settings(task: TaskStep, factors: Factors) -> dict[str, Any]:
    """Unchecked, and with references unfilled. If a factor picks the apparatus, the first one's."""
    return task.settings | level_settings(task, factors, _choices(task, factors)[0])


def settings_place(task: TaskStep, levels: Levels) -> Place:
    """Where `level_settings` stand in the file."""
    factor = str(varied_by(task))
    return ("factors", factor, "levels", levels.get(factor, ""), "settings")


def choice_problems(task: TaskStep, factors: Factors, place: Place) -> list[Problem]:
    """What keeps a task from having a known apparatus at each level, with one kind of product."""
    factor, problems = varied_by(task), list[Problem]()
    unvaried = factor in factors and factor not in task.for_each
    if factor and (factor not in factors or (unvaried and factors[factor].assign != "between")):
        fill(task.task, factors, {}, place, problems)
        return problems or [Problem(place, "name an apparatus, or a factor like $interface.")]
    for levels in _choices(task, factors):
        unfilled: list[Problem] = []
        name = str(fill(task.task, factors, levels, place, unfilled))
        if not unfilled and (cause := _unusable(name)):
            unfilled.append(Problem(place, cause))
        own = factors[factor].levels[levels[factor]].get("settings") if factor else None
        if not isinstance(own, dict | None):
            unfilled.append(Problem(settings_place(task, levels), "write a mapping of settings."))
        problems += unfilled
    if problems or factor is None:
        return problems
    kinds = {
        _yields(task, factors, levels).__name__.lower(): levels[factor]
        for levels in _choices(task, factors)
    }
    told = " and ".join(f"{level!r} yields the product {kind!r}" for kind, level in kinds.items())
    cause = f"{told}, so they have no measures in common. Use a task for each, or change a level."
    return [Problem(place, cause)] if len(kinds) > 1 else []


def _unusable(name: str) -> str | None:
    if name in APPARATUSES:
        return None
    if name in OUTSIDE_APPARATUSES.entries:
        return OUTSIDE_APPARATUSES.problem(name)
    hint = suggest(name, usable_apparatuses())
    return f"there is no apparatus {name!r}. {hint} If a package adds it, install that."


def _choices(task: TaskStep, factors: Factors) -> list[Levels]:
    factor = varied_by(task)
    return [{factor: level} for level in factors[factor].levels] if factor else [{}]


def _yields(task: TaskStep, factors: Factors, levels: Levels) -> type[BaseProduct]:
    settings = task.settings | level_settings(task, factors, levels)
    return apparatus_class(apparatus_name(task, factors, levels)).yields(settings)

"""The wide table's columns for the items of questionnaires."""

from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from itertools import product
from statistics import fmean

from analysis.export.table import Column
from analysis.measures.scoring import item_values
from analysis.sample import Sample
from experiments.design.forms import QuestionnaireStep
from experiments.design.items import Item
from experiments.design.schema import StudyFile, TaskStep

Condition = tuple[tuple[str, str], ...]
"""Pairs of a factor and its level."""
Conditions = Callable[[StudyFile, TaskStep], list[Condition]]
Key = tuple[object, ...]

_OF_OPTION = {"choice": "1 if chosen", "ranking": "rank", "pairs": "times chosen"}


def _items(
    design: StudyFile, conditions: Conditions
) -> dict[tuple[str, str], tuple[Item, list[Condition]]]:
    """After trials, only what can be averaged over those of a condition."""
    return {
        (form.name, name): (item, conditions(design, task) if task else [()])
        for form, task in design.forms()
        if isinstance(form, QuestionnaireStep) and not (task and task.practice)
        for name, item in form.asked.items()
        if task is None or item.numeric or item.several
    }


def answer_columns(designs: Sequence[StudyFile], conditions: Conditions) -> dict[Key, Column]:
    columns: dict[Key, Column] = {}
    for design in designs:
        for (form, name), (item, cells) in _items(design, conditions).items():
            for option, cell in product(list(item.options) if item.several else [""], cells):
                key = form, name, item.type, option, cell
                label = "_".join(filter(None, [form, name, option, *(level for _, level in cell)]))
                about = item.text + "".join(f" ({factor} {level})" for factor, level in cell)
                if option:
                    about += f" {item.options[option]}: {_OF_OPTION[item.type]}"
                if item.numeric or item.several:
                    columns[key] = Column(label, "number", about)
                else:
                    known = columns[key].levels if key in columns else {}
                    columns[key] = Column(label, "string", about, {**known, **item.options})
    return columns


def answer_cells(sample: Sample, conditions: Conditions) -> Iterator[tuple[int, Key, object]]:
    """By participant's id. Each answer is read as the item of that person's own version."""
    items = {version.pk: _items(version.design, conditions) for version in sample.versions}
    if not any(items.values()):
        return
    levels: dict[int | None, dict[str, str]] = {trial.pk: trial.levels for trial in sample.trials}
    numbers: dict[tuple[int, Key], list[float]] = defaultdict(list)
    for person, response in sample.responses():
        if not (found := items[person.version_id].get((response.form, response.question))):
            continue
        item, cells = found
        met = [cell for cell in cells if set(cell) <= levels.get(response.trial_id, {}).items()]
        for cell, (option, value) in product(met, item_values(item, response.answer).items()):
            key = response.form, response.question, item.type, option, cell
            if isinstance(value, str):
                yield person.pk, key, value
            else:
                numbers[person.pk, key].append(value)
    yield from ((who, key, fmean(repeats)) for (who, key), repeats in numbers.items())

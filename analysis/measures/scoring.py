"""The scores of questionnaires. docs/questionnaires.md has the sources of the formulas."""

from collections import Counter
from collections.abc import Mapping
from math import fsum
from statistics import fmean

from analysis.measures.catalogue import Measure, Values
from experiments.design.forms import QuestionnaireStep
from experiments.design.items import JOINT, Item
from experiments.design.schema import StudyFile
from experiments.design.scores import COLLABORATION, Score

Answers = Mapping[tuple[str, str], str]
"""By questionnaire and item."""

_MEANINGS = {
    "sus": "System Usability Scale, from 0 to 100",
    "raw_tlx": "Raw NASA Task Load Index, from 0 to 100",
    "csi": "Creativity Support Index, from 0 to 100",
}
_ACRONYMS = {"sus": "SUS", "tlx": "TLX", "raw_tlx": "Raw TLX", "csi": "CSI"}


def score_measures(design: StudyFile, task: str) -> dict[str, Measure]:
    """What the scores of a task, or of a questionnaire that is asked once, are called."""
    measures = {}
    for name, (form, score) in design.scores().get(task, {}).items():
        title = _ACRONYMS.get(name.lower(), name[0].upper() + name[1:].replace("_", " "))
        meaning = _MEANINGS.get(score.method) or _plain_meaning(form, score)
        measures[name] = Measure(score.title or title, meaning, missing="an item left out")
    return measures


def _plain_meaning(form: QuestionnaireStep, score: Score) -> str:
    what = f"{score.method.capitalize()} of {len(score.items)} items"
    what = f"The item {score.items[0]}" if len(score.items) == 1 else what
    return f"{what} of {form.name}" + f", {len(set(score.reversed))} reversed" * bool(
        score.reversed
    )


def pairs_of(design: StudyFile, form: QuestionnaireStep, score: Score) -> tuple[str, str, Item]:
    """The questionnaire, name and item of a score's paired comparisons."""
    where, _, name = str(score.pairs).rpartition(".")
    holder = next(other for other, _ in design.forms() if other.name == (where or form.name))
    return holder.name, name, holder.asked[name]


def scores_of(design: StudyFile, task: str, answers: Answers) -> Values:
    """`answers` are those after one trial, and those that are given once."""
    return {
        name: _score(design, form, score, answers)
        for name, (form, score) in design.scores()[task].items()
    }


def _score(
    design: StudyFile, form: QuestionnaireStep, score: Score, answers: Answers
) -> float | None:
    items = [form.asked[name] for name in score.items]
    ratings = [
        _rating(item, answers.get((form.name, name), ""), flip=score.is_reversed(name))
        for name, item in zip(score.items, items, strict=True)
    ]
    if score.method == "csi":
        where, name, pairs = pairs_of(design, form, score)
        given = (form.name, score.items[0]) in answers and answers.get((where, name))
        return csi(ratings, list(pairs.options), given.split(JOINT)) if given else None
    known = [rating for rating in ratings if rating is not None]
    if len(known) < len(ratings):
        return None
    if score.method == "sus":
        return sus(known)
    if score.method == "raw_tlx":
        return raw_tlx(known, [_ends(item) for item in items])
    return fsum(known) if score.method == "sum" else fmean(known)


def _ends(item: Item) -> tuple[float, float]:
    bounds = item.bounds
    assert bounds.min is not None
    assert bounds.max is not None
    return bounds.min, bounds.max


def _rating(item: Item, answer: str, *, flip: bool) -> float | None:
    """Reversed, x becomes min + max - x."""
    if not answer:
        return None
    return sum(_ends(item)) - float(answer) if flip else float(answer)


def sus(ratings: list[float]) -> float:
    """2.5 Σ (x - 1), with every second x reversed: so those contribute 5 less the answer."""
    return 2.5 * fsum(rating - 1 for rating in ratings)


def raw_tlx(ratings: list[float], ends: list[tuple[float, float]]) -> float:
    """The unweighted mean of the six ratings, each brought to a scale from 0 to 100."""
    return fmean(
        100 * (x - low) / (high - low) for x, (low, high) in zip(ratings, ends, strict=True)
    )


def csi(ratings: list[float | None], factors: list[str], chosen: list[str]) -> float | None:
    """Σ (the sum of a factor's two ratings) (the pairs in which it was chosen) / 3."""
    weights, total = Counter(chosen), 0.0
    for place, rating in enumerate(ratings):
        factor = factors[place // 2]
        if rating is None and factor.lower() != COLLABORATION:
            return None
        total += (rating or 0) * weights[factor]
    return total / 3


def item_values(item: Item, answer: str) -> dict[str, float | str]:
    """An answer as cells. For a list, each option's tick, rank or wins; else one cell, at ""."""
    if not answer:
        return {}
    if not item.several:
        return {"": float(answer) if item.numeric else answer}
    chosen = answer.split(JOINT)
    if item.type == "ranking":
        return {option: chosen.index(option) + 1 for option in item.options}
    return {option: chosen.count(option) for option in item.options}

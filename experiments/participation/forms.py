"""Questionnaires and checks: what a browser is shown, and storing what it answers."""

import random
from collections.abc import Mapping
from typing import Any

from django.db.models import Max
from django.utils import timezone

from experiments.apparatus.base import Record
from experiments.design.forms import CheckStep, FormStep, QuestionnaireStep
from experiments.design.items import LONGEST_TEXT, Item, Range
from experiments.design.names import suggest
from experiments.design.references import fill_text
from experiments.design.steps import PlannedStep
from experiments.models import Participant, Response
from experiments.participation import quality
from experiments.participation.answers import AnswerError, stored_answer
from experiments.participation.endings import screen_out
from experiments.participation.prose import render_markdown
from experiments.participation.refusal import RefusedError
from experiments.seeds import derive


def attempt_of(participant: Participant, step: PlannedStep) -> int:
    """The attempt that is due, from 1."""
    made = participant.responses.filter(step=step.id).aggregate(last=Max("attempt"))["last"]
    return int(made or 0) + 1


def describe_form(participant: Participant, step: PlannedStep, form: FormStep) -> Record:
    def filled(text: str | None) -> str:
        return fill_text(text or "", participant.version.design.factors, step.levels)

    names, attempt = list(form.asked), attempt_of(participant, step)
    if form.shuffle:
        _chance(participant, form).shuffle(names)
    hint = form.hint if isinstance(form, CheckStep) and attempt > 1 else None
    return {
        "html": render_markdown(filled(form.intro)),
        "hint": render_markdown(filled(hint)),
        "items": [
            {"id": name, "text": filled(form.asked[name].text), **_shown(participant, form, name)}
            for name in names
        ],
        "attempt": attempt,
        "attempts": form.attempts,
    } | ({"levels": step.levels} if participant.simulated else {})


def _chance(participant: Participant, form: FormStep, *purpose: str) -> random.Random:
    """An order of one's own, which is the same after a reload and in every condition."""
    who = participant.cohort, participant.number
    return random.Random(derive(participant.version.design.seed, "form", *who, form.name, *purpose))


def _options(participant: Participant, form: FormStep, name: str) -> list[str]:
    options = list(form.asked[name].options)
    if form.asked[name].shuffle:
        _chance(participant, form, name).shuffle(options)
    return options


def _shown(participant: Participant, form: FormStep, name: str) -> Record:
    item, options = form.asked[name], _options(participant, form, name)
    values = {option: place for place, option in enumerate(options, 1)}
    keys = {"type", "required", "scale", "multiple", "min", "max", "whole", "unit", "long"}
    shown = item.model_dump(include=keys, exclude_none=True)
    if item.type == "text":
        shown.setdefault("max", LONGEST_TEXT)
    if options:
        shown["options"] = [{"value": values[it], "text": item.options[it]} for it in options]
    if pairs := item.pairs:
        chance = _chance(participant, form, name)
        shown["pairs"] = [[values[it] for it in chance.sample(pair, 2)] for pair in pairs]
        shown["order"] = chance.sample(range(len(pairs)), len(pairs))
    if participant.simulated:
        scores = form.scores.values() if isinstance(form, QuestionnaireStep) else ()
        shown["reversed"] = any(name in s.items and s.is_reversed(name) for s in scores)
        shown |= {} if item.correct is None else {"right": _right(item, item.correct, values)}
    return shown


def _right(item: Item, correct: list[str] | Range, values: Mapping[str, int]) -> Any:
    if item.scale:
        return next(point for point in item.scale.points if item.is_right(str(point)))
    if isinstance(correct, Range):
        return item.number_within(correct)
    if not item.options:
        return float(correct[0]) if item.numeric else correct[0]
    return [values[it] for it in dict.fromkeys(correct)] if item.several else values[correct[0]]


def submit(
    participant: Participant,
    step: PlannedStep,
    form: FormStep,
    answers: Mapping[str, Any],
    attempt: int,
    activity: quality.Activity,
) -> bool:
    """Store one attempt of a locked participant, whole or not at all. Say whether they go on."""
    if attempt < (due := attempt_of(participant, step)):
        return False
    if attempt > due:
        raise RefusedError("wrong_step", f"The current attempt is {due}, not {attempt}.")
    stored, now = _checked(participant, form, answers), timezone.now()
    trial = participant.trials.filter(step=step.trial_step).first() if step.trial_step else None
    seconds = quality.seconds_taken(participant, activity)
    rows = Response.objects.bulk_create(
        Response(
            participant=participant,
            step=step.id,
            form=form.name,
            trial=trial,
            attempt=attempt,
            question=name,
            answer=answer,
            correct=form.asked[name].is_right(answer),
            seconds=seconds,
            answered_at=now,
        )
        for name, answer in stored.items()
    )
    where = form.name + f" (after trial {step.position})" * (step.count > 1)
    # A later attempt is quick, as its questions are known.
    if attempt == 1:
        decisions = {name: len(form.asked[name].pairs) or 1 for name in stored if stored[name]}
        quality.judge(participant, where, decisions, activity)
    wrong = [row.question for row in rows if row.correct is False]
    if len(wrong) <= form.mistakes:
        return True
    if attempt < form.attempts:
        participant.save()
        return False
    tries = f" in {attempt} attempts" * (attempt > 1)
    reason = f"Failed {where}{tries}, with a wrong answer to {', '.join(wrong)}."
    if form.screen_out:
        screen_out(participant, reason)
    else:
        quality.flag(participant, "failed_check", reason)
    return not form.screen_out


def _checked(
    participant: Participant, form: FormStep, answers: Mapping[str, Any]
) -> dict[str, str]:
    unknown = [name for name in answers if name not in form.asked][:5]
    problems = [f"There is no item {name!r}. {suggest(name, form.asked)}" for name in unknown]
    stored = {}
    for name, item in form.asked.items():
        try:
            stored[name] = stored_answer(item, _options(participant, form, name), answers.get(name))
        except AnswerError as error:
            problems.append(f"{name!r} {error}.")
    if problems:
        raise RefusedError("invalid", " ".join(problems), 422)
    return stored

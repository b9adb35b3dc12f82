"""Preference questions. People choose "the first" or "the second"; we store the level."""

from collections.abc import Mapping
from typing import Any

from django.utils import timezone

from experiments.design.names import suggest
from experiments.design.schema import SAME, PreferenceStep
from experiments.models import Participant, Response, Trial
from experiments.participation.refusal import RefusedError

_ORDINALS = ("first", "second", "third", "fourth", "fifth", "sixth", "seventh", "eighth", "ninth")


def compared_trials(participant: Participant, factor: str) -> dict[str, Trial]:
    """For each level in the order seen, its first trial in the latest task that varied it.

    The keys are the answers on offer. Practice counts only where there is nothing else.
    """
    trials = [t for t in participant.trials.order_by("pk") if factor in t.levels]
    task = ([t for t in trials if not t.practice] or trials)[-1].task
    by_level: dict[str, Trial] = {}
    for trial in trials:
        if trial.task == task:
            by_level.setdefault(trial.levels[factor], trial)
    return {
        _ORDINALS[index] if index < len(_ORDINALS) else f"number {index + 1}": trial
        for index, trial in enumerate(by_level.values())
    }


def record_preferences(
    participant: Participant, step_id: str, step: PreferenceStep, answers: Mapping[str, Any]
) -> None:
    """Store an answer to every question, or none."""
    compared = compared_trials(participant, step.preference)
    stored = {choice: trial.levels[step.preference] for choice, trial in compared.items()}
    stored[SAME] = SAME
    problems = [f"{name!r} has no answer." for name in step.questions if name not in answers]
    for name, choice in answers.items():
        if name not in step.questions:
            problems.append(f"There is no question {name!r}. {suggest(name, step.questions)}")
        elif not isinstance(choice, str) or choice not in stored:
            problems.append(
                f"{choice!r:.200} does not answer {name!r}. {suggest(str(choice)[:200], stored)}"
            )
    if problems:
        raise RefusedError("invalid", " ".join(problems), 422)
    now = timezone.now()
    Response.objects.bulk_create(
        Response(
            participant=participant,
            step=step_id,
            question=name,
            answer=stored[answers[name]],
            answered_at=now,
        )
        for name in step.questions
    )

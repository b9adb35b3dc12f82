"""What a participant's browser is told about where they are."""

from django.utils import timezone

from experiments.apparatus.base import Record
from experiments.design.forms import FormStep
from experiments.design.schema import SAME, PageStep, PreferenceStep, TaskStep
from experiments.design.steps import PlannedStep
from experiments.models import Participant
from experiments.participation.endings import ending
from experiments.participation.forms import describe_form
from experiments.participation.interludes import debriefing, describe_interlude
from experiments.participation.preferences import compared_trials
from experiments.participation.progress import steps_of
from experiments.participation.prose import render_markdown
from experiments.pools.drawing import draw
from experiments.versions import apparatus_of, picture_of, seed_of


def describe(participant: Participant) -> Record:
    steps = steps_of(participant)
    step = steps[participant.step_index]
    if participant.withdrawn or participant.screened_out:
        step = PlannedStep(str(participant.status), str(participant.status))
    return {
        "status": participant.status,
        "title": participant.version.design.title,
        "progress": {"done": participant.step_index, "of": len(steps) - 1},
        "step": {"id": step.id, "kind": step.kind, **_details(participant, step)},
    } | ({"participant": participant.number} if participant.simulated else {})


def _details(participant: Participant, step: PlannedStep) -> Record:
    if isinstance(step.source, PageStep):
        return {"html": render_markdown(step.source.page)}
    if isinstance(step.source, TaskStep):
        return _task(participant, step, step.source)
    if isinstance(step.source, PreferenceStep):
        return _preference(participant, step.source)
    if isinstance(step.source, FormStep):
        return describe_form(participant, step, step.source)
    if step.source and step.kind != "wait":
        return describe_interlude(participant, step)
    if participant.opens_at:
        seconds = (participant.opens_at - timezone.now()).total_seconds()
        return {"opens_at": participant.opens_at.isoformat(), "seconds_left": max(seconds, 0)}
    if participant.withdrawn:
        return {}
    debrief = debriefing(participant, steps_of(participant))
    return ending(participant) | ({"html": debrief} if debrief else {})


def _task(participant: Participant, step: PlannedStep, task: TaskStep) -> Record:
    trial = participant.trials.get(step=step.id)
    if shortfall := draw(trial):
        return {"awaiting": shortfall._asdict()}
    apparatus = apparatus_of(trial)
    return {
        "trial": trial.pk,
        "apparatus": trial.apparatus,
        "config": apparatus.config(seed_of(trial)),
        "practice": trial.practice,
        "position": step.position,
        "count": step.count,
        "phases": [{"name": phase.name, "seconds": phase.seconds} for phase in apparatus.phases()],
        "finish_early": task.finish_early,
        "started": trial.started_at is not None,
    } | ({"levels": trial.levels} if participant.simulated else {})


def _preference(participant: Participant, step: PreferenceStep) -> Record:
    factor = participant.version.design.factors[step.preference]
    options = []
    for choice, trial in compared_trials(participant, step.preference).items():
        level = trial.levels[step.preference]
        options.append(
            {
                "value": choice,
                "text": choice.capitalize() if " " in choice else f"The {choice}",
                "label": factor.label(level),
                "picture": picture_of(trial),
            }
            | ({"levels": {step.preference: level}} if participant.simulated else {})
        )
    same = {"value": SAME, "text": "Both the same" if len(options) == 2 else "All the same"}
    questions = [{"id": name, "text": text} for name, text in step.questions.items()]
    return {"questions": questions, "options": [*options, same]}

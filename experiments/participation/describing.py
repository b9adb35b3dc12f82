"""What a participant's browser is told about where they are."""

from django.utils import timezone
from markdown_it import MarkdownIt

from experiments.apparatus.base import Record
from experiments.design.schema import SAME, PageStep, PreferenceStep, TaskStep
from experiments.design.steps import PlannedStep
from experiments.models import Participant
from experiments.participation.preferences import compared_trials
from experiments.participation.progress import steps_of
from experiments.versions import apparatus_of, picture_of, seed_of

_markdown = MarkdownIt("commonmark", {"html": False}).enable(["table", "strikethrough"])


def render_markdown(text: str) -> str:
    """HTML in the text stays text. Links open beside the study, not in its place."""
    # The pages' policy allows no `style` attribute, with which table cells come aligned.
    html: str = _markdown.render(text).replace(' style="text-align:', ' align="')
    return html.replace("<a href=", '<a target="_blank" rel="noreferrer" href=')


def describe(participant: Participant) -> Record:
    steps = steps_of(participant)
    step = steps[participant.step_index]
    if participant.withdrawn:
        step = PlannedStep("withdrawn", "withdrawn")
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
    if participant.opens_at:
        seconds = (participant.opens_at - timezone.now()).total_seconds()
        return {"opens_at": participant.opens_at.isoformat(), "seconds_left": max(seconds, 0)}
    return {} if participant.withdrawn else {"code": participant.completion_code}


def _task(participant: Participant, step: PlannedStep, task: TaskStep) -> Record:
    trial = participant.trials.get(step=step.id)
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

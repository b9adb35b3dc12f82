"""A design at a glance: its steps with their times, and its sequences."""

import hashlib
import re
from typing import Any

from experiments.apparatus.base import Apparatus, Record
from experiments.apparatus.registry import apparatus_class
from experiments.design.apparatuses import apparatus_name
from experiments.design.counterbalancing import Levels
from experiments.design.durations import spoken
from experiments.design.interludes import expected_seconds, reading_seconds
from experiments.design.loading import Design
from experiments.design.schema import PageStep, PreferenceStep, Session, TaskStep
from experiments.design.steps import PlannedStep, plan_steps, settings_key

SHOWN_SEQUENCES = 48
CHOICE_SECONDS = 10


def outline(design: Design) -> Record:
    study, limits = design.study, _limits(design)
    plans = [plan_steps(study, sequence) for sequence in design.sequences]
    times = [[_seconds(step, limits) for step in plan] for plan in plans]
    consent = reading_seconds(study.consent)
    totals = [consent + sum(row) for row in times]
    each, more = divmod(study.participants, len(plans))
    planned = study.model_dump_json(include={"participants", "factors", "analysis"})
    return {
        "title": study.title,
        "participants": study.participants,
        "factors": [
            {"name": name, "assign": factor.assign, "levels": list(factor.levels)}
            for name, factor in study.factors.items()
        ],
        "seconds": {"least": min(totals), "most": max(totals), "consent": consent},
        "steps": [
            {
                "id": step.id,
                "kind": step.kind,
                "title": _title(step),
                "position": step.position,
                "count": step.count,
                "seconds": max(row[index] for row in times),
            }
            for index, step in enumerate(plans[0])
        ],
        "sequence_count": len(plans),
        "participants_each": [each, each + bool(more)],
        "sequences": [
            [{"step": step.id, "levels": step.levels} for step in plan if step.kind == "task"]
            for plan in plans[:SHOWN_SEQUENCES]
        ],
        "conditions": _conditions(plans),
        # It changes when the power curve would.
        "plan": hashlib.sha256(planned.encode()).hexdigest()[:12],
    }


def _limits(design: Design) -> dict[str, float]:
    """Each task's time limit in each condition, by `settings_key`."""
    limits = {}
    for sequence in design.sequences:
        for step in plan_steps(design.study, sequence):
            if isinstance(task := step.source, TaskStep):
                key = settings_key(task.name, step.levels)
                if key not in limits:
                    name = apparatus_name(task, design.study.factors, step.levels)
                    limits[key] = time_limit(name, design.settings[key])
    return limits


def time_limit(apparatus: str, settings: Record) -> float:
    """Phases follow from the settings alone, so the apparatus is not given its corpus."""
    kind = apparatus_class(apparatus)
    bare: Apparatus[Any, Any] = kind.__new__(kind)
    bare.settings = kind.settings_model.model_validate(settings)
    return sum(phase.seconds for phase in bare.phases())


def _seconds(step: PlannedStep, limits: dict[str, float]) -> float:
    source = step.source
    if isinstance(source, TaskStep):
        return limits[settings_key(source.name, step.levels)]
    if isinstance(source, PageStep):
        return reading_seconds(source.page)
    if isinstance(source, PreferenceStep):
        return sum(reading_seconds(text) + CHOICE_SECONDS for text in source.questions.values())
    return 0 if source is None or isinstance(source, Session) else expected_seconds(source)


def _title(step: PlannedStep) -> str:
    """A step's name, or else the first words under the key that makes it what it is."""
    source = step.source
    if isinstance(source, Session):
        return f"{spoken(source.opens_after)} until the session {source.name}"
    text = getattr(source, "name", None) or getattr(source, step.kind, "")
    first = text.strip().partition("\n")[0] if isinstance(text, str) else ""
    words = re.sub(r"^#+ *|\*+", "", first)
    return words if len(words) <= 48 else f"{words[:47]}…"


def _conditions(plans: list[list[PlannedStep]]) -> list[Record]:
    """Each step in each of its conditions, where a sequence first reaches it."""
    order = {id(step.source): index for index, step in reversed(list(enumerate(plans[0])))}
    found: dict[tuple[int, tuple[str, ...]], tuple[int, PlannedStep]] = {}
    for number, plan in enumerate(plans, 1):
        for step in plan:
            found.setdefault((order[id(step.source)], _values(step.levels)), (number, step))
    return [
        {"kind": s.kind, "title": _title(s), "levels": s.levels, "sequence": number, "step": s.id}
        for _, (number, s) in sorted(found.items(), key=lambda entry: entry[0][0])
    ]


def _values(levels: Levels) -> tuple[str, ...]:
    return tuple(levels.values())

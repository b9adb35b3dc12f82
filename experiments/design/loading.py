"""From a study file to a design that can be published, or to everything that is wrong with it."""

from dataclasses import dataclass
from pathlib import Path
from typing import Any

from pydantic import ValidationError

from experiments.corpus.text import read_text
from experiments.design.checks import Checks
from experiments.design.counterbalancing import Levels, sequences
from experiments.design.parsing import Parsed, parse
from experiments.design.problems import Problem, explain
from experiments.design.schema import StudyFile
from experiments.errors import InputError


@dataclass(frozen=True)
class Design:
    """`settings` has each task's complete settings in each condition, by `settings_key`.

    `kinds` has the kind that each corpus must be of, if any task uses it.
    """

    source: str
    study: StudyFile
    sequences: list[list[Levels]]
    settings: dict[str, dict[str, Any]]
    kinds: dict[str, str]
    warnings: list[str]


def read_design(path: Path) -> Design:
    source = read_text(path)
    parsed = parse(source, path)
    if not isinstance(parsed.value, dict):
        raise InputError(f"{path}:1: this is not a study file, which begins with `format: 1`.")
    checks = Checks(parsed.value, path.parent)
    problems = parsed.problems + checks.problems
    try:
        study = StudyFile.model_validate(parsed.value)
    except ValidationError as error:
        raise _refusal(path, parsed, explain(error, StudyFile) + problems) from None
    if problems:
        raise _refusal(path, parsed, problems)
    found = sequences(study.factors)
    return Design(source, study, found, checks.settings, checks.kinds, _warnings(study, len(found)))


def _warnings(study: StudyFile, count: int) -> list[str]:
    if study.participants % count == 0:
        return []
    return [
        f"{study.participants} participants do not divide among {count} sequences, so the design "
        f"will not be balanced; {-(-study.participants // count) * count} would."
    ]


def _refusal(path: Path, parsed: Parsed, problems: list[Problem]) -> InputError:
    lines = []
    for place, cause in sorted(dict.fromkeys(problems), key=lambda found: parsed.line(found.place)):
        name = next((f"{key}: " for key in reversed(place) if isinstance(key, str)), "")
        said = any(repr(key) in cause for key in place[-1:] if isinstance(key, str))
        lines.append(f"{path}:{parsed.line(place)}: {'' if said else name}{cause}")
    count = "1 error" if len(lines) == 1 else f"{len(lines)} errors"
    return InputError("\n".join([f"{count} in the study file", *lines]))

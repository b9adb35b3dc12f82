"""From a study file to a design that can be published, or to everything that is wrong with it."""

from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from typing import Any, NamedTuple

from pydantic import ValidationError

from experiments.corpus.text import read_text
from experiments.design.checks import Checks
from experiments.design.counterbalancing import Levels, sequences
from experiments.design.interludes import VideoStep
from experiments.design.outside import pin_outside
from experiments.design.parsing import Parsed, parse
from experiments.design.problems import Place, Problem, explain
from experiments.design.schema import StudyFile
from experiments.design.strings import string_problems, string_warnings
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
    # The videos and captions, by their paths as written, and the folders, by `folder_key`.
    files: dict[str, Path]
    # The one that holds the study file.
    folder: Path


class Fault(NamedTuple):
    line: int
    message: str


class DesignError(InputError):
    """Everything that is wrong with a study file that could be parsed."""

    def __init__(self, path: Path, faults: list[Fault]) -> None:
        count = "1 error" if len(faults) == 1 else f"{len(faults)} errors"
        lines = (f"{path}:{line}: {message}" for line, message in faults)
        super().__init__("\n".join([f"{count} in the study file", *lines]))
        self.faults = faults


def read_design(path: Path) -> Design:
    return check_design(read_text(path), path)


def check_design(
    source: str, path: Path, excused: Callable[[Place], bool] = lambda place: False
) -> Design:
    """Check text as if it stood at `path`. Rules across its parts skip the `excused` places."""
    parsed = parse(source, path)
    if not isinstance(parsed.value, dict):
        raise InputError(f"{path}:1: this is not a study file, which begins with `format: 1`.")
    checks = Checks(parsed.value, path.parent)
    problems = parsed.problems + [found for found in checks.problems if not excused(found.place)]
    problems += string_problems(parsed.value)
    try:
        study = StudyFile.model_validate(parsed.value)
    except ValidationError as error:
        raise _refusal(path, parsed, explain(error, StudyFile) + problems) from None
    if problems:
        raise _refusal(path, parsed, problems)
    study, found = pin_outside(study), sequences(study.factors)
    warnings = _warnings(study, len(found)) + _uncaptioned(study) + string_warnings(study)
    return Design(
        source, study, found, checks.settings, checks.kinds, warnings, checks.files, path.parent
    )


def _warnings(study: StudyFile, count: int) -> list[str]:
    if study.participants % count == 0:
        return []
    return [
        f"{study.participants} participants do not divide among {count} sequences, so the design "
        f"will not be balanced; {-(-study.participants // count) * count} would."
    ]


def _uncaptioned(study: StudyFile) -> list[str]:
    following = [step for task in study.tasks().values() for step in task.after_each]
    return [
        f"The video {step.video} has no `captions`, so people who cannot hear it miss what is said."
        for step in (*study.steps(), *following)
        if isinstance(step, VideoStep) and not step.captions
    ]


def _refusal(path: Path, parsed: Parsed, problems: list[Problem]) -> InputError:
    faults = []
    for place, cause in sorted(dict.fromkeys(problems), key=lambda found: parsed.line(found.place)):
        name = next((f"{key}: " for key in reversed(place) if isinstance(key, str)), "")
        said = any(repr(key) in cause for key in place[-1:] if isinstance(key, str))
        faults.append(Fault(parsed.line(place), f"{'' if said else name}{cause}"))
    return DesignError(path, faults)

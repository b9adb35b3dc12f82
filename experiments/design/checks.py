"""The rules that reach across a study file's parts.

They run on whatever parts are sound, so that one mistake does not hide the next.
"""

import os
from collections.abc import Iterator
from itertools import product
from pathlib import Path
from typing import Any, TypeVar

from pydantic import ValidationError

from experiments.apparatus.base import BaseSettings
from experiments.apparatus.registry import apparatus_class
from experiments.corpus.bounds import OUTSIDE, is_confined, is_within
from experiments.corpus.kinds import KINDS
from experiments.design import schema
from experiments.design.apparatuses import (
    apparatus_name,
    choice_problems,
    level_settings,
    settings_place,
    varied_by,
)
from experiments.design.counterbalancing import Levels, count_conditions, count_sequences
from experiments.design.folders import find_folder, folder_key
from experiments.design.forms import CheckStep, QuestionnaireStep
from experiments.design.interludes import BreakStep, DebriefStep, VideoStep
from experiments.design.measures import declared_measures, measure_names, measure_problems
from experiments.design.names import closest, suggest
from experiments.design.outside import extra_measure_problems
from experiments.design.parts import Part
from experiments.design.pools import pool_problems
from experiments.design.problems import Place, Problem, explain, keys_of
from experiments.design.references import fill, retyped
from experiments.design.step_checks import StepChecks
from experiments.design.steps import settings_key
from experiments.errors import InputError

P = TypeVar("P", bound=Part)

MOST_SEQUENCES = 5_000
# Each factor becomes a column of trials.csv, beside these and the measures.
RESERVED = frozenset(
    {"participant", "trial", "task", "position", "seconds", "timed_out", "hidden_seconds"}
    | {"offline_seconds", "version", "sequence", "flags", "in_analysis", "clippings_shown"}
    | {"extra_seconds"}
)
_OTHER_STEPS: dict[str | None, type[Part]] = {
    "questionnaire": QuestionnaireStep,
    "check": CheckStep,
    "video": VideoStep,
    "break": BreakStep,
    "debrief": DebriefStep,
}


class Checks:
    """After construction, `problems` is complete, and so are the rest if there are none."""

    def __init__(self, raw: dict[str, Any], folder: Path) -> None:
        raw = _respelt(schema.StudyFile, raw)
        self.problems: list[Problem] = []
        self.settings: dict[str, dict[str, Any]] = {}
        self.kinds: dict[str, str] = {}
        self._corpora = _mapping(raw.get("corpora"))
        self._declared = _mapping(raw.get("factors"))
        sound = {name: _salvage(schema.Factor, value) for name, value in self._declared.items()}
        self._factors = {name: factor for name, factor in sound.items() if factor}
        self._broken = self._declared.keys() - self._factors.keys()
        self._tasks: dict[str, schema.TaskStep | None] = {}
        self._measures: dict[str, tuple[str, ...]] = {}
        self._questions: set[str] = set()
        self._steps = StepChecks(folder, None if self._broken else self._factors, self.problems)
        self.files, self._folder = self._steps.files, folder

        self._check_corpora(folder)
        self._check_factors()
        self._check_sessions(raw.get("sessions"))
        measures = {measure for names in self._measures.values() for measure in names}
        self._steps.conclude(self._tasks, {*RESERVED, *self._declared, *measures})
        self._check_analysis(raw.get("analysis"))

    def _report(self, place: Place, cause: str) -> None:
        self.problems.append(Problem(place, cause))

    def _factor(self, name: str, place: Place) -> schema.Factor | None:
        if name not in self._declared:
            self._report(place, f"there is no factor {name!r}. {suggest(name, self._declared)}")
        return self._factors.get(name)

    def _check_corpora(self, folder: Path) -> None:
        for name, raw in self._corpora.items():
            source = _salvage(schema.CorpusSource, raw)
            if not (source and (path := source.located(folder))):
                continue
            if not is_within(path):
                self._report(("corpora", name, "path"), OUTSIDE)
            elif not os.path.exists(path):  # noqa: PTH110 (`Path.exists` raises for a long name)
                _, folders, files = next(os.walk(path.parent), ("", [], []))
                close = closest(path.name, folders + files)
                hint = f"Did you mean {close!r}?" if close else "Paths start at the study file."
                if path.name == "index.csv" and not (files or is_confined()):
                    hint += " `studyplatform fetchcorpus` can fetch pages for the study's queries."
                self._report(("corpora", name, "path"), f"{path} does not exist. {hint}")

    def _check_factors(self) -> None:
        conditions = count_conditions(self._factors)
        for name, factor in self._factors.items():
            if name in RESERVED:
                self._report(("factors", name), f"{name!r} is a column of the export. Rename it.")
            if factor.assign == "paired" and len(factor.levels) != conditions and not self._broken:
                self._report(
                    ("factors", name, "levels"),
                    f"a paired factor needs one level for each within condition ({conditions}), "
                    f"but has {len(factor.levels)}. Change its levels, or its `assign`.",
                )
        if (count := count_sequences(self._factors)) > MOST_SEQUENCES:
            self._report(
                ("factors",),
                f"these need {count} sequences to balance; the limit is {MOST_SEQUENCES}. "
                "Use fewer factors or levels.",
            )

    def _check_sessions(self, sessions: Any) -> None:
        names = []
        for number, raw in _items(sessions):
            session, place = _respelt(schema.Session, raw), ("sessions", number)
            if (name := session.get("name")) and name in names:
                self._report((*place, "name"), f"two sessions are named {name!r}. Rename one.")
            names.append(name)
            if number == 0 and session.get("opens_after"):
                self._report((*place, "opens_after"), "the first session cannot wait. Remove this.")
            for index, step in _items(session.get("steps")):
                kind, at = schema.step_kind(step), (*place, "steps", index)
                if kind == "task":
                    self._check_task(step, at)
                elif kind == "preference" and (asked := _salvage(schema.PreferenceStep, step)):
                    self._check_preference(asked, at)
                elif kind in _OTHER_STEPS:
                    self._steps.take(_salvage(_OTHER_STEPS[kind], step), at)
                elif kind is None and "name" in step:
                    self._tasks[str(step["name"])] = None

    def _check_task(self, raw: dict[str, Any], place: Place) -> None:
        task, name = _salvage(schema.TaskStep, raw), str(raw.get("name"))
        if "pinned" in raw:
            self._report((*place, "pinned"), "publishing writes this key. Remove it.")
        if task and name in self._tasks:
            self._report((*place, "name"), f"two tasks are named {name!r}. Rename one.")
        self._tasks[name] = task
        if task is None:
            return
        for index, following in enumerate(task.after_each):
            self._steps.take(following, (*place, "after_each", index), task)
        for index, factor in enumerate(task.for_each):
            self._factor(factor, (*place, "for_each", index))
        if varied_by(task) in self._broken:
            return
        if problems := choice_problems(task, self._factors, (*place, "task")):
            self.problems += problems
            return
        self.problems += extra_measure_problems(task, self._factors, RESERVED, place)
        self._measures[name] = measure_names(task, self._factors)
        for measure in self._factors.keys() & set(self._measures[name]) - RESERVED:
            self._report(("factors", measure), f"{measure!r} is also a measure. Rename the factor.")
        chosen = {
            name: factor.levels
            for name, factor in self._factors.items()
            if factor.assign == "between" or self._may_vary(task, name)
        }
        if count_sequences(self._factors) <= MOST_SEQUENCES:
            for levels in product(*chosen.values()):
                self._check_settings(task, dict(zip(chosen, levels, strict=True)), place)

    def _check_settings(self, task: schema.TaskStep, levels: Levels, step: Place) -> None:
        apparatus, place = apparatus_name(task, self._factors, levels), (*step, "settings")
        model, own = (
            apparatus_class(apparatus).settings_model,
            level_settings(task, self._factors, levels),
        )
        before = len(self.problems)
        unfilled: list[Problem] = []
        filled = fill(task.settings | own, self._factors, levels, place, unfilled)
        if not self._broken:
            self.problems += unfilled
        corpus = filled.get("corpus")
        skip = {problem.place[: len(place) + 1] for problem in unfilled}
        kind = apparatus_class(apparatus).corpus_kind
        named = kind and isinstance(corpus, str) and (*place, "corpus") not in skip
        if named and corpus not in self._corpora:
            cause = f"there is no corpus {corpus!r}. {suggest(corpus, self._corpora)}"
            self._report((*place, "corpus"), cause)
        elif named:
            self._check_kind(apparatus, str(kind), corpus, (*place, "corpus"))
        try:
            settings = _validated(model, task.settings | own, filled)
            self.settings[settings_key(task.name, levels)] = settings.model_dump(mode="json")
            self.problems += pool_problems(task.name, settings, self._tasks, place)
            declared = declared_measures(task, self._factors)
            self.problems += measure_problems(settings, declared, RESERVED, place)
            self._check_folders(settings, place, skip)
        except ValidationError as error:
            found = explain(error, model, place)
            self.problems += [p for p in found if p.place[: len(place) + 1] not in skip]
        for number, (at, cause) in enumerate(self.problems[before:], before):
            if (inside := at[len(place) :]) and inside[0] in own:
                self.problems[number] = Problem((*settings_place(task, levels), *inside), cause)

    def _check_folders(self, settings: BaseSettings, place: Place, skip: set[Place]) -> None:
        for key, written, entry in settings.folders():
            try:
                self.files[folder_key(written)] = find_folder(self._folder, written, entry)
            except InputError as error:
                if (*place, key) not in skip:
                    self._report((*place, key), str(error))

    def _check_kind(self, apparatus: str, kind: str, corpus: str, place: Place) -> None:
        """A corpus is read as the kind that its tasks take."""
        source = _salvage(schema.CorpusSource, self._corpora[corpus])
        foreign = [k for k in source.options() if k not in KINDS[kind].options] if source else []
        takes = f"{apparatus!r} takes {KINDS[kind].title}, but"
        if foreign:
            cause = f"{takes} {corpus!r} has `{foreign[0]}`, which is for another kind of corpus."
            self._report(place, f"{cause} Name another corpus, or remove that key.")
        elif (earlier := self.kinds.setdefault(corpus, kind)) != kind:
            cause = f"{takes} an earlier task reads {corpus!r} as {KINDS[earlier].title}."
            self._report(place, f"{cause} Give each kind a corpus of its own.")

    def _check_preference(self, step: schema.PreferenceStep, place: Place) -> None:
        for question in self._questions & step.questions.keys():
            cause = f"two questions are named {question!r}. Rename one."
            self._report((*place, "questions", question), cause)
        self._questions |= step.questions.keys()
        name, place = step.preference, (*place, "preference")
        if not (factor := self._factor(name, place)):
            return
        if factor.assign == "between" or len(factor.levels) < 2:
            self._report(place, f"each person sees one level of {name!r}, so cannot prefer any.")
        elif schema.SAME in factor.levels:
            cause = f"{schema.SAME!r} is the answer for no preference. Rename that level."
            self._report(("factors", name, "levels"), cause)
        elif not any(self._may_vary(task, name) for task in self._tasks.values()):
            self._report(place, f"no earlier task has {name!r} in its `for_each`. Move this down.")

    def _may_vary(self, task: schema.TaskStep | None, factor: str) -> bool:
        """A broken task and a misspelt factor are reported already: give them the benefit."""
        return task is None or factor in {closest(name, self._declared) for name in task.for_each}

    def _check_analysis(self, comparisons: Any) -> None:
        seen = set()
        for number, raw in _items(comparisons):
            if not (entry := _salvage(schema.Comparison, raw)):
                continue
            place = ("analysis", number)
            if (entry.task, entry.compare) in seen:
                self._report(place, "this task and factor are compared above. Join the two.")
            seen.add((entry.task, entry.compare))
            factor = self._factor(entry.compare, (*place, "compare"))
            if factor and len(factor.levels) < 2:
                self._report((*place, "compare"), "a comparison needs two levels. Add one.")
            if entry.task not in self._tasks and self._steps.compared(entry, factor, place):
                continue
            if entry.task not in self._tasks:
                cause = f"there is no task {entry.task!r}. {suggest(entry.task, self._tasks)}"
                self._report((*place, "task"), cause)
            if not (task := self._tasks.get(entry.task)):
                continue
            if task.practice:
                self._report((*place, "task"), "practice is not analysed. Name another task.")
            if factor and factor.assign != "between" and not self._may_vary(task, entry.compare):
                cause = f"the task does not vary {entry.compare!r}. Add it to its `for_each`."
                self._report((*place, "compare"), cause)
            if entry.task in self._measures:
                self._steps.check_primary(entry, self._measures[entry.task], place)


def _validated(model: type[BaseSettings], written: Any, filled: Any) -> BaseSettings:
    try:
        return model.model_validate(filled)
    except ValidationError as error:
        refused = [finding["loc"] for finding in error.errors()]
    return model.model_validate(retyped(written, filled, refused))


def _mapping(value: Any) -> dict[str, Any]:
    return value if isinstance(value, dict) else {}


def _items(value: Any) -> Iterator[tuple[int, dict[str, Any]]]:
    return enumerate(map(_mapping, value if isinstance(value, list) else []))


def _respelt(model: type[Part], raw: dict[str, Any]) -> dict[str, Any]:
    """Read each unknown key as the key that was probably meant."""
    known = keys_of(model)
    guessed = {closest(key, known): value for key, value in raw.items()}
    return {key: value for key, value in (guessed | raw).items() if key in known}


def _salvage(model: type[P], raw: Any) -> P | None:
    try:
        return model.model_validate(_respelt(model, _mapping(raw)))
    except ValidationError:
        return None

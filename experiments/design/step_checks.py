"""The rules for questionnaires, checks and interludes that reach beyond one step."""

from collections.abc import Collection, Mapping
from itertools import product
from pathlib import Path

from experiments.design import media
from experiments.design.counterbalancing import Levels
from experiments.design.forms import CheckStep, FormStep, QuestionnaireStep
from experiments.design.interludes import BreakStep, DebriefStep, VideoStep
from experiments.design.items import Item
from experiments.design.names import suggest
from experiments.design.parts import Part
from experiments.design.problems import Place, Problem
from experiments.design.references import fill
from experiments.design.schema import Comparison, Factor, TaskStep
from experiments.errors import InputError


class StepChecks:
    """Takes the steps one by one, and then `conclude`s. It adds to `problems`.

    Factors or a step that are None have errors of their own, which must not be reported twice.
    """

    def __init__(
        self, folder: Path, factors: Mapping[str, Factor] | None, problems: list[Problem]
    ) -> None:
        self.files: dict[str, Path] = {}
        self._folder, self._factors, self._problems = folder, factors or {}, problems
        self._factors_known, self._steps_known = factors is not None, True
        self._forms: list[tuple[FormStep, Place, TaskStep | None]] = []

    def _report(self, place: Place, cause: str) -> None:
        self._problems.append(Problem(place, cause))

    def take(self, step: Part | None, place: Place, task: TaskStep | None = None) -> None:
        """`task` is the one whose every trial the step follows."""
        if step is None:
            self._steps_known = False
            return
        varied = {
            name: factor.levels
            for name, factor in self._factors.items()
            if factor.assign == "between" or (task and name in task.for_each)
        }
        for keys, text in _texts(step).items() if self._factors_known else ():
            used = [name for name in varied if f"${name}" in text]
            for levels in product(*(varied[name] for name in used)):
                self._check_text(text, dict(zip(used, levels, strict=True)), (*place, *keys))
        if isinstance(step, FormStep):
            self._forms.append((step, place, task))
            for keys, cause in step.faults():
                self._report((*place, *keys), cause)

    def _check_text(self, text: str, levels: Levels, place: Place) -> None:
        known = len(self._problems)
        text = str(fill(text, self._factors, levels, place, self._problems))
        is_path = place[-1] in ("video", "captions")
        if is_path and len(self._problems) == known:
            try:
                self.files[text] = media.find(self._folder, text, captions=place[-1] == "captions")
            except InputError as error:
                self._report(place, str(error))

    def conclude(self, tasks: Collection[str], columns: Collection[str]) -> None:
        """No score may have the name of one of the `columns` that it is exported beside."""
        names, scored = set(tasks), set()
        shared: dict[str, Item] = {
            f"{form.name}.{name}": item
            for form, _, task in self._forms
            if task is None and isinstance(form, QuestionnaireStep)
            for name, item in form.asked.items()
        }
        for form, place, task in self._forms:
            if form.name in names:
                key = "check" if isinstance(form, CheckStep) else "questionnaire"
                self._report((*place, key), f"two steps are named {form.name!r}. Rename one.")
            names.add(form.name)
            for name, score in form.scores.items() if isinstance(form, QuestionnaireStep) else ():
                at, whose = (*place, "scores", name), ((task or form).name, name)
                if name in columns:
                    self._report(at, f"{name!r} is a factor, measure or column too. Rename it.")
                elif whose in scored:
                    self._report(at, f"this task has two scores named {name!r}. Rename one.")
                scored.add(whose)
                if self._steps_known or "." not in (score.pairs or ""):
                    for cause in score.faults(form.asked, shared):
                        self._report(at, cause)

    def compared(self, entry: Comparison, factor: Factor | None, place: Place) -> bool:
        """Check an entry of the plan that names no task. Say whether it names a questionnaire."""
        named = [(form, task) for form, _, task in self._forms if form.name == entry.task]
        for form, task in named[:1]:
            if task:
                cause = f"the scores of {form.name!r} are measures of {task.name!r}. Name that."
                self._report((*place, "task"), cause)
            elif not self._scores(form.name):
                self._report((*place, "task"), f"{form.name!r} has no `scores` to compare.")
            elif factor and factor.assign != "between":
                cause = f"{form.name!r} is asked once, so it can differ only between groups."
                self._report((*place, "compare"), f"{cause} Put it in a task's `after_each`.")
            else:
                self.check_primary(entry, (), place)
        return bool(named) or not self._steps_known

    def check_primary(self, entry: Comparison, measures: Collection[str], place: Place) -> None:
        known = [*measures, *self._scores(entry.task)]
        for index, measure in enumerate(entry.primary):
            if measure not in known:
                cause = f"there is no measure {measure!r}. {suggest(measure, known)}"
                self._report((*place, "primary", index), cause)
            elif measure in entry.primary[:index]:
                self._report((*place, "primary", index), f"{measure!r} stands twice.")

    def _scores(self, owner: str) -> list[str]:
        """Those of a task's trials, or of a questionnaire that is asked once."""
        return [
            name
            for form, _, task in self._forms
            if isinstance(form, QuestionnaireStep) and (task or form).name == owner
            for name in form.scores
        ]


def _texts(step: Part) -> dict[Place, str]:
    """What may hold `$factor`, by the keys that lead to it."""
    texts: dict[Place, str | None] = {}
    if isinstance(step, FormStep):
        texts = {("items", name, "text"): item.text for name, item in step.items.items()}
        texts |= {("intro",): step.intro, ("hint",): getattr(step, "hint", None)}
    elif isinstance(step, VideoStep):
        texts = {("video",): step.video, ("captions",): step.captions, ("text",): step.text}
    elif isinstance(step, BreakStep):
        texts = {("text",): step.text}
    elif isinstance(step, DebriefStep):
        texts = {("debrief",): step.debrief}
    return {keys: text for keys, text in texts.items() if text}

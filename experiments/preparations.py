"""What apparatuses compute before a version opens: asking for it, the job, and reading it back."""

import hashlib
import json
from collections.abc import Callable, Mapping
from functools import lru_cache

from experiments.apparatus.base import PlannedTrial, Record
from experiments.apparatus.registry import apparatus_class
from experiments.corpora import open_corpus
from experiments.design.apparatuses import apparatus_name, apparatus_names
from experiments.design.loading import Design
from experiments.design.schema import TaskStep
from experiments.design.steps import plan_steps, settings_key
from experiments.errors import InputError
from experiments.jobs.queue import Progress, enqueue, job, wait_for
from experiments.models import Corpus, Preparation


@job
def prepare(progress: Progress, digest: str) -> None:
    """Carry out one recipe, unless that is already done."""
    _carry_out(digest, progress)


def part_of(progress: Progress, done: int, parts: int) -> Progress:
    """The progress of one of a job's equal parts, after `done` others."""
    return lambda share: progress((done + share) / parts)


def _carry_out(digest: str, progress: Progress) -> None:
    undone = Preparation.objects.filter(pk=digest, content=None)
    if row := undone.first():
        kind = apparatus_class(row.apparatus)
        corpus = open_corpus(row.corpus_id) if row.corpus_id else None
        try:
            undone.update(content=kind.prepare(json.loads(row.recipe), corpus, progress))
        except InputError as error:
            undone.update(refusal=str(error))


def prepare_design(
    design: Design,
    corpora: Mapping[str, Corpus],
    notify: Callable[[str], None],
    progress: Progress | None = None,
) -> list[dict[str, str]]:
    """Return, once all are made, each sequence's preparations by step.

    With `progress` the caller is a job, and makes them itself: it may be on the only worker.
    """
    wanted: list[dict[str, str]] = [{} for _ in design.sequences]
    rows: dict[str, Preparation] = {}
    places: dict[str, str] = {}
    tasks, factors = design.study.tasks().values(), design.study.factors
    for name in dict.fromkeys(name for task in tasks for name in apparatus_names(task, factors)):
        trials = _planned_trials(design, corpora, name)
        recipes = apparatus_class(name).recipes(trials, design.study.seed)
        for trial, recipe in zip(trials, recipes, strict=True):
            if recipe is not None:
                corpus = trial.settings.corpus_name()
                row = _row(name, corpora.get(corpus), recipe)
                wanted[trial.sequence - 1][trial.step], rows[row.hash] = row.hash, row
                places[row.hash] = f"task {trial.task!r}" + f", corpus {corpus!r}" * bool(corpus)
    Preparation.objects.bulk_create(rows.values(), ignore_conflicts=True)
    undone = Preparation.objects.filter(pk__in=rows, content=None)
    digests = list(undone.values_list("pk", flat=True))
    if progress:
        for done, digest in enumerate(digests):
            _carry_out(digest, part_of(progress, done, len(digests)))
    elif digests:
        notify(f"Preparing the material: {len(digests)} job{'s' * (len(digests) > 1)}...")
        wait_for([enqueue(prepare, digest) for digest in digests], notify)
    if refusals := sorted({f"{places[row.hash]}: {row.refusal}" for row in undone.all()}):
        raise InputError("\n".join(refusals))
    return wanted


@lru_cache(maxsize=64)
def open_preparation(digest: str) -> bytes:
    content = Preparation.objects.get(pk=digest).content
    assert content is not None
    return bytes(content)


def _row(apparatus: str, corpus: Corpus | None, recipe: Record) -> Preparation:
    text = json.dumps(recipe, sort_keys=True)
    named = [apparatus, corpus.hash if corpus else None, text]
    digest = hashlib.sha256(json.dumps(named).encode()).hexdigest()
    return Preparation(hash=digest, apparatus=apparatus, corpus=corpus, recipe=text)


def _planned_trials(
    design: Design, corpora: Mapping[str, Corpus], apparatus: str
) -> list[PlannedTrial]:
    model, factors = apparatus_class(apparatus).settings_model, design.study.factors
    trials = []
    for number, sequence in enumerate(design.sequences, 1):
        for step in plan_steps(design.study, sequence):
            if (
                isinstance(task := step.source, TaskStep)
                and apparatus_name(task, factors, step.levels) == apparatus
            ):
                stored = design.settings[settings_key(task.name, step.levels)]
                settings = model.model_validate(stored)
                paired = [v for name, v in step.levels.items() if factors[name].assign == "paired"]
                named = settings.corpus_name()
                corpus = open_corpus(corpora[named].hash) if named else None
                trials.append(
                    PlannedTrial(number, step.id, task.name, tuple(paired), settings, corpus)
                )
    return trials

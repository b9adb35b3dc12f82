"""Published versions, and the apparatuses that run their tasks."""

import hashlib
import json
import threading
from collections.abc import Callable, Iterator, Mapping
from functools import lru_cache
from typing import Any

from django.db import transaction
from pydantic import ValidationError

from experiments.apparatus.base import Apparatus, Record
from experiments.apparatus.pooling import Pool
from experiments.apparatus.registry import apparatus_class
from experiments.corpora import open_corpus
from experiments.corpus.documents import Pages
from experiments.corpus.kinds import KINDS
from experiments.design.apparatuses import apparatus_name
from experiments.design.counterbalancing import Levels
from experiments.design.folders import folder_key
from experiments.design.loading import Design
from experiments.design.names import suggest
from experiments.design.schema import TaskStep
from experiments.design.steps import plan_steps, settings_key
from experiments.entry_points import UnavailableError
from experiments.errors import InputError
from experiments.eventlog.reading import state_of
from experiments.hosting.pinning import open_folder, pin_files
from experiments.jobs.queue import Progress
from experiments.material import keep_material
from experiments.models import Corpus, Study, Trial, Version
from experiments.pools.reading import pool_of
from experiments.preparations import open_preparation, prepare_design
from experiments.products import Product
from experiments.seeds import derive

_building = threading.Lock()


def find_study(slug: str) -> Study:
    """Return a study that has a version, or raise an error that suggests one."""
    loaded = Study.objects.filter(current__isnull=False)
    if study := loaded.filter(slug=slug).first():
        return study
    slugs = list(loaded.values_list("slug", flat=True))
    hint = suggest(slug, slugs) if slugs else "Load one with `studyplatform loadstudy FILE`."
    raise InputError(f"There is no study {slug!r}. {hint}")


def publish(
    design: Design,
    corpora: Mapping[str, Corpus],
    notify: Callable[[str], None] = lambda message: None,
) -> tuple[Version, bool]:
    """Make a design the version that new participants join. Say whether that version is new.

    It waits for the jobs that prepare the material, and publishes nothing if one fails.
    """
    return release(assemble(design, corpora, notify))


def assemble(
    design: Design,
    corpora: Mapping[str, Corpus],
    notify: Callable[[str], None] = lambda message: None,
    progress: Progress | None = None,
) -> Version:
    """Pin a design in an unsaved version. A job gives `progress`, and does the preparing itself."""
    _check_kinds(design, corpora)
    _check_page_names(design, corpora)
    pinned: dict[str, Any] = {
        "definition": design.study.model_dump_json(),
        "sequences": design.sequences,
        "settings": design.settings,
        "corpora": {name: corpus.hash for name, corpus in corpora.items()},
        "preparations": prepare_design(design, corpora, notify, progress),
    }
    if design.files:
        pinned["files"] = pin_files(design)
    digest = hashlib.sha256(json.dumps(pinned, sort_keys=True).encode()).hexdigest()
    unsaved = Version(hash=digest, source=design.source, **pinned)
    unsaved.warnings = [*design.warnings, *_task_warnings(unsaved)]
    return unsaved


def release(unsaved: Version) -> tuple[Version, bool]:
    """Make an unsaved version, or its published equal, the one that new participants join."""
    with transaction.atomic():
        Study.objects.get_or_create(slug=unsaved.design.slug)
        study = Study.objects.select_for_update(no_key=True).get(slug=unsaved.design.slug)
        version = study.versions.filter(hash=unsaved.hash).first()
        if version is None:
            unsaved.study, unsaved.number = study, study.versions.count() + 1
            keep_material(unsaved)
            unsaved.save()
        study.current = version or unsaved
        study.save()
    return version or unsaved, version is None


def _check_kinds(design: Design, corpora: Mapping[str, Corpus]) -> None:
    for name, kind in design.kinds.items():
        if (found := corpora[name].kind) != kind:
            raise InputError(
                f"corpus {name!r}: it was imported as {KINDS[found].title}, but its task takes "
                f"{KINDS[kind].title}. Name another, or import it again with `--kind {kind}`."
            )


def _check_page_names(design: Design, corpora: Mapping[str, Corpus]) -> None:
    """Logs and exports name a page by its path, so within a task one path must mean one page."""
    named = {key: it["corpus"] for key, it in design.settings.items() if "corpus" in it}
    used = {(json.loads(key)[0], corpus) for key, corpus in named.items()}
    known: dict[tuple[str, str], tuple[str, str, str]] = {}
    for task, name in sorted(used):
        content = open_corpus(corpora[name].hash)
        for page in content.documents if isinstance(content, Pages) else ():
            first, *identity = known.setdefault((task, page.id), (name, page.url, page.title))
            if identity != [page.url, page.title]:
                raise InputError(
                    f"task {task!r}: {page.id} is one page in the corpus {first!r} and another in "
                    f"{name!r}, and the data would name both alike. Rename one."
                )


def _task_warnings(version: Version) -> list[str]:
    warnings = (
        f"Task {task!r}: {warning}"
        for task, _, apparatus in apparatuses_of(version)
        for warning in apparatus.warnings()
    )
    return list(dict.fromkeys(warnings))


def apparatuses_of(version: Version) -> Iterator[tuple[str, Levels, Apparatus[Any, Any]]]:
    """Each apparatus that a participant can meet, with its task and levels."""
    met = {
        (task.name, settings_key(task.name, step.levels), prepared.get(step.id)): step.levels
        for sequence, prepared in zip(version.sequences, version.preparations, strict=True)
        for step in plan_steps(version.design, sequence)
        if isinstance(task := step.source, TaskStep)
    }
    for (name, _, preparation), levels in met.items():
        yield name, levels, _apparatus(version, name, levels, preparation)


def apparatus_of(trial: Trial) -> Apparatus[Any, Any]:
    """The apparatus, with the settings of this trial's task and condition, and its pool."""
    version = trial.participant.version
    preparation = version.preparations[trial.participant.sequence - 1].get(trial.step)
    apparatus = _apparatus(version, trial.task, trial.levels, preparation)
    return apparatus.drawing_on(lambda: pool_of(trial))


def seed_of(trial: Trial) -> int:
    who = trial.participant
    return derive(who.version.design.seed, "trial", who.cohort, who.number, trial.step)


def product_of(trial: Trial) -> Product:
    """What a closed trial yields, from its log."""
    return apparatus_of(trial).product(state_of(trial.pk), trial.phase_seconds, seed_of(trial))


def picture_of(trial: Trial, *, kept: bool = False) -> Record:
    """What `drawPicture` in the browser needs to draw a trial as it ended.

    One that is `kept` in a file holds nothing of other people's, who may yet withdraw.
    """
    apparatus = apparatus_of(trial)
    if kept:
        apparatus = apparatus.drawing_on(lambda: Pool(withheld=True))
    config = apparatus.config(seed_of(trial))
    return {"apparatus": trial.apparatus, "config": config, "state": state_of(trial.pk)}


def _apparatus(
    version: Version, task: str, levels: Levels, preparation: str | None
) -> Apparatus[Any, Any]:
    settings = version.settings[settings_key(task, levels)]
    name = apparatus_name(version.design.tasks()[task], version.design.factors, levels)
    corpus = version.corpora[settings["corpus"]] if "corpus" in settings else None
    files = tuple(version.files.items())
    written = json.dumps(settings, sort_keys=True)
    with _building:
        return _build(name, written, corpus, version.design.seed, preparation, files)


@lru_cache(maxsize=128)
def _build(
    name: str,
    settings: str,
    corpus: str | None,
    seed: int,
    preparation: str | None,
    files: tuple[tuple[str, str], ...],
) -> Apparatus[Any, Any]:
    kind, prepared = apparatus_class(name), open_preparation(preparation) if preparation else b""
    try:
        parsed = kind.settings_model.model_validate_json(settings)
    except ValidationError as error:
        first = error.errors()[0]
        cause = f"{'.'.join(map(str, first['loc']))}: {first['msg']}"
        raise UnavailableError(
            f"The apparatus {name!r} no longer takes this version's settings ({cause}). "
            "Install the release that it was published with."
        ) from error
    built = kind(parsed, open_corpus(corpus) if corpus else None, seed, prepared)
    built.folders = {
        use.key: open_folder(dict(files)[folder_key(use.path)]) for use in parsed.folders()
    }
    return built

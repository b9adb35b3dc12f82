"""Published versions, and the apparatuses that run their tasks."""

import hashlib
import json
import threading
from collections.abc import Mapping
from functools import lru_cache
from typing import Any

from django.db import transaction

from experiments.apparatus.base import Apparatus, Record
from experiments.apparatus.registry import apparatus_class
from experiments.corpora import open_corpus
from experiments.design.loading import Design
from experiments.design.names import suggest
from experiments.design.steps import settings_key
from experiments.errors import InputError
from experiments.eventlog.reading import state_of
from experiments.models import Corpus, Study, Trial, Version

_building = threading.Lock()


def find_study(slug: str) -> Study:
    """Return a study that has a version, or raise an error that suggests one."""
    loaded = Study.objects.filter(current__isnull=False)
    if study := loaded.filter(slug=slug).first():
        return study
    slugs = list(loaded.values_list("slug", flat=True))
    hint = suggest(slug, slugs) if slugs else "Load one with `studyplatform loadstudy FILE`."
    raise InputError(f"There is no study {slug!r}. {hint}")


def publish(design: Design, corpora: Mapping[str, Corpus]) -> tuple[Version, bool]:
    """Make a design the version that new participants join. Say whether that version is new."""
    pinned: dict[str, Any] = {
        "definition": design.study.model_dump_json(),
        "sequences": design.sequences,
        "settings": design.settings,
        "corpora": {name: corpus.hash for name, corpus in corpora.items()},
    }
    digest = hashlib.sha256(json.dumps(pinned, sort_keys=True).encode()).hexdigest()
    draft = Version(hash=digest, source=design.source, **pinned)
    draft.warnings = [*design.warnings, *_task_warnings(draft)]
    with transaction.atomic():
        Study.objects.get_or_create(slug=design.study.slug)
        study = Study.objects.select_for_update(no_key=True).get(slug=design.study.slug)
        version = study.versions.filter(hash=digest).first()
        if version is None:
            draft.study, draft.number = study, study.versions.count() + 1
            draft.save()
        study.current = version or draft
        study.save()
    return version or draft, version is None


def _task_warnings(version: Version) -> list[str]:
    warnings = (
        f"Task {json.loads(key)[0]!r}: {warning}"
        for key in version.settings
        for warning in _apparatus(version, key).warnings()
    )
    return list(dict.fromkeys(warnings))


def apparatus_of(trial: Trial) -> Apparatus[Any]:
    """The apparatus, with the settings of this trial's task and condition."""
    return _apparatus(trial.participant.version, settings_key(trial.task, trial.levels))


def picture_of(trial: Trial) -> Record:
    """What `drawPicture` in the browser needs to draw a trial as it ended."""
    config = apparatus_of(trial).config()
    return {"apparatus": trial.apparatus, "config": config, "state": state_of(trial.pk)}


def _apparatus(version: Version, key: str) -> Apparatus[Any]:
    settings = version.settings[key]
    name = version.design.tasks()[json.loads(key)[0]].task
    corpus = version.corpora[settings["corpus"]]
    with _building:
        return _build(name, json.dumps(settings, sort_keys=True), corpus, version.design.seed)


@lru_cache(maxsize=128)
def _build(name: str, settings: str, corpus: str, seed: int) -> Apparatus[Any]:
    kind = apparatus_class(name)
    return kind(kind.settings_model.model_validate_json(settings), open_corpus(corpus), seed)

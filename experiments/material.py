"""Corpora, preparations, videos and pages. They are stored by content, so studies share them."""

import json
from collections.abc import Iterable
from contextlib import suppress
from functools import lru_cache
from typing import NamedTuple

from django.core.files.storage import default_storage
from django.db import connection, transaction
from django.db.models import QuerySet

from experiments.corpora import corpus_path, open_corpus, picture_path
from experiments.corpus.documents import Pages
from experiments.design.media import stored_name
from experiments.errors import InputError
from experiments.hosting.pinning import files_of
from experiments.jobs.queue import Progress, enqueue, job
from experiments.models import Corpus, CorpusName, Errand, Preparation, Version

_LOCK = 0x6D617465


class Material(NamedTuple):
    """Corpora and preparations by hash, and pinned files and folders by their stored names."""

    corpora: set[str]
    preparations: set[str]
    pinned: set[str]


def material_of(versions: Iterable[Version], errands: QuerySet[Errand] | None = None) -> Material:
    used = Material(set(), set(), set())
    if errands is not None:
        used.corpora.update(errands.exclude(corpus=None).values_list("corpus", flat=True))
    for version in versions:
        used.corpora.update(version.corpora.values())
        used.preparations.update(it for steps in version.preparations for it in steps.values())
        used.pinned.update(version.files.values())
    return used


def keep_material(version: Version) -> None:
    """Call this in the transaction that saves a version, lest it name what was just discarded."""
    _lock()
    needed = material_of([version])
    corpora = Corpus.objects.filter(pk__in=needed.corpora)
    if not (
        corpora.count() == len(needed.corpora)
        and Preparation.objects.filter(pk__in=needed.preparations).count()
        == len(needed.preparations)
        and all(map(default_storage.exists, _pictures(corpora) | _pinned(needed.pinned)))
    ):
        raise InputError(
            "Some of its material was erased just now, with another study that had the same. "
            "Do this again."
        )


def discard_soon(material: Material) -> None:
    if any(material):
        enqueue(discard_unused, json.dumps([sorted(names) for names in material]))


@job
def discard_unused(progress: Progress, listed: str) -> None:
    """Erase what no version or draft has any more, nor `importcorpus`."""
    material = Material(*map(set, json.loads(listed)))
    # The first look reads the corpora, so that on SQLite the second holds up no participant.
    _unused(material)
    with transaction.atomic():
        _lock()
        unused, paths = _unused(material)
        Preparation.objects.filter(pk__in=unused.preparations).delete()
        Preparation.objects.filter(corpus__in=unused.corpora).delete()
        Corpus.objects.filter(pk__in=unused.corpora).delete()
        for path in paths:
            default_storage.delete(path)


def _lock() -> None:
    """Until the transaction ends. SQLite lets in one transaction at a time anyway."""
    if connection.vendor == "postgresql":
        with connection.cursor() as cursor:
            cursor.execute("SELECT pg_advisory_xact_lock(%s)", [_LOCK])


def _unused(material: Material) -> tuple[Material, list[str]]:
    """With its files. Lists of others come last, so an attempt that is cut short can be redone."""
    versions = Version.objects.only("corpora", "preparations", "files")
    kept = material_of(versions, Errand.objects.all())
    kept.corpora.update(CorpusName.objects.values_list("corpus", flat=True))
    unused = Material(*(ours - theirs for ours, theirs in zip(material, kept, strict=True)))
    corpora = Corpus.objects.filter(pk__in=unused.corpora)
    if paths := _pictures(corpora):
        paths -= _pictures(Corpus.objects.exclude(pk__in=unused.corpora))
    if unused.pinned:
        paths |= _pinned(unused.pinned) - _pinned(kept.pinned)
    frozen = [corpus_path(it.hash, it.kind) for it in corpora]
    return unused, sorted(paths, key=lambda path: path.endswith(".folder")) + frozen


def _pictures(corpora: QuerySet[Corpus]) -> set[str]:
    paths: set[str] = set()
    for digest in corpora.filter(kind="pages").values_list("pk", flat=True):
        with suppress(FileNotFoundError):
            paths |= _pictures_in(digest)
    return paths


@lru_cache(maxsize=256)
def _pictures_in(digest: str) -> frozenset[str]:
    pages = open_corpus(digest)
    assert isinstance(pages, Pages)
    blocks = (block for document in pages.documents for block in document.blocks)
    return frozenset(picture_path(block.picture.file) for block in blocks if block.picture)


def _pinned(names: set[str]) -> set[str]:
    found = set(names)
    for folder in (name for name in names if name.endswith(".folder")):
        with suppress(FileNotFoundError):
            found.update(file.name for file in files_of(folder).values())
    return set(map(stored_name, found))

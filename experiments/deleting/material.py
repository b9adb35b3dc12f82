"""Corpora, preparations, videos and pages. They are stored by content, so studies share them."""

from typing import NamedTuple

from django.core.files.storage import default_storage
from django.db.models import QuerySet

from experiments.corpora import open_corpus, picture_path
from experiments.corpus.documents import Pages
from experiments.corpus.kinds import KINDS
from experiments.design.media import stored_name
from experiments.hosting.pinning import files_of
from experiments.models import Corpus, CorpusName, Errand, Preparation, Study, Version


class Material(NamedTuple):
    """Corpora and preparations by hash, and pinned files and folders by their stored names."""

    corpora: set[str]
    preparations: set[str]
    pinned: set[str]


def used_by(study: Study) -> Material:
    return _used(Version.objects.filter(study=study), Errand.objects.filter(draft__study=study))


def discard_unused(material: Material) -> None:
    """Of a deleted study's material, what no other version or draft has, nor `importcorpus`."""
    kept = _used(Version.objects.all(), Errand.objects.all())
    named = set(CorpusName.objects.values_list("corpus", flat=True))
    corpora = Corpus.objects.filter(pk__in=material.corpora - kept.corpora - named)
    paths = {f"corpora/{it.hash}.{KINDS[it.kind].model.suffix}" for it in corpora}
    if pictures := _pictures(corpora):
        paths.update(
            map(picture_path, pictures - _pictures(Corpus.objects.exclude(pk__in=corpora)))
        )
    if pinned := _with_contents(material.pinned - kept.pinned):
        paths.update(map(stored_name, pinned - _with_contents(kept.pinned)))
    # Rows first, so that none names a file that is gone.
    Preparation.objects.filter(pk__in=material.preparations - kept.preparations).delete()
    Preparation.objects.filter(corpus__in=corpora).delete()
    corpora.delete()
    for path in paths:
        default_storage.delete(path)


def _used(versions: QuerySet[Version], errands: QuerySet[Errand]) -> Material:
    used = Material(
        set(errands.exclude(corpus=None).values_list("corpus", flat=True)), set(), set()
    )
    for corpora, preparations, files in versions.values_list("corpora", "preparations", "files"):
        used.corpora.update(corpora.values())
        used.preparations.update(digest for steps in preparations for digest in steps.values())
        used.pinned.update(files.values())
    return used


def _pictures(corpora: QuerySet[Corpus]) -> set[str]:
    found: set[str] = set()
    for digest in corpora.filter(kind="pages").values_list("pk", flat=True):
        pages = open_corpus(digest)
        assert isinstance(pages, Pages)
        blocks = (block for document in pages.documents for block in document.blocks)
        found.update(block.picture.file for block in blocks if block.picture)
    return found


def _with_contents(names: set[str]) -> set[str]:
    folders = (files_of(name) for name in names if name.endswith(".folder"))
    return {*names, *(file.name for files in folders for file in files.values())}

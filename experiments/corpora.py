"""Frozen corpora in file storage. Every file is named by the hash of its content."""

import hashlib
from functools import lru_cache
from typing import Any

from django.core.files.base import ContentFile
from django.core.files.storage import default_storage

from experiments.corpus.documents import Content, Imported
from experiments.corpus.kinds import KINDS
from experiments.models import Corpus


def picture_path(file: str) -> str:
    return f"pictures/{file}"


def store_corpus(imported: Imported[Any]) -> Corpus:
    """Store a corpus and its pictures, unless the same one is there."""
    content = imported.content.dump()
    digest = hashlib.sha256(content).hexdigest()
    for file, data in imported.files.items():
        store_file(picture_path(file), data)
    store_file(f"corpora/{digest}.{imported.content.suffix}", content)
    facts = {
        "kind": imported.content.kind,
        "documents": len(imported.content.documents),
        "skipped": [entry.model_dump() for entry in imported.skipped],
    }
    return Corpus.objects.get_or_create(hash=digest, defaults=facts)[0]


@lru_cache(maxsize=16)
def open_corpus(digest: str) -> Content:
    model = KINDS[Corpus.objects.values_list("kind", flat=True).get(pk=digest)].model
    with default_storage.open(f"corpora/{digest}.{model.suffix}") as file:
        return model.load(file)


def store_file(name: str, data: bytes) -> None:
    """`name` must follow from the content, since a file that is there is left alone."""
    if default_storage.exists(name):
        if default_storage.size(name) == len(data):
            return
        # An import that was killed left half a file.
        default_storage.delete(name)
    default_storage.save(name, ContentFile(data))

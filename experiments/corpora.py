"""Frozen corpora in file storage. Every file is named by the hash of its content."""

import hashlib
from functools import lru_cache
from io import BytesIO
from typing import Any

from django.core.files.storage import default_storage

from experiments.corpus.documents import Content, Imported
from experiments.corpus.kinds import KINDS
from experiments.models import Corpus
from experiments.storage import store_file


def picture_path(file: str) -> str:
    return f"pictures/{file}"


def corpus_path(digest: str, kind: str) -> str:
    return f"corpora/{digest}.{KINDS[kind].model.suffix}"


def store_corpus(imported: Imported[Any]) -> Corpus:
    """Store a corpus and its pictures, unless the same one is there."""
    content = imported.content.dump()
    digest = hashlib.sha256(content).hexdigest()
    for file, data in imported.files.items():
        store_file(picture_path(file), BytesIO(data))
    store_file(corpus_path(digest, imported.content.kind), BytesIO(content))
    facts = {
        "kind": imported.content.kind,
        "documents": len(imported.content.documents),
        "skipped": [entry.model_dump() for entry in imported.skipped],
    }
    return Corpus.objects.get_or_create(hash=digest, defaults=facts)[0]


@lru_cache(maxsize=16)
def open_corpus(digest: str) -> Content:
    kind = Corpus.objects.values_list("kind", flat=True).get(pk=digest)
    with default_storage.open(corpus_path(digest, kind)) as file:
        return KINDS[kind].model.load(file)

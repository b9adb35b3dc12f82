"""The apparatuses that can be used outside a study."""

from functools import lru_cache
from typing import Any, NamedTuple

from experiments.apparatus.base import Apparatus
from experiments.apparatus.registry import apparatus_class, usable_apparatuses
from experiments.corpora import open_corpus


class Exploration(NamedTuple):
    """`corpus` is a hash."""

    corpus: str
    apparatus: str


def explorers_of(kind: str) -> list[str]:
    classes = {name: apparatus_class(name) for name in usable_apparatuses()}
    return [
        name
        for name, it in classes.items()
        if it.corpus_kind == kind and it.explore_settings is not None
    ]


@lru_cache(maxsize=32)
def explorer(exploration: Exploration) -> Apparatus[Any, Any]:
    kind = apparatus_class(exploration.apparatus)
    settings = kind.settings_model.model_validate(
        {"corpus": "corpus", **(kind.explore_settings or {})}
    )
    return kind(settings, open_corpus(exploration.corpus), 0)

"""Fluency, variety and novelty of compositions (Webb and Kerne 2011, section 5.2.1)."""

from collections import Counter
from collections.abc import Callable, Mapping, Sequence
from statistics import fmean
from typing import Any

from experiments.products import Composition


def _clippings(composition: Composition, kind: str) -> set[str]:
    return {e.clipping for e in composition.elements if e.kind == kind and e.clipping}


def _documents(composition: Composition) -> set[str]:
    """With site and title, since two corpora of one task may use one path for different pages."""
    return {repr((e.document, e.site, e.title)) for e in composition.elements if e.document}


def _sites(composition: Composition) -> set[str]:
    return {e.site for e in composition.elements if e.site}


ITEMS: dict[str, Callable[[Composition], set[str]]] = {
    "image_novelty": lambda composition: _clippings(composition, "image"),
    "document_novelty": _documents,
    "site_novelty": _sites,
}
"""What each novelty is the rarity of."""


def counts(composition: Composition) -> dict[str, float | None]:
    """The measures that one composition settles alone."""
    images, texts = _clippings(composition, "image"), _clippings(composition, "text")
    return {
        "fluency": len(images) + len(texts),
        "image_fluency": len(images),
        "text_fluency": len(texts),
        "document_variety": len(_documents(composition)),
        "site_variety": len(_sites(composition)),
        "annotations": sum(e.kind == "annotation" for e in composition.elements),
    }


def novelty(holdings: Sequence[set[str]]) -> list[float | None]:
    """cnov(c), the mean over c's elements of enov(e) = 1 / |{c in C : e in c}|, for each c."""
    holders = Counter(element for held in holdings for element in held)
    return [fmean(1 / holders[element] for element in held) if held else None for held in holdings]


def novelties(
    products: Sequence[Any], kinds: Mapping[str, Callable[[Any], set[str]]] = ITEMS
) -> list[dict[str, float | None]]:
    """Score each product against all of them, itself included."""
    columns = {name: novelty([items(it) for it in products]) for name, items in kinds.items()}
    return [{name: scores[i] for name, scores in columns.items()} for i in range(len(products))]

"""The tables of what trials yield: one for each kind of product."""

from collections.abc import Callable, Iterable, Iterator
from typing import Any

from analysis.export.table import PARTICIPANT, TRIAL, Column, Row, Table
from analysis.sample import Sample
from experiments.products import Categorisation, Composition


def _of_kind(kind: str, parts: Callable[[Any], Iterable[Row]]) -> Callable[[Sample], Iterator[Row]]:
    def rows(sample: Sample) -> Iterator[Row]:
        for trial in sample.measurable:
            if sample.has_product(trial) and (product := sample.product_of(trial)).kind == kind:
                yield from ((trial.participant.label, trial.pk, *part) for part in parts(product))

    return rows


def _elements(composition: Composition) -> Iterator[Row]:
    return ((e.id, e.kind, e.clipping, e.document, e.site, e.text) for e in composition.elements)


ELEMENTS = Table(
    "elements",
    "One row per clipping that was collected, or annotation, when a trial ended. No practice.",
    (
        PARTICIPANT,
        TRIAL,
        Column("element", "string", "Its id within the trial, as in layouts.csv"),
        Column("kind", "string", "image, text or annotation"),
        Column("clipping", "string", "The clipping's id in the corpus; empty for an annotation"),
        Column("document", "string", "The clipping's document, by its path within the corpus"),
        Column("site", "string", "The document's site"),
        Column("text", "string", "What the annotation or clipping says"),
    ),
    _of_kind("composition", _elements),
    key=("trial", "element"),
)


def _sorted_documents(product: Categorisation) -> Iterator[Row]:
    names = {category.id: category.name for category in product.categories}
    for it in product.documents:
        name = None if it.category is None else names[it.category]
        yield it.id, it.category, name, *it.shown, *it.scaled, it.dot, it.label, it.text


CATEGORIES = Table(
    "categories",
    "One row per document on a map, when a trial ended. No practice.",
    (
        PARTICIPANT,
        TRIAL,
        Column("document", "string", "The document's id in the corpus"),
        Column("category", "string", "The id of its category within the trial; empty if in none"),
        Column("category_name", "string", "What the participant called it; two may be alike"),
        Column("x", "number", "Where it was shown, in map units"),
        Column("y", "number", "Where it was shown, in map units"),
        Column("mds_x", "number", "Where the scaling puts it, in map units"),
        Column("mds_y", "number", "Where the scaling puts it, in map units"),
        Column("dot", "string", "Its id in the trial's events"),
        Column("label", "string", "Its reference label, if the corpus has one"),
        Column("text", "string", "What it says"),
    ),
    _of_kind("categorisation", _sorted_documents),
    key=("trial", "document"),
)

"""The tables of what trials yield: one for each kind of product."""

from collections.abc import Callable, Iterable, Iterator
from typing import Any

from analysis.export.table import PARTICIPANT, TRIAL, Column, Row, Table
from analysis.sample import Sample
from experiments.products import Composition


def _of_kind(kind: str, parts: Callable[[Any], Iterable[Row]]) -> Callable[[Sample], Iterator[Row]]:
    def rows(sample: Sample) -> Iterator[Row]:
        for trial in sample.measurable:
            product = sample.product_of(trial)
            if product.kind == kind:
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

CATEGORIES = Table(
    "categories",
    "One row per document on a map. No apparatus of this release shows a map, so it has no rows.",
    (
        PARTICIPANT,
        TRIAL,
        Column("document", "string", "The document's id in the corpus"),
        Column("category", "string", "The category that the participant put it in"),
        Column("x", "number", "Where it was shown, in map units"),
        Column("y", "number", "Where it was shown, in map units"),
        Column("mds_x", "number", "Where the scaling puts it, in map units"),
        Column("mds_y", "number", "Where the scaling puts it, in map units"),
    ),
    lambda sample: (),
    key=("trial", "document"),
)

"""The tables of what trials yield: some for each kind of product."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import Any

from analysis.export import insights, searches
from analysis.export.table import PARTICIPANT, TRIAL, Column, Row, Table
from analysis.sample import Sample
from experiments.design.apparatuses import product_model
from experiments.design.schema import StudyFile
from experiments.products import Answer, BaseProduct, Categorisation, Composition, Insights, Trail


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


def _table(
    name: str,
    per: str,
    kind: str,
    columns: Sequence[Column],
    parts: Callable[[Any], Iterable[Row]],
    *key: str,
) -> Table[Sample]:
    about = f"One row per {per}. No practice."
    return Table(
        name, about, (PARTICIPANT, TRIAL, *columns), _of_kind(kind, parts), ("trial", *key)
    )


PRODUCT_TABLES: dict[type[BaseProduct], Sequence[Table[Sample]]] = {
    Composition: [ELEMENTS],
    Categorisation: [CATEGORIES],
    Insights: [insights.INSIGHTS, insights.FIGURES],
    Trail: [
        _table(
            "saved",
            "resource in the tray when a trial ended",
            "trail",
            searches.SAVED,
            searches.saved,
            "resource",
        ),
        _table(
            "saved_facets",
            "person or concept of a saved resource",
            "trail",
            searches.SAVED_FACETS,
            searches.saved_facets,
            "resource",
            "facet",
            "name",
        ),
        _table(
            "moves",
            "change of view in a collection",
            "trail",
            searches.MOVES,
            searches.moves,
            "move",
        ),
    ],
    Answer: [
        _table("queries", "submitted set", "answer", searches.QUERIES, searches.queries),
        _table(
            "answers",
            "resource that was submitted, or is in the target",
            "answer",
            searches.ANSWERS,
            searches.answers,
            "resource",
        ),
    ],
}
# Every export has their tables, even if empty, since scripts may count on them.
_ALWAYS = (Composition, Categorisation)


def product_tables(designs: Sequence[StudyFile]) -> list[Table[Sample]]:
    """The tables of the kinds of product that any of these versions yields."""
    kinds = {product_model(task, it.factors) for it in designs for task in it.tasks().values()}
    pooled = any(task.settings.get("pool") for it in designs for task in it.tasks().values())
    return [
        table
        for kind, tables in PRODUCT_TABLES.items()
        if kind in {*_ALWAYS, *kinds}
        for table in tables
    ] + [insights.POOLS] * pooled

"""The tables of what trials yield: some for each kind of product."""

from collections.abc import Iterator, Sequence

from analysis.export import insights, searches
from analysis.export.parts import parts_table
from analysis.export.table import Column, Row, Table
from analysis.sample import Sample
from experiments.design.apparatuses import product_model
from experiments.design.schema import StudyFile
from experiments.products import Answer, BaseProduct, Categorisation, Composition, Insights, Trail


def _elements(composition: Composition) -> Iterator[Row]:
    for it in composition.elements:
        yield it.id, it.kind, it.clipping, it.document, it.site, it.title, it.text


ELEMENTS = parts_table(
    "elements",
    "clipping that was collected, or annotation, when a trial ended",
    Composition,
    _elements,
    (
        Column("element", "string", "Its id within the trial, as in layouts.csv"),
        Column("kind", "string", "image, text or annotation"),
        Column("clipping", "string", "The clipping's id in the corpus; empty for an annotation"),
        Column("document", "string", "The clipping's document, by its path within the corpus"),
        Column("site", "string", "The document's site"),
        Column("title", "string", "The document's title. Path, site and title tell pages apart"),
        Column("text", "string", "What the annotation or clipping says"),
    ),
    key=("element",),
)


def _sorted_documents(product: Categorisation) -> Iterator[Row]:
    names = {category.id: category.name for category in product.categories}
    for it in product.documents:
        name = None if it.category is None else names[it.category]
        yield it.id, it.category, name, *it.shown, *it.scaled, it.dot, it.label, it.text


CATEGORIES = parts_table(
    "categories",
    "document on a map, when a trial ended",
    Categorisation,
    _sorted_documents,
    (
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
    key=("document",),
)


PRODUCT_TABLES: dict[type[BaseProduct], Sequence[Table[Sample]]] = {
    Composition: [ELEMENTS],
    Categorisation: [CATEGORIES],
    Insights: [insights.INSIGHTS, insights.FIGURES],
    Trail: [searches.SAVED, searches.SAVED_FACETS, searches.MOVES],
    Answer: [searches.QUERIES, searches.ANSWERS],
}
# Every export has their tables, even if empty, since scripts may count on them.
_ALWAYS = (Composition, Categorisation)


def product_tables(designs: Sequence[StudyFile]) -> list[Table[Sample]]:
    """The tables of the kinds of product that any of these versions yields."""
    kinds = {product_model(task, it.factors) for it in designs for task in it.tasks().values()}
    has_pool = any(task.settings.get("pool") for it in designs for task in it.tasks().values())
    return [
        table
        for kind, tables in PRODUCT_TABLES.items()
        if kind in {*_ALWAYS, *kinds}
        for table in tables
    ] + [insights.POOLS] * has_pool

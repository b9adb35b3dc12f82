"""Every measure by name, and the functions that compute them for each kind of product."""

from collections.abc import Callable, Mapping, Sequence
from typing import Any, NamedTuple

from analysis.measures import categories, ideation
from experiments.apparatus.registry import apparatus_class
from experiments.design.schema import TaskStep
from experiments.products import Product

Values = dict[str, float | None]


class Measure(NamedTuple):
    title: str
    meaning: str
    whole: bool = False
    # Why a trial may have no value.
    missing: str = "no value"


MEASURES = {
    "fluency": Measure("Fluency", "Clippings collected", whole=True),
    "image_fluency": Measure("Image fluency", "Image clippings collected", whole=True),
    "text_fluency": Measure("Text fluency", "Text clippings collected", whole=True),
    "document_variety": Measure("Document variety", "Documents collected from", whole=True),
    "site_variety": Measure("Site variety", "Sites collected from", whole=True),
    "image_novelty": Measure(
        "Image novelty",
        "Mean rarity of the collected images",
        missing="no image collected",
    ),
    "document_novelty": Measure(
        "Document novelty",
        "Mean rarity of the documents collected from",
        missing="nothing collected",
    ),
    "site_novelty": Measure(
        "Site novelty",
        "Mean rarity of the sites collected from",
        missing="nothing collected",
    ),
    "annotations": Measure("Annotations", "Annotations written", whole=True),
    "categories": Measure("Categories", "Categories that hold a document", whole=True),
    "assigned": Measure("Documents assigned", "Documents put in a category", whole=True),
    "hull_perimeter": Measure(
        "Hull perimeter",
        "Mean perimeter of the categories' convex hulls as shown, in map units",
        missing="an unfinished map",
    ),
    "mds_hull_perimeter": Measure(
        "MDS hull perimeter",
        "Mean perimeter of the same categories on the MDS positions, in map units",
        missing="an unfinished map",
    ),
    "adjusted_rand": Measure(
        "Adjusted Rand index",
        "Agreement with the reference labels: 1 is perfect, and 0 is chance",
        missing="no finished map with labels",
    ),
    "seconds": Measure("Time", "Seconds from the start of the trial to its finish"),
}


class _Kind(NamedTuple):
    alone: Callable[[Any], Values]
    in_pool: Callable[[Sequence[Any]], list[Values]] = lambda pool: [{} for _ in pool]
    remarks: Callable[[str, Mapping[str, Sequence[Any]]], list[str]] = lambda measure, by_level: []


_KINDS = {
    "composition": _Kind(ideation.counts, ideation.novelties),
    "categorisation": _Kind(categories.scores, remarks=categories.remarks),
}


def measures_of(task: TaskStep) -> tuple[str, ...]:
    return apparatus_class(task.task).product_model.measures


def measure_alone(product: Product, seconds: float | None) -> Values:
    """The measures that depend on nobody else's work."""
    return {**_KINDS[product.kind].alone(product), "seconds": seconds}


def measure_in_pool(pool: Sequence[Product]) -> list[Values]:
    """The measures that compare each of one task's products with the others."""
    return _KINDS[pool[0].kind].in_pool(pool) if pool else []


def remarks_on(measure: str, by_level: Mapping[str, Sequence[Product]]) -> list[str]:
    """What a report must say beside one measure of one task's products."""
    first = next((product for pool in by_level.values() for product in pool), None)
    return _KINDS[first.kind].remarks(measure, by_level) if first else []

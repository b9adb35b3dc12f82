"""The one table of what computes the measures of each kind of product."""

from collections.abc import Callable, Mapping, Sequence
from typing import Any, NamedTuple

from analysis.measures import categories, ideation, insights, searching
from analysis.measures.catalogue import Values
from experiments.products import Product


class _Kind(NamedTuple):
    alone: Callable[[Any], Values]
    # For each novelty, the items of a product that it is the rarity of.
    items: Mapping[str, Callable[[Any], set[str]]] = {}
    remarks: Callable[[str, Mapping[str, Sequence[Any]]], list[str]] = lambda measure, by_level: []
    # The measures that share out the trial's seconds.
    times: Callable[[Any, float], Values] = lambda product, seconds: {}


_KINDS = {
    "composition": _Kind(ideation.counts, ideation.ITEMS),
    "categorisation": _Kind(categories.scores, remarks=categories.remarks),
    "trail": _Kind(searching.trail_counts, searching.ITEMS, searching.trail_remarks),
    "answer": _Kind(searching.answer_scores, remarks=searching.answer_remarks),
    "insights": _Kind(insights.counts, insights.ITEMS, insights.remarks, insights.times),
    "report": _Kind(
        lambda report: report.values,
        # Giving up early must not pass for being quick.
        times=lambda report, seconds: {"seconds": None} if report.given_up else {},
    ),
}


def measure_alone(product: Product, seconds: float | None) -> Values:
    """The measures that depend on nobody else's work."""
    kind = _KINDS[product.kind]
    return {**kind.alone(product), "seconds": seconds, **kind.times(product, seconds or 0)}


def measure_together(products: Sequence[Product]) -> list[Values]:
    """The measures that compare each of one task's products with the others."""
    return ideation.novelties(products, _KINDS[products[0].kind].items) if products else []


def items_for(novelty: str) -> Callable[[Any], set[str]] | None:
    """What a measure is the rarity of, if it is a novelty."""
    return next((kind.items[novelty] for kind in _KINDS.values() if novelty in kind.items), None)


def remarks_on(measure: str, by_level: Mapping[str, Sequence[Product]]) -> list[str]:
    """What a report must say beside one measure of one task's products."""
    first = next((product for own in by_level.values() for product in own), None)
    return _KINDS[first.kind].remarks(measure, by_level) if first else []

"""What people found in the data, and what they made of each other's findings."""

import json
from collections import Counter
from collections.abc import Mapping, Sequence

from experiments.products import INSIGHT_TYPES, Insights

# Two people seldom draw a box around the very same items, so only so few are part of a finding.
_NAMED_ITEMS = 2


def counts(product: Insights) -> dict[str, float | None]:
    """A measure of what the task does not offer is left out, which is not 0."""
    made = [it for it in product.insights if it.table]
    types = Counter(it.type for it in made)
    values: dict[str, float | None] = {
        "insights": len(made),
        **{f"{name}_insights": types[name] for name in INSIGHT_TYPES},
        "custom_insights": sum(n for name, n in types.items() if name not in INSIGHT_TYPES),
        "dimensions_covered": len({(it.table, name) for it in made for name in it.dimensions}),
    }
    if product.reviewed:
        values["pool_novelty"] = product.pool_novelty
        values["hypotheses"] = len(product.insights) - len(made)
        values["insights_cited"] = None if product.cited is None else len(product.cited)
    if product.groups is not None:
        values |= {"groups_made": product.groups, "groups_compared": product.comparisons}
    return values


def times(product: Insights, seconds: float) -> dict[str, float | None]:
    """Seconds in each view of a review. They add up to the trial's, whatever the browser says."""
    spent = dict.fromkeys(product.views, 0.0)
    view, since = product.views[0], 0.0
    for following, claimed in (*product.visits, (view, seconds)):
        at = min(max(claimed, since), seconds)
        spent[view] += at - since
        view, since = following, at
    return {f"{name}_seconds": it for name, it in spent.items()} if product.reviewed else {}


def findings(product: Insights) -> set[str]:
    """Each insight's table, type and dimensions, with its items if there are one or two."""
    return {
        json.dumps([it.table, it.type, sorted(it.dimensions), sorted(named)])
        for it in product.insights
        if it.table
        for named in [it.items if len(it.items) <= _NAMED_ITEMS else ()]
    }


ITEMS = {"insight_novelty": findings}


def remarks(measure: str, by_level: Mapping[str, Sequence[Insights]]) -> list[str]:
    reviews = [it for products in by_level.values() for it in products if it.reviewed]
    sizes, found = {it.pool_size for it in reviews}, []
    if measure in ("hypotheses", "insights_cited", "pool_novelty") and len(sizes) > 1:
        found.append(
            f"The pools that people reviewed differed, holding from {min(sizes)} to {max(sizes)} "
            "insights. If the pool was live, later people saw earlier people's work, so their "
            "results are not independent, as these tests take them to be."
        )
    bereft = sum(bool(it.withdrawn) for it in reviews)
    if measure in ("insights_cited", "pool_novelty") and bereft:
        found.append(
            f"In {bereft} of the {len(reviews)} reviews, some of the insights shown have since "
            "been withdrawn. This measure leaves those out."
        )
    return found

"""Reads the product from a trial's last state, which may hold anything."""

import re
from collections.abc import Mapping, Sequence
from statistics import fmean

from experiments.apparatus.base import Record
from experiments.apparatus.insights.checking import Checker, names, number
from experiments.apparatus.insights.overlap import novelty
from experiments.apparatus.states import as_object
from experiments.products import Insight, Insights

VIEWS = {
    None: ("data",),
    "list": ("list", "data"),
    "full": ("clusters", "cloud", "table", "regions", "data"),
}
"""The views of each kind of review. A trial begins in the first."""

MOST_INSIGHTS = 500


def read_insights(
    state: Record,
    checker: Checker,
    source: str,
    pool: Sequence[Record],
    review: str | None,
) -> Insights:
    """`pool` is as the browser got it, less what has been withdrawn."""
    claims = as_object(state.get("insights"))
    ours = [id for id in claims if re.fullmatch(rf"{source}\.[0-9]{{1,6}}", id)][:MOST_INSIGHTS]
    known = {*ours, *(entry["id"] for entry in pool)}
    checked = (checker.insight(id, as_object(claims[id]), known) for id in ours)
    made = sorted(filter(None, checked), key=lambda it: (it.t, it.id))
    flags = {}
    if junk := len(claims) - len(made):
        flags["invalid_insights"] = f"Insights that do not fit the data or a template: {junk}."
    if as_object(state.get("draft")).get("type") or as_object(state.get("idea")).get("name"):
        flags["unsaved_draft"] = "It ended with an unsaved draft, which only the log holds."
    # The log still lists what has been withdrawn since, and that was there to be reviewed.
    shown = max(len(pool), len(names(state.get("pool"))))
    if review and not shown:
        flags["empty_pool"] = "There was nothing to review."
    others = {entry["id"]: entry for entry in pool if not entry.get("own")}
    groups = as_object(state.get("groups"))
    made_groups = [it for it in map(as_object, groups.values()) if not it.get("restored")]
    cited = tuple(sorted({id for it in made for id in it.evidence if id in others}))
    return Insights(
        insights=tuple(made),
        views=VIEWS[review],
        visits=_visits(state, VIEWS[review]),
        pool_size=shown,
        withdrawn=shown - len(pool),
        pool_novelty=_novelty(made, others),
        # If all that they could cite has gone, how much they did is unknown, not 0.
        cited=cited if others or shown == len(pool) else None,
        groups=sum(bool(names(it.get("ids"))) for it in made_groups) if review == "full" else None,
        comparisons=_comparisons(state, groups) if review == "full" else None,
        flags=flags,
    )


def _novelty(made: Sequence[Insight], others: Mapping[str, Record]) -> float | None:
    ours = [it.model_dump() for it in made if it.table]
    theirs = [it for it in others.values() if it.get("table")]
    return fmean(novelty(it, theirs) for it in ours) if ours and theirs else None


def _comparisons(state: Record, groups: Record) -> int:
    pairs = {frozenset(key.split("+")) for key in as_object(state.get("compared"))}
    return sum(len(pair) == 2 and pair <= {*groups, "all"} for pair in pairs)


def _visits(state: Record, views: Sequence[str]) -> tuple[tuple[str, float], ...]:
    visits = map(as_object, as_object(state.get("visits")).values())
    opened = [(it["view"], number(it.get("t")) / 1000) for it in visits if it.get("view") in views]
    return tuple(sorted(opened, key=lambda visit: visit[1]))

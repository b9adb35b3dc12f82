"""Measures of a trail through a collection, and of a submitted set against its target."""

from collections import Counter
from collections.abc import Callable, Mapping, Sequence

from analysis.measures.mishaps import timeouts
from experiments.products import Answer, Trail

_SHARED = ("person", "concept", "resource", "query")


def _concepts(trail: Trail) -> set[str]:
    return {concept.casefold() for saved in trail.saved for concept in saved.concepts}


ITEMS: dict[str, Callable[[Trail], set[str]]] = {
    # With the title, since two corpora of one task may use the same ids.
    "resource_novelty": lambda trail: {f"{saved.id} {saved.title}" for saved in trail.saved},
    "concept_novelty": _concepts,
}
"""What each novelty is the rarity of."""


def trail_counts(trail: Trail) -> dict[str, float | None]:
    """A pivot's type is that of its newest anchor, the one that it went to."""
    pivots = [move for move in trail.moves if move.how == "pivot" and move.anchors]
    types: Counter[str] = Counter(move.anchors[-1].type for move in pivots)
    return {
        "saved": len(trail.saved),
        "person_variety": len({person for saved in trail.saved for person in saved.people}),
        "concept_variety": len(_concepts(trail)),
        "pivots": len(pivots),
        **{f"{type}_share": types[type] / len(pivots) if pivots else None for type in _SHARED},
        "comparisons": sum(len(move.anchors) > 1 for move in pivots),
        "resources_seen": trail.seen,
        "details_opened": trail.opened,
        "backs": sum(move.how == "back" for move in trail.moves),
    }


def answer_scores(answer: Answer) -> dict[str, float | None]:
    """F1 = 2 TP / (2 TP + FP + FN), so an empty answer has F1 0 although it has no precision."""
    found = len(answer.found)
    submitted, relevant = found + len(answer.wrong), found + len(answer.missed)
    return {
        "f1": 2 * found / (submitted + relevant) if relevant else None,
        "precision": found / submitted if submitted else None,
        "recall": found / relevant if relevant else None,
        "submitted": submitted,
        "query_edits": answer.edits,
    }


def answer_remarks(measure: str, by_level: Mapping[str, Sequence[Answer]]) -> list[str]:
    remarks = timeouts("Searches", measure, by_level)
    empty = {
        level: count
        for level, answers in by_level.items()
        if (count := sum(not (answer.found or answer.wrong) for answer in answers))
    }
    if measure in ("f1", "precision", "recall") and empty:
        told = ", ".join(f"{count} under {level}" for level, count in empty.items())
        counted = "have no precision" if measure == "precision" else "count as 0"
        remarks.append(f"Empty answers ({told}) {counted}.")
    if measure == "query_edits":
        remarks.append(_UNLIKE_STEPS.format("An edit"))
    return remarks


def trail_remarks(measure: str, by_level: Mapping[str, Sequence[Trail]]) -> list[str]:
    remarks = timeouts("Searches", measure, by_level) if measure == "seconds" else []
    return remarks + ([_UNLIKE[measure]] if measure in _UNLIKE else [])


_UNLIKE_STEPS = (
    "{} takes different effort in different interfaces, so between two of them this count "
    "describes how they were used, not which is better."
)
_UNLIKE = {
    "pivots": _UNLIKE_STEPS.format("A pivot"),
    "comparisons": "In a result list, a comparison is a query or filter added to another, which "
    "narrows the results. In PivotPaths it sets two anchors side by side.",
    "backs": "In a result list, Back also undoes paging, sorting and years. In PivotPaths it "
    "undoes only a change of anchors.",
    "resources_seen": "It also depends on how many resources an interface shows at a time, which "
    "`page_size` and `shown` set.",
    **dict.fromkeys(
        (f"{type}_share" for type in _SHARED),
        "Only a result list has queries and venues as anchors, so between it and PivotPaths "
        "the shares differ by design.",
    ),
}

"""Reads a categorisation from a trial's last state, which may hold anything."""

import re
from collections.abc import Sequence

from experiments.apparatus.base import Record
from experiments.apparatus.document_map.display import Dot
from experiments.apparatus.states import as_object
from experiments.products import Categorisation, Category, SortedDocument

_LONGEST_NAME = 200
_NO_COLOR = "#8a93a3"


def read_categorisation(
    state: Record, dots: Sequence[Dot], *, timed_out: bool, score_unfinished: bool
) -> Categorisation:
    """Only who is in which category comes from the browser; positions are the server's own."""
    made = {id: it for id, it in as_object(state.get("categories")).items() if isinstance(it, dict)}
    claimed = as_object(state.get("assigned"))
    assigned = {
        dot.id: category
        for dot in dots
        if isinstance(category := claimed.get(dot.id), str) and category in made
    }
    used = sorted(set(assigned.values()), key=lambda id: (_order(made[id]), id))
    categories = tuple(_category(id, made[id]) for id in used)
    flags = {}
    if junk := len(claimed) - len(assigned):
        flags["unknown_assignments"] = f"Assignments of no known dot or category: {junk}. Ignored."
    left = len(dots) - len(assigned)
    if timed_out:
        flags["timed_out"] = f"Time ran out with {len(assigned)} of {len(dots)} documents assigned."
    elif left:
        flags["unassigned"] = f"It was finished with {left} of {len(dots)} documents not assigned."
    if not timed_out and not all(category.name for category in categories):
        flags["unnamed_category"] = "It was finished with a category that has no name."
    return Categorisation(
        categories=categories,
        documents=tuple(_document(dot, assigned.get(dot.id)) for dot in dots),
        timed_out=timed_out,
        scored=score_unfinished or not (timed_out or left),
        flags=flags,
    )


def _order(record: Record) -> int:
    order = record.get("order")
    return order if isinstance(order, int) else 0


def _category(id: str, record: Record) -> Category:
    name, color = record.get("name"), record.get("color")
    return Category(
        id=id,
        name=name.strip()[:_LONGEST_NAME] if isinstance(name, str) else "",
        color=str(color) if re.fullmatch(r"#[0-9a-fA-F]{6}", str(color)) else _NO_COLOR,
    )


def _document(dot: Dot, category: str | None) -> SortedDocument:
    return SortedDocument(
        id=dot.document.id,
        dot=dot.id,
        text=dot.document.text,
        label=dot.document.label,
        category=category,
        shown=dot.shown,
        scaled=dot.scaled,
    )

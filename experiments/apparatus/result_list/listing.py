"""One page of a ranked list, with the counts of the facets that could narrow it."""

from typing import Annotated, Any, Literal

import numpy as np
from numpy.typing import NDArray
from pydantic import Field

from experiments.apparatus.arguments import Arguments
from experiments.apparatus.base import CallError, Record
from experiments.corpus.faceted.arrays import Mask, Strings
from experiments.corpus.faceted.index import Index, greatest
from experiments.corpus.faceted.parsing import parse
from experiments.corpus.faceted.query import And, Linked, Named, Query, Years
from experiments.corpus.faceted.searching import search

MOST_ANCHORS = 12
_OFFERED = {"concept": 8, "person": 6, "venue": 3}


class Typed(Arguments):
    type: Literal["query"]
    text: str = Field(max_length=1000)


class Filter(Arguments):
    """A resource stands for those that it cites or is cited by."""

    type: Literal["person", "concept", "venue", "resource"]
    id: int = Field(ge=0)


class View(Arguments):
    """All `anchors` must hold; the newest is last. `years` is empty, or the first and the last."""

    anchors: list[Annotated[Typed | Filter, Field(discriminator="type")]] = Field(
        [], max_length=MOST_ANCHORS
    )
    years: list[Annotated[int, Field(ge=1, le=9999)]] = Field([], max_length=2)
    order: Literal["relevance", "recent", "cited"] = "relevance"
    page: int = Field(0, ge=0)


def query_of(index: Index, view: View) -> Query | None:
    """None before anything is asked for. Raises `QueryError`."""
    parts: list[Query] = []
    for anchor in view.anchors:
        if isinstance(anchor, Typed):
            parts.append(parse(anchor.text))
        elif anchor.id >= len(names := _names(index, anchor)):
            raise CallError(f"anchors: there is no such {anchor.type}")
        elif anchor.type == "resource":
            parts.append(Linked(index.keys[anchor.id]))
        else:
            parts.append(Named(anchor.type, names[anchor.id]))
    if view.years:
        parts.append(Years(min(view.years), max(view.years)))
    return And(tuple(parts)) if parts[1:] else next(iter(parts), None)


def listing(index: Index, view: View, page_size: int) -> Record:
    """The view, with names and an existing page, and its results."""
    # The years are counted without their own filter, so that a range can be widened again.
    hits = search(index, query_of(index, view.model_copy(update={"years": []})) or And(()))
    years = [min(view.years), max(view.years)] if view.years else []
    mask = hits.mask & search(index, Years(*years)).mask if years else hits.mask
    rows = np.flatnonzero(mask) if view.anchors or years else np.zeros(0, np.intp)
    page = min(view.page, max(0, len(rows) - 1) // page_size)
    firsts: dict[str, NDArray[Any]] = {
        "relevance": hits.scores,
        "recent": index.year,
        "cited": index.cited,
    }
    # Citations break ties, which are all there is when only filters are set.
    rank = firsts[view.order][rows].astype(np.float64) + index.cited[rows] * 1e-10
    shown = greatest(rows, rank, (page + 1) * page_size)[page * page_size :]
    anchors = [
        it.model_dump() | {"name": it.text if isinstance(it, Typed) else _names(index, it)[it.id]}
        for it in view.anchors
    ]
    return {
        "view": {"anchors": anchors, "years": years, "order": view.order, "page": page},
        "results": {
            "count": len(rows),
            "rows": [index.row(row) for row in shown],
            "facets": {kind: _offers(index, kind, mask, view) for kind in _OFFERED},
            "years": _years(index, hits.mask),
        },
    }


def _names(index: Index, anchor: Filter) -> Strings:
    return index.titles if anchor.type == "resource" else index.facet(anchor.type).names


def _offers(index: Index, kind: str, mask: Mask, view: View) -> list[Record]:
    """Those in force, so that they can be lifted, and then the commonest."""
    facet = index.facet(kind)
    counts = facet.counts if mask.all() else facet.tally(mask)
    chosen = [it.id for it in view.anchors if isinstance(it, Filter) and it.type == kind]
    present = np.flatnonzero(counts)
    common = greatest(present, counts[present], _OFFERED[kind]).tolist()
    ids = list(dict.fromkeys(chosen + common))[: max(_OFFERED[kind], len(chosen))]
    return [{"id": id, "name": facet.names[id], "count": int(counts[id])} for id in ids]


def _years(index: Index, mask: Mask) -> list[list[int]]:
    counts = np.bincount(index.year[mask], minlength=1)
    return [[int(year), int(counts[year])] for year in np.flatnonzero(counts) if year]

"""The trail and the answer that a search leaves in a trial's state, which may hold anything."""

from collections.abc import Iterable, Mapping
from typing import TypeGuard, get_args

import numpy as np

from experiments.apparatus.base import Record
from experiments.apparatus.states import as_list, as_object
from experiments.corpus.faceted.arrays import Mask
from experiments.corpus.faceted.index import Index
from experiments.corpus.faceted.parsing import parse
from experiments.corpus.faceted.query import FACETS
from experiments.corpus.faceted.searching import search
from experiments.products import Anchor, Answer, How, Move, SavedResource, Trail

UNSEEN = {"unseen_answer": "The trial ended before the results of its last query were shown."}

_EMPTY = {"empty_answer": "The submitted set is empty."}
_LONGEST_QUERY = 20_000


def trail_of(index: Index, state: Record, *, timed_out: bool = False) -> Trail:
    """Only numbers come from the browser; names and keywords are the corpus's own."""
    claimed = as_object(state.get("saved"))
    saved = sorted(_rows(index, claimed), key=lambda row: (_seconds(claimed[str(row)]), row))
    logged = [it for it in _in_order(state.get("moves")) if it.get("how") in get_args(How)]
    shown = [{row for row in as_list(it.get("seen")) if _below(row, index.size)} for it in logged]
    opened = _rows(index, as_object(state.get("opened")))
    junk = len(claimed) - len(saved)
    moves: list[Move] = []
    for it, rows in zip(logged, shown, strict=True):
        how, anchors = it["how"], _anchors(index, it)
        # Letting go of an anchor is the same step in every apparatus, whatever its event is called.
        if how == "pivot" and moves and all(anchor in moves[-1].anchors for anchor in anchors):
            how = "filter"
        moves.append(Move(how=how, at=_seconds(it), anchors=anchors, seen=len(rows)))
    return Trail(
        moves=tuple(moves),
        saved=tuple(
            SavedResource(
                id=index.keys[row],
                title=index.titles[row],
                people=tuple(index.people.names_of(row)),
                concepts=tuple(index.concepts.names_of(row)),
            )
            for row in saved
        ),
        seen=len(set(saved).union(opened, *shown)),
        opened=len(opened),
        timed_out=timed_out,
        flags={"unknown_resources": f"Saved, but not in the corpus: {junk}."} if junk else {},
    )


def answer_of(
    index: Index,
    submitted: Mask,
    target: str,
    query: str,
    state: Record,
    *,
    timed_out: bool = False,
    flags: Mapping[str, str] | None = None,
) -> Answer:
    relevant = search(index, parse(target)).mask

    def keys(mask: Mask) -> tuple[str, ...]:
        return tuple(index.keys[row] for row in np.flatnonzero(mask))

    return Answer(
        query=query[:_LONGEST_QUERY],
        edits=len(_in_order(state.get("edits"))),
        found=keys(submitted & relevant),
        wrong=keys(submitted & ~relevant),
        missed=keys(relevant & ~submitted),
        timed_out=timed_out,
        flags={**({} if submitted.any() else _EMPTY), **(flags or {})},
    )


def _below(value: object, count: int) -> TypeGuard[int]:
    return type(value) is int and 0 <= value < count


def _numbers(keys: Iterable[str]) -> list[int]:
    return sorted(int(k) for k in keys if k.isdecimal() and len(k) < 10 and str(int(k)) == k)


def _rows(index: Index, keys: Iterable[str]) -> list[int]:
    return [row for row in _numbers(keys) if row < index.size]


def _in_order(numbered: object) -> list[Record]:
    records = as_object(numbered)
    return [it for number in _numbers(records) if isinstance(it := records[str(number)], dict)]


def _seconds(record: object) -> float:
    at = as_object(record).get("at")
    return round(at / 1000, 3) if isinstance(at, int | float) and 0 <= at < 1e10 else 0.0


def _anchors(index: Index, move: Record) -> tuple[Anchor, ...]:
    anchors = []
    for anchor in map(as_object, as_list(move.get("anchors"))):
        type, id, text = anchor.get("type"), anchor.get("id"), anchor.get("text")
        if type == "query" and isinstance(text, str):
            anchors.append(Anchor(type="query", id=None, name=text[:300]))
        elif type == "resource" or type in FACETS:
            names = index.titles if type == "resource" else index.facet(str(type)).names
            if _below(id, len(names)):
                anchors.append(Anchor.model_validate({"type": type, "id": id, "name": names[id]}))
    return tuple(anchors)

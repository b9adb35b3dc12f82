"""What a leaf of the query finds, and how well each resource satisfies it (2.2.2 and 2.4)."""

from dataclasses import replace

import numpy as np
from numpy.typing import NDArray

from experiments.apparatus.info_crystal.tree import Criterion
from experiments.corpus.faceted.arrays import Mask, Scores
from experiments.corpus.faceted.index import Index
from experiments.corpus.faceted.parsing import parse
from experiments.corpus.faceted.query import And, Like, Not, Or, Query, QueryError, Words
from experiments.corpus.faceted.searching import Hits, search, similarity
from experiments.corpus.faceted.words import is_stop_word, words

Degrees = NDArray[np.int8]
"""In hundredths, for each resource. It is positive exactly where the input is satisfied."""


def query_of(criterion: Criterion, index: Index) -> Query:
    """Raises `QueryError`. Unless they are a phrase or near, the words may be a whole query."""
    if criterion.like is not None:
        if criterion.like >= index.size:
            raise QueryError("unknown_resource", key=str(criterion.like)[:20])
        return Like(index.keys[criterion.like])
    if criterion.match in ("phrase", "near"):
        return Words(criterion.text, criterion.field, criterion.match)
    return _narrowed(parse(criterion.text), criterion)


def _narrowed(query: Query, criterion: Criterion) -> Query:
    """The criterion's field and match hold for the words that name none of their own."""
    match query:
        case And(parts) | Or(parts):
            return type(query)(tuple(_narrowed(part, criterion) for part in parts))
        case Not(part):
            return Not(_narrowed(part, criterion))
        case Words(field=field, mode=mode):
            field = criterion.field if field == "any" else field
            return replace(query, field=field, mode=criterion.match if mode == "stemmed" else mode)
    return query


def degrees_of(query: Query, index: Index, *, near_misses: bool) -> Degrees:
    """A match has its share of the best score. The rest have -1, or more if they come near."""
    known: dict[Query, Hits] = {}
    hits = search(index, query, known)
    degrees = graded(hits.mask, hits.scores)
    if near_misses:
        nearness = _nearness(query, index, known)
        degrees += (90 * nearness / (nearness.max() or 1)).astype(np.int8) * ~hits.mask
    return degrees


def graded(mask: Mask, scores: NDArray[np.number]) -> Degrees:
    """From 0.01 to 1 inside the mask, in proportion to the scores, and -1 outside it."""
    degrees = np.full(len(mask), -100, np.int8)
    rows = np.flatnonzero(mask)
    inside = scores[rows].astype(np.float32)
    best = inside.max(initial=0)
    degrees[rows] = np.rint(100 * inside / best).clip(1, 100) if best else 100
    return degrees


def _nearness(query: Query, index: Index, known: dict[Query, Hits]) -> Scores:
    if isinstance(query, Like) and (row := index.find(query.key)) is not None:
        return similarity(index, row)
    return search(index, Or(tuple(_single_words(query))), known).scores


def _single_words(query: Query) -> list[Query]:
    match query:
        case And(parts) | Or(parts):
            return [word for part in parts for word in _single_words(part)]
        case Words(text, field):
            return [Words(word, field) for word in words(text) if not is_stop_word(word)]
    return []

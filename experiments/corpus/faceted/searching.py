"""Answers queries from an index, ranked by BM25 with weighted fields."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from functools import reduce

import numpy as np
from numpy.typing import NDArray

from experiments.corpus.faceted.arrays import Ints, Mask, Scores, runs
from experiments.corpus.faceted.index import Index, Text, greatest
from experiments.corpus.faceted.query import (
    And,
    Like,
    Linked,
    Named,
    Not,
    Or,
    Query,
    QueryError,
    Words,
    Years,
)
from experiments.corpus.faceted.words import is_stop_word, stems, words

WEIGHTS = {"title": 3.0, "abstract": 1.0, "person": 3.0, "concept": 3.0, "venue": 1.0}
K1, B = 1.2, 0.75
MOST_ALIKE = 100
MOST_WORDS = 200
_TELLING_STEMS = 25
_TOPICAL = ("title", "abstract", "concept")

Spans = Sequence[tuple[int, int]]
"""Ranges of the vocabulary: the words that one word of a query stands for."""


@dataclass(frozen=True, eq=False)
class Hits:
    """`scores` is 0 outside `mask`, and may be 0 inside it, as for NOT."""

    mask: Mask
    scores: Scores

    @property
    def count(self) -> int:
        return int(np.count_nonzero(self.mask))

    def ranked(self, start: int = 0, stop: int | None = None) -> NDArray[np.intp]:
        """Rows, best first. Ties keep the collection's order."""
        rows = np.flatnonzero(self.mask)
        return greatest(rows, self.scores[rows], len(rows) if stop is None else stop)[start:]


def search(index: Index, query: Query, known: dict[Query, Hits] | None = None) -> Hits:
    """Raises `QueryError`. Searches that share `known` look a term up only once."""
    if effort_of(query) > MOST_WORDS:
        raise QueryError("too_long")
    return _hits(index, query, {} if known is None else known)


def effort_of(query: Query) -> int:
    """How many words must be looked up. Raises `QueryError`."""
    return sum(
        sum(map(len, term.groups()))
        if isinstance(term, Words)
        else 1 + _TELLING_STEMS * isinstance(term, Like)
        for term in dict.fromkeys(_terms(query))
    )


def _terms(query: Query) -> list[Query]:
    if isinstance(query, And | Or):
        return [term for part in query.parts for term in _terms(part)]
    return _terms(query.part) if isinstance(query, Not) else [query]


def _hits(index: Index, query: Query, known: dict[Query, Hits]) -> Hits:
    if isinstance(query, And | Or):
        if not query.parts:
            return _unranked(np.full(index.size, isinstance(query, And)))
        parts = (_hits(index, part, known) for part in query.parts)
        return reduce(_both if isinstance(query, And) else _either, parts)
    if isinstance(query, Not):
        return _unranked(~_hits(index, query.part, known).mask)
    if query not in known:
        known[query] = _term(index, query)
    return known[query]


def similarity(index: Index, row: int) -> Scores:
    """Each resource's score for this one's most telling stems, over its own score, at most 1."""
    text = " ".join([index.titles[row], index.abstracts[row], *index.concepts.names_of(row)])
    said = [word for word in words(text) if word[1:] and not is_stop_word(word, index.language)]
    weights = {
        id: count * _rarity(int(index.holders[id]), index.size)
        for stem, count in Counter(stems(said, index.language)).items()
        if (id := index.stems.find(stem)) is not None and index.holders[id] > 1
    }
    scores = np.zeros(index.size, np.float32)
    for id in sorted(weights, key=weights.__getitem__, reverse=True)[:_TELLING_STEMS]:
        scores += _score(index, _TOPICAL, [_forms(index, id)])
    scores /= scores[row] or 1
    scores[row] = 1
    return np.minimum(scores, 1, out=scores)


def _unranked(mask: Mask) -> Hits:
    return Hits(mask, np.zeros(len(mask), np.float32))


def _both(one: Hits, other: Hits) -> Hits:
    mask = one.mask & other.mask
    return Hits(mask, (one.scores + other.scores) * mask)


def _either(one: Hits, other: Hits) -> Hits:
    return Hits(one.mask | other.mask, one.scores + other.scores)


def _term(index: Index, query: Words | Named | Years | Like | Linked) -> Hits:
    mask = np.zeros(index.size, bool)
    match query:
        case Years(first, last):
            return _unranked((index.year >= max(first, 1)) & (index.year <= last))
        case Named(kind, name):
            if (id := index.facet(kind).find(name)) is not None:
                mask[index.facet(kind).resources[id]] = True
            return Hits(mask, mask.astype(np.float32))
        case Linked(key):
            row = _row_of(index, key)
            mask[index.references[row]] = mask[index.citations[row]] = True
            return _unranked(mask)
        case Like(key):
            scores = similarity(index, row := _row_of(index, key))
            mask[[row, *Hits(scores > 0, scores).ranked(0, MOST_ALIKE)]] = True
            return Hits(mask, scores * mask)
    fields = tuple(WEIGHTS) if query.field == "any" else (query.field,)
    within = query.within if query.mode == "near" else 0
    found = (_score(index, fields, _spans(index, g, query.mode), within) for g in query.groups())
    return reduce(_both, (Hits(scores > 0, scores) for scores in found))


def _row_of(index: Index, key: str) -> int:
    if (row := index.find(key)) is None:
        raise QueryError("unknown_resource", key=key[:80])
    return row


def _spans(index: Index, group: list[str], mode: str) -> list[Spans]:
    if mode == "stemmed":
        return [_forms(index, index.stems.find(stem)) for stem in stems(group, index.language)]
    spans: list[Spans] = [[] if w is None else [(w, w + 1)] for w in map(index.words.find, group)]
    return [*spans[:-1], [index.words.beginning(group[-1])]] if mode == "prefix" else spans


def _forms(index: Index, stem: int | None) -> Spans:
    return [] if stem is None else [(word, word + 1) for word in index.forms[stem].tolist()]


def _score(index: Index, fields: Sequence[str], group: list[Spans], within: int = 0) -> Scores:
    """BM25 of one word, of words in a row, or of words `within` a distance of the first."""
    counts = np.zeros(index.size, np.float32)
    for field in fields if all(group) else ():
        text, weight = index.texts[field], np.float32(WEIGHTS[field])
        if len(group) == 1:
            _count_forms(text, group[0], counts, weight)
        else:
            places = [_places(text, spans) for spans in group]
            found = _near(text, places, within) if within else _in_a_row(places)
            np.add.at(counts, text.rows(found), weight)
    rows = np.flatnonzero(counts > 0)
    held = counts.take(rows)
    damping = K1 * (1 - B + B * index.relative_lengths.take(rows))
    counts[rows] = held * (_rarity(len(rows), index.size) * (K1 + 1) / (held + damping))
    return counts


def _count_forms(text: Text, spans: Spans, counts: Scores, weight: np.float32) -> None:
    """A word that outnumbers the resources is counted from their side."""
    rare, many = [], 2 * len(counts)
    for first, stop in spans:
        if len(places := text.places.span(first, stop)) > many:
            lengths = np.diff(text.places.starts[first : stop + 1])
            for word in (first + np.flatnonzero(lengths > many)).tolist():
                counts += np.diff(np.searchsorted(text.places[word], text.starts)) * weight
                rare.append(text.places.span(first, word))
                first = word + 1
            places = text.places.span(first, stop)
        rare.append(places)
    if len(found := np.concatenate(rare)):
        np.add.at(counts, text.rows(found), weight)


def _rarity(holders: int, size: int) -> float:
    return float(np.log1p((size - holders + 0.5) / (holders + 0.5)))


def _places(text: Text, spans: Spans) -> Ints:
    if len(spans) == 1 and spans[0][1] - spans[0][0] <= 1:
        return text.places.span(*spans[0])
    return np.sort(np.concatenate([text.places.span(*span) for span in spans]))


def _in_a_row(places: list[Ints]) -> Ints:
    """Where the first word stands with the others after it. The rarest word is looked at first."""
    first, *others = sorted(range(len(places)), key=lambda offset: len(places[offset]))
    found = places[first] - np.int32(first) if first else places[first]
    for offset in others:
        wanted = found + np.int32(offset)
        nearest = np.searchsorted(places[offset], wanted).clip(max=len(places[offset]) - 1)
        found = found[places[offset][nearest] == wanted]
    return found


def _near(text: Text, places: list[Ints], within: int) -> Ints:
    found = places[0]
    for other in sorted(places[1:], key=len):
        if not len(other):
            return other
        found = _close_to(found, other, within)
        rows = text.rows(found)
        low = np.maximum(found - np.int32(within), text.starts[rows])
        high = np.minimum(found + np.int32(within), text.starts[rows + 1] - np.int32(1))
        nearest = np.searchsorted(other, low)
        # A word that is asked for twice is not near itself.
        nearest += other.take(nearest, mode="clip") == found
        found = found[(nearest < len(other)) & (other.take(nearest, mode="clip") <= high)]
    return found


def _close_to(found: Ints, other: Ints, within: int) -> Ints:
    """A quick first cut, which looks up the rarer word and ignores where resources end."""
    if len(other) >= len(found):
        following = np.searchsorted(other, found - np.int32(within)).clip(max=len(other) - 1)
        return found.compress(other[following] <= found + within)
    firsts = np.searchsorted(found, other - np.int32(within))
    stops = np.searchsorted(found, other + np.int32(within), "right")
    firsts[1:] = np.maximum(firsts[1:], stops[:-1])
    return found[runs(firsts, stops - firsts)]

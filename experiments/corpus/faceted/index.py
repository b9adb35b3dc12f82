"""A collection in arrays. A resource is its row, and a person, concept or venue its number."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any, SupportsIndex

import numpy as np
from numpy.typing import NDArray

from experiments.corpus.faceted.arrays import (
    Arrays,
    Ints,
    Lists,
    Names,
    SortedStrings,
    Strings,
    unpack,
)
from experiments.corpus.faceted.words import words

PEOPLE_IN_A_ROW = 4
_MOST_SUGGESTION_WORDS = 12


class Facet:
    """`of` lists each resource's ids in the file's order, and `resources` each id's rows."""

    def __init__(self, arrays: Arrays, kind: str) -> None:
        self.names = Names(arrays, f"{kind}.names")
        self.of = Lists.read(arrays, f"{kind}.of")
        self.resources = Lists.read(arrays, f"{kind}.resources")
        self.counts = self.resources.lengths()

    def __len__(self) -> int:
        return len(self.names)

    def find(self, name: str) -> int | None:
        return self.names.find(name)

    def names_of(self, row: SupportsIndex) -> list[str]:
        return [self.names[id] for id in self.of[row]]

    def tally(self, chosen: NDArray[Any]) -> NDArray[np.intp]:
        """For each id, how many of these resources have it. They are rows, or a mask."""
        rows = np.flatnonzero(chosen) if chosen.dtype == bool else chosen.astype(np.intp)
        return np.bincount(self.of.joined(rows), minlength=len(self))


@dataclass(frozen=True, eq=False)
class Text:
    """One field of all resources as a run of words: each word's places, each resource's start."""

    places: Lists
    starts: Ints

    def rows(self, places: Ints) -> NDArray[np.intp]:
        """The resource that each place is in. Few need a binary search, which is far slower."""
        shift, firsts = self._blocks
        ends = self.starts[1:]
        rows = firsts.take(places >> shift).astype(np.intp)
        rows += ends.take(rows) <= places
        beyond = np.flatnonzero(ends.take(rows) <= places)
        rows[beyond] = np.searchsorted(ends, places[beyond], "right")
        return rows

    @cached_property
    def _blocks(self) -> tuple[int, Ints]:
        """For blocks of 2^n places, shorter than most resources, the one that each begins in."""
        shift = max(0, (int(self.starts[-1]) // len(self.starts)).bit_length() - 1)
        blocks = np.diff((self.starts.astype(np.int64) + (1 << shift) - 1) >> shift)
        return shift, np.repeat(np.arange(len(blocks), dtype=np.int32), blocks)


class Index:
    """Views into `packed`, which is bytes or a memory map. Threads may share it."""

    def __init__(self, packed: Any) -> None:
        self.packed = packed
        arrays, facts = unpack(packed)
        self.language: str = facts["language"]
        self.resolved: int = facts["resolved"]
        """How many of the file's references name a resource of the collection."""
        self.outside: int = facts["outside"]
        self.year: NDArray[np.int16] = arrays["year"]
        """0 where it is unknown."""
        self.cited: Ints = arrays["cited"]
        self.size = len(self.year)
        self.keys = Names(arrays, "keys")
        self.titles, self.abstracts = Strings(arrays, "titles"), Strings(arrays, "abstracts")
        self.urls = Strings(arrays, "urls")
        self.references = Lists.read(arrays, "references")
        self.citations = Lists.read(arrays, "citations")
        self._facets = {kind: Facet(arrays, kind) for kind in ("person", "concept", "venue")}
        self.people, self.concepts, self.venues = self._facets.values()
        self.words, self.stems = SortedStrings(arrays, "words"), SortedStrings(arrays, "stems")
        self.forms = Lists.read(arrays, "forms")
        """Each stem's words."""
        self.holders: Ints = arrays["holders"]
        """For each stem, how many resources have it in their title, abstract or concepts."""
        self.texts = {
            field: Text(Lists.read(arrays, f"{field}.places"), arrays[f"{field}.starts"])
            for field in ("title", "abstract", *self._facets)
        }
        self._having = {
            kind: Lists.read(arrays, f"{kind}.having") for kind in ("person", "concept", "title")
        }

    def facet(self, kind: str) -> Facet:
        return self._facets[kind]

    def find(self, key: str) -> int | None:
        return self.keys.find(key)

    @cached_property
    def relative_lengths(self) -> NDArray[np.float32]:
        """Each resource's number of words over the mean."""
        lengths = np.sum([np.diff(text.starts) for text in self.texts.values()], axis=0)
        return np.asarray(lengths / lengths.mean(), np.float32)

    def row(self, row: SupportsIndex) -> dict[str, Any]:
        """What a list shows. An unknown year is left out, since a merge patch has no null."""
        people, year = self.people.of[row], int(self.year[int(row)])
        return {
            "id": int(row),
            "title": self.titles[row],
            **({"year": year} if year else {}),
            "venue": "".join(self.venues.names_of(row)),
            "cited": int(self.cited[int(row)]),
            "people": [self.people.names[id] for id in people[:PEOPLE_IN_A_ROW]],
            "more_people": max(0, len(people) - PEOPLE_IN_A_ROW),
        }

    def details(self, row: SupportsIndex) -> dict[str, Any]:
        def named(facet: Facet) -> list[dict[str, Any]]:
            return [{"id": int(id), "name": facet.names[id]} for id in facet.of[row]]

        return {key: value for key, value in self.row(row).items() if key != "more_people"} | {
            "abstract": self.abstracts[row],
            "url": self.urls[row],
            "people": named(self.people),
            "concepts": named(self.concepts),
            "references": len(self.references[row]),
            "citations": len(self.citations[row]),
        }

    def suggest(self, text: str, limit: int = 5) -> dict[str, list[dict[str, Any]]]:
        """The commonest names and most cited titles that have a word beginning with each typed."""
        typed = list(dict.fromkeys(words(text)))[:_MOST_SUGGESTION_WORDS]
        spans = [self.words.beginning(word) for word in typed]

        def having(kind: str, count: int) -> NDArray[np.intp]:
            met = np.zeros(count, np.int8)
            for span in spans:
                met[self._having[kind].span(*span)] += 1
            return np.flatnonzero(met == max(1, len(spans)))

        def names(kind: str) -> list[dict[str, Any]]:
            facet = self.facet(kind)
            found, exact = having(kind, len(facet)), facet.find(text)
            best = greatest(found, facet.counts[found], limit).tolist()
            ids = list(dict.fromkeys(best if exact is None else [exact, *best]))[:limit]
            return [{"id": i, "name": facet.names[i], "count": int(facet.counts[i])} for i in ids]

        rows = having("title", self.size)
        titles = map(self.row, greatest(rows, self.cited[rows], limit))
        return {
            "people": names("person"),
            "concepts": names("concept"),
            "resources": [{k: r[k] for k in ("id", "title", "year") if k in r} for r in titles],
        }


def greatest(ids: NDArray[Any], values: NDArray[Any], count: int) -> NDArray[Any]:
    """The `count` ids with the greatest values, greatest first. Ties keep their order."""
    if 0 < count < len(ids):
        least = np.partition(values, -count)[-count]
        kept = values > least
        kept[np.flatnonzero(values == least)[: count - kept.sum()]] = True
        ids, values = ids[kept], values[kept]
    return ids[np.argsort(-values, kind="stable")[:count]]

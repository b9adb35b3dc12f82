"""What one or two anchors select (sections 4.1 and 4.3). The browser lays it out."""

from collections import defaultdict
from collections.abc import Sequence

import numpy as np

from experiments.apparatus.base import CallError, Record
from experiments.apparatus.pivot_paths.arguments import Anchor, FacetValue, Place
from experiments.apparatus.pivot_paths.orderings import Orderings, Rows
from experiments.corpus.faceted.index import Index

FACETS = ("person", "concept")
# No region of the canvas holds more labels.
MOST_LABELS = 200
# The anchors and gaps of the other layouts take the room of this many resources.
_ROOM_LOST = {1: 0, 2: 2, 3: 3}
_COMPANIONS = 5


class Scenes:
    """`room` is the number of resources that a single facet anchor shows."""

    def __init__(self, index: Index, room: int) -> None:
        self._index, self._room = index, room
        self._orderings = Orderings(index)

    def at(self, place: Place) -> Record:
        for anchor in place.anchors:
            self._check(anchor)
        groups = self._groups(place.anchors)
        room = self._room - _ROOM_LOST[len(groups)]
        sizes = share(room, [len(rows) for rows in groups.values()])
        samples, pages = [], [*place.pages, 0, 0, 0]
        for (role, rows), size, wanted in zip(groups.items(), sizes, pages, strict=False):
            page = min(wanted, (len(rows) - 1) // size) if size else 0
            ids = self._orderings.page(
                rows, place.order, place.seed, page * size, (page + 1) * size
            )
            samples.append(({"role": role, "total": len(rows), "page": page, "size": size}, ids))
        shown = [anchor.id for anchor in place.anchors if anchor.type == "resource"]
        shown += [id for _, ids in samples for id in ids]
        facets = {type: self._facets(type, shown, place.anchors) for type in FACETS}
        return {
            "order": place.order,
            "anchors": [self._anchor(anchor, shown) for anchor in place.anchors],
            "groups": [
                group | {"resources": [self._resource(id, shown) for id in ids]}
                for group, ids in samples
            ],
            "facets": [value for values in facets.values() for value in values[:MOST_LABELS]],
            "omitted": {type: len(values[MOST_LABELS:]) for type, values in facets.items()},
        }

    def about(self, value: FacetValue) -> Record:
        """A facet value's details: how many resources, from when, and with whom and what."""
        self._check(value)
        rows = self._index.facet(value.type).resources[value.id]
        years = self._index.year[rows]
        years = years[years > 0]
        return self._value(value.type, value.id) | {
            "years": [int(years.min()), int(years.max())] if len(years) else [],
            "cited": int(self._index.cited[rows].sum()),
            "companions": [
                companion
                for type in FACETS
                for companion in self._commonest(type, self._index.facet(type).tally(rows), value)
            ],
        }

    def starting_points(self) -> list[Record]:
        return [
            it for type in FACETS for it in self._commonest(type, self._index.facet(type).counts)
        ]

    def _commonest(self, type: str, counts: Rows, but: Anchor | None = None) -> list[Record]:
        present = np.flatnonzero(counts)
        if but and but.type == type:
            present = present[present != but.id]
        best = present[np.argsort(-counts[present].astype(np.int64), kind="stable")[:_COMPANIONS]]
        return [self._value(type, int(id)) | {"count": int(counts[id])} for id in best]

    def _check(self, anchor: Anchor) -> None:
        index = self._index
        if anchor.id >= (
            index.size if anchor.type == "resource" else len(index.facet(anchor.type))
        ):
            raise CallError(f"This collection has no {anchor.type} {anchor.id}.")

    def _groups(self, anchors: Sequence[Anchor]) -> dict[str, Rows]:
        """From left to right."""
        index, first = self._index, anchors[0]
        if first.type == "resource":
            references, citations = index.references[first.id], index.citations[first.id]
            # A resource has one place on the canvas, even where two cite each other.
            return {"references": references, "citations": np.setdiff1d(citations, references)}
        left, *others = (index.facet(anchor.type).resources[anchor.id] for anchor in anchors)
        if not others:
            return {"all": left}
        right = others[0]
        shared = np.isin(left, right, kind="table")
        return {
            "left": left[~shared],
            "both": left[shared],
            "right": right[~np.isin(right, left, kind="table")],
        }

    def _resource(self, id: int, shown: Sequence[int]) -> Record:
        cites = np.intersect1d(self._index.references[id], shown)
        return self._index.row(id) | {"cites": cites.tolist()}

    def _value(self, type: str, id: int) -> Record:
        facet = self._index.facet(type)
        return {"type": type, "id": id, "name": facet.names[id], "total": int(facet.counts[id])}

    def _anchor(self, anchor: Anchor, shown: Sequence[int]) -> Record:
        if anchor.type == "resource":
            return self._resource(anchor.id, shown) | {"type": "resource"}
        links = [id for id in shown if anchor.id in self._index.facet(anchor.type).of[id]]
        return self._value(anchor.type, anchor.id) | {"links": links}

    def _facets(self, type: str, shown: Sequence[int], anchors: Sequence[Anchor]) -> list[Record]:
        """The values of the resources shown, but for the anchors, the best connected first."""
        links = defaultdict(list)
        for resource in shown:
            for id in self._index.facet(type).of[resource].tolist():
                links[id].append(resource)
        for anchor in anchors:
            if anchor.type == type:
                links.pop(anchor.id, None)
        values = [self._value(type, id) | {"links": resources} for id, resources in links.items()]
        return sorted(values, key=lambda value: (-len(value["links"]), -value["total"]))


def share(room: int, totals: Sequence[int]) -> list[int]:
    """Deal places to the groups in turn, so that one takes up what another cannot use."""
    sizes = [0] * len(totals)
    # From the middle outwards, which favours what two anchors have in common.
    turns = sorted(range(len(totals)), key=lambda group: abs(2 * group + 1 - len(totals)))
    for _ in range(min(room, sum(totals))):
        wanting = (group for group in turns if sizes[group] < totals[group])
        sizes[min(wanting, key=sizes.__getitem__)] += 1
    return sizes

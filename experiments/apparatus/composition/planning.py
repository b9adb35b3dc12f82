"""Answers the call `place`: the stream's next clippings, each with its place."""

import random
from collections.abc import Sequence

from experiments.apparatus.base import CallError, Record
from experiments.apparatus.composition.arguments import PlaceArguments, Placed
from experiments.apparatus.composition.material import Material
from experiments.apparatus.composition.organizer import MessyOrganizer, NoRoom, Piece
from experiments.apparatus.composition.settings import CompositionSettings
from experiments.apparatus.composition.sizes import size_of
from experiments.apparatus.composition.spaces import SPACES
from experiments.apparatus.composition.stream import Stream
from experiments.seeds import derive

_MOST_ANNOTATIONS = 50
_LONGEST_ANNOTATION = 1000


class Planner:
    """Keeps nothing about a trial: the same arguments always get the same answer."""

    def __init__(
        self, settings: CompositionSettings, material: Material, stream: Stream, seed: int
    ) -> None:
        self._settings = settings
        self._material = material
        self._stream = stream
        self._seed = seed

    def plan(self, asked: PlaceArguments) -> list[Record]:
        """Place each clipping on the layout that those before it leave."""
        coming = {f"c{born}": n for born, n in enumerate(self._coming(asked), asked.shown)}
        if not coming:
            return []
        spaces = SPACES[self._settings.space].with_border(asked.cool.rect if asked.cool else None)
        elements = [element for element in asked.elements if element.id not in coming]
        organizer = MessyOrganizer(self._settings.organizer, spaces, map(_piece, elements))
        placements = []
        relations = self._relations(coming, elements)
        for born, (id, number) in enumerate(coming.items(), asked.shown):
            clipping = self._material.clippings[number]
            # Seeded for each clipping, so that it does not matter how far ahead one plans.
            chance = random.Random(derive(self._seed, "placement", born))
            try:
                placed = organizer.place(id, size_of(clipping), born, relations[id], chance)
            except NoRoom:
                raise CallError("cool: it leaves no room for the next clipping") from None
            element = self._material.describe(clipping) | placed.rect._asdict()
            element |= {"born": born, "touched": False, "collected": False}
            placements.append({"id": id, "element": element, "remove": list(placed.removed)})
        return placements

    def _coming(self, asked: PlaceArguments) -> list[int]:
        if not self._settings.interest:
            return self._stream.order[asked.shown : asked.shown + asked.count]
        numbers = self._material.numbers
        seen = [*asked.seen, *(element.clipping for element in asked.elements)]
        clippings = asked.interest.clippings if asked.interest else {}
        return self._stream.following(
            asked.shown,
            asked.count,
            seen={numbers[id] for id in seen if id in numbers},
            clippings={numbers[id]: level for id, level in clippings.items() if id in numbers},
            stems=asked.interest.terms if asked.interest else {},
        )

    def _relations(
        self, coming: dict[str, int], elements: Sequence[Placed]
    ) -> dict[str, dict[str, float]]:
        """For each coming clipping, its similarity to all that is or will be on the board."""
        numbers, similarity = self._material.numbers, self._material.relatedness
        known = {e.id: numbers[e.clipping] for e in elements if e.clipping in numbers} | coming
        rows = similarity.between(list(coming.values()), list(known.values())).tolist()
        relations = {
            id: dict(zip(known, row, strict=True)) for id, row in zip(coming, rows, strict=True)
        }
        written = [(e.id, e.text) for e in elements if e.clipping is None and e.text]
        for annotation, text in written[:_MOST_ANNOTATIONS]:
            scores = similarity.to_text(text[:_LONGEST_ANNOTATION])
            for id, number in coming.items():
                relations[id][annotation] = float(scores[number])
        return relations


def _piece(element: Placed) -> Piece:
    theirs = element.touched or element.collected or element.clipping is None
    return Piece(element.id, element.rect, None if theirs else element.born)

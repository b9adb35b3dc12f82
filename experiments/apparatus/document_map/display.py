"""The dots of one trial."""

from collections.abc import Sequence
from typing import NamedTuple

from experiments.apparatus.document_map.mapping import Map
from experiments.corpus.documents import ShortDocument
from experiments.seeds import derive


class Dot(NamedTuple):
    """Only `id`, `shown` and the document's text may reach a participant."""

    id: str
    document: ShortDocument
    shown: tuple[float, float]
    scaled: tuple[float, float]


def lay_out(map: Map, documents: Sequence[ShortDocument], shuffle: int | None) -> list[Dot]:
    """With the seed `shuffle`, the documents change places among the very same positions.

    Dots are numbered in the sample's order, which was drawn before there was a map.
    """
    places = list(range(len(documents)))
    if shuffle is not None:
        # Unlike `random.shuffle`, this is the same in every release of Python.
        places.sort(key=lambda place: derive(shuffle, "display", place))
    return [
        Dot(f"d{index + 1}", document, map.positions[place], map.positions[index])
        for index, (document, place) in enumerate(zip(documents, places, strict=True))
    ]

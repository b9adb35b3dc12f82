"""A faceted corpus as the rest of the platform sees it."""

import mmap
from collections.abc import Sequence
from typing import IO, TYPE_CHECKING, Any, ClassVar, Literal, Self, cast, overload

from experiments.corpus.documents import Content, Frozen

if TYPE_CHECKING:
    from experiments.corpus.faceted.index import Index

_CHUNK_BYTES = 2**22


class Resource(Frozen):
    """`id` is its DOI, or else its id in the file."""

    id: str
    title: str
    year: int | None
    people: tuple[str, ...]
    concepts: tuple[str, ...]
    venue: str
    text: str


class Resources(Sequence[Resource]):
    """Makes an object only of the resources that are asked for."""

    def __init__(self, source: "Index", rows: Sequence[int] | None = None) -> None:
        self.source = source
        self._rows = range(source.size) if rows is None else rows

    def having(self, words: str) -> "Resources":
        """Those with all of these words, the best match first."""
        from experiments.corpus.faceted.query import QueryError, Words
        from experiments.corpus.faceted.searching import search

        try:
            return Resources(self.source, search(self.source, Words(words)).ranked().tolist())
        except QueryError:
            return Resources(self.source, [])

    def __len__(self) -> int:
        return len(self._rows)

    @overload
    def __getitem__(self, place: int) -> Resource: ...
    @overload
    def __getitem__(self, place: slice) -> list[Resource]: ...
    def __getitem__(self, place: int | slice) -> Resource | list[Resource]:
        if isinstance(place, slice):
            return list(Resources(self.source, self._rows[place]))
        index, row = self.source, self._rows[place]
        return Resource(
            id=index.keys[row],
            title=index.titles[row],
            year=int(index.year[row]) or None,
            people=tuple(index.people.names_of(row)),
            concepts=tuple(index.concepts.names_of(row)),
            venue="".join(index.venues.names_of(row)),
            text=index.abstracts[row],
        )


class Faceted(Content):
    """It is stored as its index, which every process maps into memory and so shares."""

    suffix: ClassVar[str] = "index"

    kind: Literal["faceted"] = "faceted"
    documents: Any

    @classmethod
    def of(cls, index: "Index") -> Self:
        return cls(documents=Resources(index))

    @property
    def index(self) -> "Index":
        return cast(Resources, self.documents).source

    def dump(self) -> bytes:
        return bytes(self.index.packed)

    @classmethod
    def load(cls, file: IO[bytes]) -> Self:
        from experiments.corpus.faceted.index import Index

        try:
            mapped = mmap.mmap(file.fileno(), 0, access=mmap.ACCESS_READ)
        except (OSError, AttributeError, ValueError):  # The storage is not a local disk.
            return cls.of(Index(file.read()))
        # Waiting for the disk in a read frees the interpreter's lock, and in a page fault does not.
        while file.read(_CHUNK_BYTES):
            pass
        return cls.of(Index(mapped))

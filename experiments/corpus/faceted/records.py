"""A resource as its file gives it, whatever the format."""

from collections.abc import Sequence
from dataclasses import dataclass


@dataclass(frozen=True, slots=True)
class SourceRecord:
    """`references` name other records by DOI, by id, or in a citation that has the DOI or title.

    `place` is how messages name it.
    """

    title: str
    id: str = ""
    doi: str = ""
    year: int | None = None
    people: Sequence[str] = ()
    concepts: Sequence[str] = ()
    venue: str = ""
    abstract: str = ""
    url: str = ""
    cited: int | None = None
    references: Sequence[str] = ()
    place: str = ""

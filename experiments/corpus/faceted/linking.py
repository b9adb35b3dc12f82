"""Finds the records that a collection's references point to."""

import re
from collections.abc import Sequence
from typing import NamedTuple

from experiments.corpus.faceted.records import SourceRecord
from experiments.corpus.faceted.words import words

_DOI = re.compile(r"\b10\.\d{4,9}/[^\s\"]+")
# A shorter title, such as "Information visualization", may as well be a journal's name.
_FEWEST_TITLE_WORDS = 4
_MOST_TITLE_PARTS = 4


class Links(NamedTuple):
    """`targets` has each record's references, without repeats and without itself."""

    targets: list[list[int]]
    resolved: int
    outside: int


def doi_in(text: str) -> str:
    found = _DOI.search(text)
    return found[0].rstrip(".,;]}") if found else ""


def citations_in(text: str) -> list[str]:
    """Cut at semicolons, but for that in a DOI which ends like `3.0.CO;2-X`."""
    return re.split(r"(?i)(?<!\.0\.co);", text)


def link(records: Sequence[SourceRecord]) -> Links:
    known = {
        name.casefold(): row
        for row, record in enumerate(records)
        for name in (record.id, record.doi)
        if name
    }
    titles: dict[str, int | None] = {}

    def find(reference: str) -> int | None:
        if (row := known.get(reference.casefold())) is not None:
            return row
        doi = doi_in(reference)
        if (row := known.get(doi.casefold())) is not None or " " not in reference:
            return row
        if not titles:
            titles.update(_titles(records))
        row = _by_title(reference, titles)
        return None if row is None or (doi and records[row].doi) else row

    targets, resolved, total = [], 0, 0
    for row, record in enumerate(records):
        found = [target for target in map(find, record.references) if target is not None]
        targets.append(sorted(set(found) - {row}))
        resolved, total = resolved + len(found), total + len(record.references)
    return Links(targets, resolved, total - resolved)


def _titles(records: Sequence[SourceRecord]) -> dict[str, int | None]:
    """A title that two records share names neither."""
    titles: dict[str, int | None] = {"": None}
    for row, record in enumerate(records):
        if len(parts := words(record.title)) >= _FEWEST_TITLE_WORDS:
            title = " ".join(parts)
            titles[title] = None if title in titles else row
    return titles


def _by_title(citation: str, titles: dict[str, int | None]) -> int | None:
    parts = [" ".join(words(part)) for part in re.split(r"[,.?] | \(\d{4}\)", citation)]
    for length in range(_MOST_TITLE_PARTS, 0, -1):
        for start in range(len(parts) - length + 1):
            if (row := titles.get(" ".join(parts[start : start + length]))) is not None:
                return row
    return None

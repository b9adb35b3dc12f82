"""From what any format says of a resource to a record."""

import html
import re
from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import Any

from experiments.corpus.documents import Skipped
from experiments.corpus.faceted.linking import doi_in
from experiments.corpus.faceted.records import SourceRecord
from experiments.corpus.parsed import tidy

LONGEST_TITLE = 1_000
LONGEST_NAME = 300
LONGEST_ABSTRACT = 20_000
INITIALS = re.compile(r"(?:[^\W\d_a-z][a-z]?\.[ -]?)+")

_TAG = re.compile(r"</?(?:i|b|em|strong|su[bp]|inf|sc|scp|span|(p|br|jats:\w+))\b[^<>]*>", re.I)
_ENTITY = re.compile(r"&#?\w{2,8};")
_ABSENT = re.compile(r"\[(no [a-z ]+ available|anonymous)\]|n/a|null|nan|\\N|-+", re.I)
_YEAR = re.compile(r"(?<!\d)(1[0-9]{3}|2[01][0-9]{2})(?:[01][0-9][0-3][0-9])?(?!\d)")
_SUFFIX = re.compile(r"(jr|sr|ii|iii|iv)\.?", re.I)
_COMPANY = re.compile(r"(inc|ltd|llc|co|gmbh)\.?", re.I)


@dataclass
class Harvest:
    """What the files of one corpus have yielded so far."""

    records: list[SourceRecord] = field(default_factory=list)
    skipped: list[Skipped] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    odd_years: list[str] = field(default_factory=list)
    _taken: dict[str, SourceRecord] = field(default_factory=dict)

    def skip(self, place: str, reason: str) -> None:
        self.skipped.append(Skipped(file=place, reason=reason))

    def add(self, place: str, **said: Any) -> None:
        """`said` has a `SourceRecord`'s fields as in the file. Any may be missing or null."""
        title, doi, id = (
            plain(said.get("title")),
            doi_in(plain(said.get("doi"))),
            plain(said.get("id")),
        )
        earlier = self._taken.get(doi.casefold()) or self._taken.get(id.casefold())
        same = earlier and (
            (doi and doi.casefold() == earlier.doi.casefold())
            or title.casefold() == earlier.title.casefold()
        )
        if not title:
            return self.skip(place, "It has no title.")
        if len(title) > LONGEST_TITLE:
            return self.skip(place, f"Its title has {len(title):,} characters: {title[:60]!r}.")
        if earlier and same:
            return self.skip(place, f"It repeats {earlier.place}: {title[:60]!r}.")
        if earlier:
            self.notes.append(f"{place} has the id of {earlier.place}, so it is known by number.")
        written, url = plain(said.get("year")), plain(said.get("url"))
        year = _YEAR.search(written)
        if not year and written not in ("", "NA"):
            self.odd_years.append(f"{place} ({written[:20]!r})")
        cited = re.fullmatch(
            r"(\d{1,9})(\.0+)?", re.sub(r"[, ]|\.(?=\d{3})", "", plain(said.get("cited")))
        )
        record = SourceRecord(
            title=title,
            id="" if earlier else id,
            doi="" if doi.casefold() in self._taken else doi,
            year=int(year[1]) if year else None,
            people=_names(said.get("people")),
            concepts=_names(said.get("concepts")),
            venue=plain(said.get("venue"))[:LONGEST_NAME],
            abstract=plain(said.get("abstract"))[:LONGEST_ABSTRACT],
            url=url if re.match("https?://", url) else "",
            cited=int(cited[1]) if cited else None,
            references=[text for one in said.get("references") or () if (text := plain(one))],
            place=place,
        )
        self._taken |= {key.casefold(): record for key in (record.doi, record.id) if key}
        return self.records.append(record)


def plain(value: object) -> str:
    """A text or a number on one line, without markup. Anything else is empty."""
    if not isinstance(value, str | int | float):
        return ""
    text = str(value)
    if "&" in text:
        text = _ENTITY.sub(lambda entity: html.unescape(entity[0]), text)
    if "<" in text:
        text = _TAG.sub(lambda tag: " " if tag[1] else "", text)
    text = tidy(text)
    return "" if _ABSENT.fullmatch(text) else text


def given_first(name: str) -> str:
    """ "Family, Given" as it is spoken, without the number that Scopus adds."""
    parts = [part.strip() for part in re.sub(r"\s*\(\d+\)$", "", name).split(",") if part.strip()]
    suffixes = [part for part in parts[1:] if _SUFFIX.fullmatch(part)]
    parts = [part for part in parts if part not in suffixes]
    if len(parts) == 3 and INITIALS.fullmatch(parts[0]):  # Scopus: "A.B., Family, Given"
        del parts[0]
    if len(parts) > 2 or any(map(_COMPANY.fullmatch, parts)):
        return name
    return " ".join([*reversed(parts), *suffixes])


def split(text: str, marks: str = ";|,") -> list[str]:
    """Cut a list at the first of these marks that it has."""
    text = plain(text)
    return next((text.split(mark) for mark in marks if mark in text), [text])


def _names(values: Iterable[object] | None) -> list[str]:
    return [name[:LONGEST_NAME].strip() for name in map(plain, values or ()) if name]

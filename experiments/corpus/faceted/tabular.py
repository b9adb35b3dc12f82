"""Resources from a table: by the user's mapping, and by the column names that exports have."""

import json
import re
from collections.abc import Iterable, Mapping, Sequence
from contextlib import suppress

from experiments.corpus.faceted.cleaning import INITIALS, Harvest, given_first, plain, split
from experiments.corpus.faceted.linking import citations_in
from experiments.corpus.headers import fold
from experiments.corpus.tables import Table
from experiments.errors import InputError

Columns = Mapping[str, str | Sequence[str]]
"""For each field of a record, its column or columns. An empty list leaves the field out."""

# In order of preference: a record takes the first of these columns that it has filled.
USUAL = {
    "title": "title; article title; document title; paper title; headline",
    "people": "authornames deduped; author full names; authors; author; authornames; people; "
    "creators; byline; directors; director",
    "concepts": "author keywords; authorkeywords; keywords; manual tags; concepts; tags; genres; "
    "genre; subjects; topics; index keywords; keywords plus; automatic tags",
    "year": "year; publication year; release year; date; publication date; release date; published",
    "venue": "venue; source title; publication title; conference; journal; booktitle",
    "abstract": "abstract; abstract note; summary; overview; plot; description",
    "doi": "doi",
    "id": "id; eid; key; ut (unique wos id)",
    "url": "url; link",
    "cited": "cited; cited by; times cited, all databases; times cited; citations; citation count; "
    "aminercitationcount; xplorecitationcount",
    "references": "internalreferences; references; cited references",
}
WEB_OF_SCIENCE = {
    "title": "ti",
    "people": "af; au",
    "concepts": "de; id",
    "year": "py",
    "venue": "so",
    "abstract": "ab",
    "doi": "di",
    "id": "ut",
    "cited": "tc; z9",
    "references": "cr",
}
OPENALEX = {
    "title": "title; display name",
    "people": "authorships.author.display name",
    "concepts": "keywords.display name; topics.display name; primary topic.display name",
    "year": "publication year; publication date",
    "venue": "primary location.source.display name",
    "abstract": "abstract",
    "doi": "doi",
    "id": "id",
    "cited": "cited by count",
    "references": "referenced works",
}
_LISTS = ("people", "concepts", "references")
# A table with one of these lists saved pages or comments, whatever else it has.
_OTHER_KINDS = {
    "file",
    "text",
    "comment",
    "comments",
    "comment body",
    "body",
    "idea",
    "response",
    "answer",
}


def usual_columns(names: Iterable[str]) -> dict[str, list[str]]:
    # vispubdata puts the month of the count after its name.
    known = {re.sub(r"(?<=citationcount) [\d ]+$", "", fold(name)): name for name in names}
    usual = WEB_OF_SCIENCE if {"pt", "au", "ti"} <= known.keys() else USUAL
    usual = OPENALEX if OPENALEX["people"] in known else usual
    found = {
        field: [known[name] for name in listed.split("; ") if name in known]
        for field, listed in usual.items()
    }
    return {field: columns for field, columns in found.items() if columns}


def lists_resources(names: Sequence[str]) -> bool:
    """Whether a header has a title, people, and something more that a catalogue would have."""
    fields = usual_columns(names).keys()
    more = fields & {"concepts", "abstract", "doi", "references", "venue"} or "year" in map(
        fold, names
    )
    return bool({"title", "people"} <= fields and more) and _OTHER_KINDS.isdisjoint(
        map(fold, names)
    )


def named_columns(columns: Columns) -> dict[str, list[str]]:
    for field in columns.keys() - USUAL.keys():
        raise InputError(f"columns: there is no field {field!r}. Choose from {', '.join(USUAL)}.")
    return {field: [it] if isinstance(it, str) else list(it) for field, it in columns.items()}


def read_rows(
    table: Table,
    chosen: Iterable[int],
    named: Mapping[str, list[str]],
    separator: str | None,
    harvest: Harvest,
) -> None:
    """Several `named` columns of one list are joined, as a film's director and cast would be."""
    mapping = {field: it for field, it in {**usual_columns(table.columns), **named}.items() if it}
    if "title" not in mapping:
        listed = ", ".join(repr(name[:60]) for name in table.columns)
        raise InputError(
            f"{table.name}: no column is named 'title'. Name the one that holds the titles, as in "
            f"`columns: {{title: Name}}` or `--column title=Name`. The columns are {listed}."
        )
    told = "; ".join(
        f"{field} from {(' and ' if field in named else ' or ').join(map(repr, columns))}"
        for field, columns in mapping.items()
    )
    harvest.notes.append(f"{table.name}: {told}.")
    cells: dict[str, list[Sequence[str | list[str]]]] = {
        field: [
            _lists(field, table.texts(name), separator) if field in _LISTS else table.texts(name)
            for name in columns
        ]
        for field, columns in mapping.items()
    }
    for number in chosen:
        said = {}
        for field, columns in cells.items():
            filled = [column[number] for column in columns if column[number]]
            joined = field in named and field in _LISTS
            said[field] = [x for one in filled for x in one] if joined else next(iter(filled), "")
        harvest.add(f"{table.name}, row {table.rows[number].number}", **said)


def _lists(field: str, cells: list[str], separator: str | None) -> list[list[str]]:
    marks = "" if separator else _marks(field, cells)
    lists = []
    for cell in cells:
        parts = _json_list(cell)
        if parts is None and field == "people" and not separator:
            parts = _families_and_initials(plain(cell))
        if parts is None and field == "references" and marks and ";" in cell:
            parts = citations_in(plain(cell))
        elif parts is None and field == "people" and marks == ",":
            parts = re.split(r",? and |,(?! *[JS]r\b)", plain(cell))
        elif parts is None:
            parts = split(cell, marks) if marks else plain(cell).split(separator or " and ")
        parts = [part for part in parts if part.strip()]
        lists.append(list(map(given_first, parts)) if field == "people" else parts)
    return lists


def _families_and_initials(cell: str) -> list[str] | None:
    """The names in "Mock, A.B., Test, C.", as Scopus once wrote them."""
    parts = [part.strip() for part in cell.split(",")]
    if len(parts) % 2 or re.search(r"[;|]| and ", cell):
        return None
    pairs = list(zip(parts[::2], parts[1::2], strict=True))
    paired = all(INITIALS.fullmatch(given) for _, given in pairs)
    return [", ".join(pair) for pair in pairs] if paired else None


def _marks(field: str, cells: list[str]) -> str:
    """What parts a column's items. A comma may as well stand inside a name or a citation."""
    commas = [cell for cell in cells if "," in cell]
    firm = sum(";" in cell or "|" in cell for cell in cells)
    if field == "references":
        return ";|" if any(re.search(r"[^,] [^,]", cell) for cell in commas) else ";|,"
    if field == "concepts":
        return ";|" if firm and firm >= len(commas) else ";|,"
    if firm:
        return ";|"
    whole = sum(all(" " in part.strip() for part in cell.split(",")) for cell in commas)
    return "," if whole > len(commas) / 2 else ""


def _json_list(cell: str) -> list[str] | None:
    if cell.startswith("[") and cell.endswith("]"):
        with suppress(ValueError, RecursionError):
            return [
                plain(it.get("name") if isinstance(it, dict) else it) for it in json.loads(cell)
            ]
        if re.fullmatch(r"\['.*'\]", cell):  # as pandas writes a list
            return [one or other for one, other in re.findall(r"'([^']*)'|\"([^\"]*)\"", cell)]
    return None

"""Reads insights that were made earlier, such as the `insights.csv` of an export.

Figures are not read: they are worked out from the tables. Authors' names are not kept.
"""

import json
from collections.abc import Iterable, Sequence
from pathlib import Path

from experiments.corpus.datasets.content import Dataset, EarlierInsight
from experiments.corpus.documents import Skipped
from experiments.corpus.moments import Moments
from experiments.corpus.tables import read_table
from experiments.errors import InputError

_COLUMNS = {
    "id": ("insight", "id"),
    "author": ("participant", "author"),
    "time": ("made_at", "time"),
} | {
    name: (name,)
    for name in ("type", "table", "dimensions", "items", "tags", "hypothesis", "note", "evidence")
}
_NOT_PEOPLE = ("simulated-", "preview-")
_MINUTE = 60_000


def read_earlier(
    path: Path, datasets: Sequence[Dataset], skipped: list[Skipped], notes: list[str]
) -> tuple[EarlierInsight, ...]:
    table = read_table(path, ["type"])
    notes += table.notes
    found = {key: next(filter(table.has, names), None) for key, names in _COLUMNS.items()}
    blank = [""] * len(table.rows)
    columns = {key: table.texts(name) if name else blank for key, name in found.items()}
    if table.has("made_at"):
        # An export puts an apostrophe before what a spreadsheet could take for a formula.
        columns = {key: [it.removeprefix("'") for it in cells] for key, cells in columns.items()}
    rows = [dict(zip(columns, cells, strict=True)) for cells in zip(*columns.values(), strict=True)]
    numbers = {row["id"]: number for number, row in enumerate(rows, 1) if row["id"]}
    authors = {name: number for number, name in enumerate(dict.fromkeys(columns["author"]), 1)}
    tables = {it.id.casefold(): _Names(it) for it in datasets}
    moments = Moments(columns["time"])
    insights, at = [], 0.0
    for number, (line, row) in enumerate(zip(table.rows, rows, strict=True), 1):
        try:
            if row["author"].startswith(_NOT_PEOPLE):
                raise ValueError(f"{row['author']} is no person, so people must not be shown it")
            if not (kind := row["type"].casefold()):
                raise ValueError("it has no `type`")
            name = row["table"] or (datasets[0].id if len(datasets) == 1 else "")
            dimensions, items = _listed(row["dimensions"]), _listed(row["items"])
            if kind == "hypothesis":
                name, dimensions, items = "", (), ()
            elif not name:
                raise ValueError("it has no `table`, and there are several")
            elif known := tables.get(name.casefold()):
                name, dimensions, items = known.spell(dimensions, items)
            made = moments.read(row["time"]) if row["time"] else None
            at = round(made.timestamp() * 1000) if made else at + _MINUTE
            insight = EarlierInsight(
                id=number,
                author=authors[row["author"]],
                at=at,
                type=kind,
                table=name,
                dimensions=dimensions,
                items=items,
                tags=_listed(row["tags"]),
                hypothesis=row["hypothesis"],
                note=row["note"],
                evidence=tuple(numbers[id] for id in _listed(row["evidence"]) if id in numbers),
            )
            insights.append(insight)
        except ValueError as error:
            skipped.append(Skipped(file=f"{path.name}, row {line.number}", reason=f"{error}."))
    if absent := sorted({it.table for it in insights if it.table.casefold() not in (*tables, "")}):
        notes.append(
            f"{table.name}: insights on {', '.join(map(repr, absent[:10]))} have no figures and no "
            "way back to the data, as the folder lacks such a table."
        )
    if not insights:
        raise InputError(f"{path}: no insight is usable. {skipped[0].file}: {skipped[0].reason}")
    notes.append(f"{table.name}: {len(insights)} insights are in every pool on this corpus.")
    return tuple(insights)


class _Names:
    """A table's own spelling of its names."""

    def __init__(self, dataset: Dataset) -> None:
        self._id = dataset.id
        self._dimensions = {name.casefold(): name for name in dataset.dimensions}
        self._items = {name.casefold(): name for name in dataset.items}

    def spell(
        self, dimensions: Iterable[str], items: Iterable[str]
    ) -> tuple[str, tuple[str, ...], tuple[str, ...]]:
        return (
            self._id,
            tuple(self._find(name, self._dimensions, "dimension") for name in dimensions),
            tuple(self._find(name, self._items, "item") for name in items),
        )

    def _find(self, name: str, known: dict[str, str], what: str) -> str:
        if name.casefold() not in known:
            raise ValueError(f"the table {self._id!r} has no {what} {name[:60]!r}")
        return known[name.casefold()]


def _listed(cell: str) -> tuple[str, ...]:
    """A JSON array, or names between semicolons."""
    try:
        names = json.loads(cell) if cell.startswith("[") else cell.split(";")
    except (ValueError, RecursionError):
        names = cell.split(";")
    # JSON can spell NUL and half a character, which no database takes.
    plain = (str(name).encode(errors="replace").decode().replace("\0", "") for name in names)
    return tuple(dict.fromkeys(filter(None, (" ".join(name.split()) for name in plain))))

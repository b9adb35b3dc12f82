"""How values become CSV cells, and how cells become values again."""

from collections.abc import Callable, Iterable, Sequence
from datetime import UTC, datetime
from typing import Any

from experiments.spreadsheets import text_cell

ESCAPING = (
    "Text that a spreadsheet could run as a formula (it starts with =, +, - or @, perhaps after "
    "blanks, or with a tab or line break) has an apostrophe put before it, as has text that starts "
    "with an apostrophe. For the exact text, remove one leading apostrophe from any cell that has "
    "one. Numbers are never changed."
)


def time_cell(moment: datetime | str) -> str:
    """Text is ISO 8601. A time without a zone is UTC, as SQLite stores it."""
    if isinstance(moment, str):
        moment = datetime.fromisoformat(moment)
    if moment.tzinfo:
        moment = moment.astimezone(UTC).replace(tzinfo=None)
    return moment.isoformat(timespec="microseconds") + "Z"


_WRITERS: dict[str, Callable[[Any], str]] = {
    "string": text_cell,
    "datetime": time_cell,
    "boolean": lambda value: "true" if value else "false",
}
_READERS: dict[str, Callable[[str], Any]] = {
    "string": lambda cell: cell.removeprefix("'"),
    "datetime": lambda cell: datetime.fromisoformat(cell).replace(tzinfo=None),
    "boolean": lambda cell: cell == "true",
    "integer": int,
    "number": float,
}


def cells(type: str, values: Sequence[Any]) -> Iterable[str]:
    """A stretch of one column. None is an empty cell, and a float reads back exactly.

    Each distinct value is written once. In a log that is several times quicker than `csv.writer`.
    """
    if type in ("number", "integer"):
        return ["" if value is None else str(value) for value in values]
    write = _WRITERS[type]
    written = {value: "" if value is None else write(value) for value in set(values)}
    return map(written.__getitem__, values)


def value_of(type: str, cell: str) -> Any:
    """Undo `cells`. A time comes back in UTC without a zone, as spreadsheets need it."""
    return _READERS[type](cell) if cell else None

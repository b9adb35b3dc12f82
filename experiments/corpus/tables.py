"""The one reader of users' tables: CSV and its relatives, xlsx and JSON Lines.

It reads what is clear, says in `Table.notes` what it inferred or passed over, and raises
`InputError` for what could mean two things.
"""

import re
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

from experiments.corpus import grids, headers
from experiments.corpus.columns import Table
from experiments.corpus.grids import Broken, Row
from experiments.corpus.numbers import is_number
from experiments.corpus.text import decode, read_bytes, unfenced
from experiments.errors import InputError

__all__ = ["TABLE_SUFFIXES", "Table", "read_table"]

TABLE_SUFFIXES = (".csv", ".tsv", ".xlsx", ".jsonl", ".ndjson")
_SUMMARY = re.compile(r"((grand )?totals?|sum|summe|gesamt|mean|average|mittelwert):?", re.I)


def read_table(
    path: Path,
    expect: Sequence[str] = (),
    *,
    name: str | None = None,
    encoding: str | None = None,
    delimiter: str | None = None,
    sheet: str | None = None,
    header_row: int | None = None,
    broken: Broken | None = None,
) -> Table:
    """Read a table that must have the columns `expect`, which also help to find its header.

    `name` is what messages call the file. With `header_row=0` there is no header, and the columns
    are named "1", "2" and so on. With `broken`, a malformed row is reported there and left out.
    """
    name = name or str(path)
    data = read_bytes(path)
    notes: list[str] = []
    if data.startswith(grids.XLS):
        raise InputError(f"{name}: this is an old .xls file, or has a password. Save it as .xlsx.")
    if data.startswith(grids.XLSX):
        rows = _choose_sheet(grids.workbook_rows(data, name), name, sheet, expect, notes)
    else:
        decoded = decode(data, name, encoding)
        notes += filter(None, [decoded.note])
        text = unfenced(decoded.text)
        if re.match(r'\s*(\[\s*)?\{\s*"', text) or path.suffix.lower() == ".jsonl":
            rows = grids.json_rows(text, name)
            table = _table(name, rows, rows[0] if rows else None)
            return _checked(table, expect, notes)
        rows, delimiter = _delimited(text, name, delimiter, expect, notes, broken)
        notes += _short_rows(rows, name, _header(rows, name, expect, header_row))
    table = _table(name, rows, _header(rows, name, expect, header_row), broken)
    return _checked(replace(table, delimiter=delimiter or ""), expect, notes)


def _checked(table: Table, expect: Sequence[str], notes: Sequence[str]) -> Table:
    for column in expect:
        table.position(column)
    if not table.rows:
        raise InputError(f"{table.name}: there are no rows under the header. Check the file.")
    return replace(table, notes=(*notes, *table.notes))


def _choose_sheet(
    sheets: dict[str, list[Row]],
    name: str,
    sheet: str | None,
    expect: Sequence[str],
    notes: list[str],
) -> list[Row]:
    if sheet:
        fitting = [title for title in sheets if title.casefold() == sheet.casefold()]
    elif len(sheets) > 1:
        fitting = [title for title, rows in sheets.items() if headers.rows_naming(rows, expect)]
        notes += [
            f"{name}: only the sheet {title!r} has the columns asked for." for title in fitting
        ]
    else:
        return next(iter(sheets.values()), [])
    if len(fitting) != 1:
        cause = f"no sheet {sheet!r} has data" if sheet else "several sheets have data"
        raise InputError(f"{name}: {cause}. Name one of {', '.join(map(repr, sheets))}.")
    return sheets[fitting[0]]


def _delimited(
    text: str,
    name: str,
    delimiter: str | None,
    expect: Sequence[str],
    notes: list[str],
    broken: Broken | None,
) -> tuple[list[Row], str]:
    if stated := re.match(r'"?sep=(.)"?[,;\t]*(?=\n)', text, re.I):  # Excel's way to name it
        text, delimiter = text[stated.end() :], delimiter or stated[1]
    delimiter = delimiter or headers.find_delimiter(text, name, expect)
    if len(delimiter) != 1 or delimiter in '"\r\n':
        raise InputError(
            f"{name}: {delimiter!r} cannot part columns. Name one character, like ';'."
        )
    rows, mended = grids.delimited_rows(text, name, delimiter, broken)
    notes += _note(name, mended, "quotes inside a quoted cell are not doubled; kept as text")
    return rows, delimiter


def _header(
    rows: Sequence[Row], name: str, expect: Sequence[str], number: int | None
) -> Row | None:
    if not rows:
        return None
    if number == 0:
        return Row(0, tuple(str(place + 1) for place in range(grids.usual_extent(rows))))
    if number is not None:
        if header := next((row for row in rows if row.number == number), None):
            return header
        raise InputError(f"{name}, row {number}: this is empty. Name the row of column names.")
    header = headers.find_header(rows, expect)
    if not expect and all(map(is_number, filter(None, header.cells))):
        raise InputError(
            f"{name}, row {header.number}: this has numbers where the column names should be. "
            "Add a header, or name the row that is one."
        )
    return header


def _short_rows(rows: Sequence[Row], name: str, header: Row | None) -> list[str]:
    if header is None:
        return []
    short = [row for row in rows if row.number > header.number and len(row.cells) < header.extent]
    return _note(name, short, "fewer cells than the header; the last ones count as empty")


def _table(
    name: str, rows: Sequence[Row], header: Row | None, broken: Broken | None = None
) -> Table:
    if header is None:
        raise InputError(f"{name}: the table is empty. Check the file.")
    above = [row for row in rows if row.number < header.number]
    below = [row for row in rows if row.number > header.number]
    names = header.cells[: header.extent]
    repeats = [row for row in below if len(names) > 1 and row.cells[: row.extent] == names]
    totals = _totals(below)
    if header.number == 0:  # The file has no header row, so all its rows are data.
        repeats = totals = []
    left_out = {row.number for row in (*repeats, *totals)}
    body = [row for row in below if row.number not in left_out]
    for row in body:
        if row.extent > len(names) and broken:
            broken(row.number, f"It has {row.extent} cells, but there are {len(names)} columns.")
        elif row.extent > len(names):
            raise InputError(
                f"{name}, row {row.number}: there are {row.extent} cells, but {len(names)} column "
                f"names; the last cell is {row.cells[row.extent - 1][:60]!r}. Name every column, "
                "and put quotes around a cell that holds the delimiter."
            )
    body = [row for row in body if row.extent <= len(names)]
    padding = ("",) * len(names)
    return Table(
        name,
        tuple(" ".join(cell.split()) or f"column {place}" for place, cell in enumerate(names, 1)),
        tuple(Row(row.number, (row.cells + padding)[: len(names)]) for row in body),
        (
            *_note(name, above, f"left out, as the header is in row {header.number}"),
            *_note(name, repeats, "left out, as a repeat of the header"),
            *_note(name, totals, "left out, as a total; rename it if it is data"),
        ),
    )


def _totals(rows: Sequence[Row]) -> list[Row]:
    """The last row, if it is numbers after a word like "Total" that no other row has there."""
    if len(rows) < 3:
        return []
    label, *rest = filter(None, rows[-1].cells)
    place = rows[-1].cells.index(label)
    alone = all(label not in row.cells[place : place + 1] for row in rows[:-1])
    summary = _SUMMARY.fullmatch(label) and alone and rest and all(map(is_number, rest))
    return [rows[-1]] if summary else []


def _note(name: str, rows: Sequence[Row], remark: str) -> list[str]:
    numbers = ", ".join(str(row.number) for row in rows[:10])
    more = f" and {len(rows) - 10} more" if len(rows) > 10 else ""
    return [f"{name}, row{'s' * (len(rows) > 1)} {numbers}{more}: {remark}."] if rows else []

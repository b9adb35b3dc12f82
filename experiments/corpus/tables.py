"""The one reader of users' tables: CSV and its relatives, xlsx and JSON Lines.

It reads what is clear, says in `Table.notes` what it inferred or passed over, and raises
`InputError` for what could mean two things.
"""

import difflib
import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from pathlib import Path

from experiments.corpus import grids, headers
from experiments.corpus.grids import Row
from experiments.corpus.headers import fold
from experiments.corpus.numbers import (
    MARKS,
    Mark,
    is_ambiguous,
    is_missing,
    is_number,
    marks_shown,
    parse_number,
)
from experiments.corpus.text import decode, read_bytes
from experiments.errors import InputError

TABLE_SUFFIXES = (".csv", ".tsv", ".xlsx", ".jsonl", ".ndjson")


@dataclass(frozen=True)
class Table:
    """Every row has one trimmed cell per column. Cells stay text, so `007` is not 7."""

    name: str
    columns: tuple[str, ...]
    rows: tuple[Row, ...]
    notes: tuple[str, ...] = ()
    delimiter: str = ""

    def has(self, column: str) -> bool:
        return fold(column) in map(fold, self.columns)

    def position(self, column: str) -> int:
        """Where a column is. Letter case counts only between columns that differ in nothing else."""
        alike = [place for place, name in enumerate(self.columns) if fold(name) == fold(column)]
        found = [place for place in alike if self.columns[place] == column] or alike
        if len(found) > 1:
            raise InputError(
                f"{self.name}: columns {found[0] + 1} and {found[1] + 1} are both named "
                f"{column!r}. Rename one."
            )
        if not found:
            names = {fold(name): name for name in self.columns}
            close = difflib.get_close_matches(fold(column), names, 1)
            hint = f"Did you mean {names[close[0]]!r}? " if close else ""
            listed = ", ".join(repr(name[:60]) for name in self.columns)
            raise InputError(
                f"{self.name}: there is no column {column!r}. {hint}The columns are {listed}."
            )
        return found[0]

    def texts(self, column: str) -> list[str]:
        position = self.position(column)
        return [str(row.cells[position]) for row in self.rows]

    def numbers(self, column: str, decimal: Mark | None = None) -> list[float | None]:
        """A column's numbers, with None for an empty cell, `NA` and the like."""
        position = self.position(column)
        cells = {row.number: row.cells[position] for row in self.rows}
        filled = {number: cell for number, cell in cells.items() if not is_missing(cell)}
        mark = decimal or self._decimal_mark(column, filled)
        values = {number: parse_number(cell, mark) for number, cell in filled.items()}
        for number, value in values.items():
            if value is None:
                kind = f" with a decimal {MARKS[mark]}" if is_number(filled[number]) else ""
                raise InputError(
                    f"{self.place(number, column)}: {filled[number][:60]!r} is not a number{kind}. "
                    "Correct it, or leave the cell empty if the value is missing."
                )
        return [values.get(number) for number in cells]

    def place(self, row: int, column: str) -> str:
        """How a message names a cell, given its `Row.number`."""
        return f"{self.name}, row {row}, column {column!r}"

    def _decimal_mark(self, column: str, cells: dict[int, str]) -> Mark:
        shown = marks_shown(cells.values())
        if len(shown) > 1:
            point, comma = (next(n for n in cells if marks_shown([cells[n]]) == {m}) for m in MARKS)
            raise InputError(
                f"{self.place(comma, column)}: {cells[comma]!r} has a decimal comma, but "
                f"{cells[point]!r} in row {point} has a decimal point. Use one mark throughout."
            )
        unclear = {number: cell for number, cell in cells.items() if is_ambiguous(cell)}
        if unclear and not shown:
            shown = marks_shown(cell for row in self.rows for cell in row.cells)
            # Semicolons are the sign of a country that writes a thousand as 1.000.
            if self.delimiter != ";" and (not shown or self.delimiter == ","):
                shown = {"."}
        mark: Mark = "," if shown == {","} else "."
        # A lone 1,234 among decimal points may as well be a slip as a thousand.
        grouped = any("." in cell and "," in cell for cell in cells.values())
        for number, cell in unclear.items():
            if len(shown) != 1 or (mark not in cell and not grouped):
                readings = sorted(parse_number(cell, one) or 0 for one in MARKS)
                raise InputError(
                    f"{self.place(number, column)}: {cell!r} could be {readings[0]:g} or "
                    f"{readings[1]:g}. Name the decimal mark, or save the table as .xlsx."
                )
        return mark


def read_table(
    path: Path,
    expect: Sequence[str] = (),
    *,
    name: str | None = None,
    encoding: str | None = None,
    delimiter: str | None = None,
    sheet: str | None = None,
    header_row: int | None = None,
) -> Table:
    """Read a table that must have the columns `expect`, which also help to find its header.

    `name` is what messages call the file. With `header_row=0` there is no header, and the columns
    are named "1", "2" and so on.
    """
    name = name or str(path)
    data = read_bytes(path)
    notes: list[str] = []
    if data.startswith(b"\xd0\xcf\x11\xe0"):
        raise InputError(f"{name}: this is an old .xls file, or has a password. Save it as .xlsx.")
    if data.startswith(b"PK\x03\x04"):
        rows = _choose_sheet(grids.workbook_rows(data, name), name, sheet, expect, notes)
    else:
        decoded = decode(data, name, encoding)
        notes += filter(None, [decoded.note])
        if re.match(r'\s*(\[\s*)?\{\s*"', decoded.text) or path.suffix.lower() == ".jsonl":
            rows = grids.json_rows(decoded.text, name)
            table = _table(name, rows, rows[0] if rows else None)
            return _checked(table, expect, notes)
        rows, delimiter = _delimited(decoded.text, name, delimiter, expect)
        notes += _short_rows(rows, name, _header(rows, name, expect, header_row))
    table = _table(name, rows, _header(rows, name, expect, header_row))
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
    text: str, name: str, delimiter: str | None, expect: Sequence[str]
) -> tuple[list[Row], str]:
    if stated := re.match(r'"?sep=(.)"?[,;\t]*(?=\n)', text, re.I):  # Excel's way to name it
        text, delimiter = text[stated.end() :], delimiter or stated[1]
    delimiter = delimiter or headers.find_delimiter(text, name, expect)
    if len(delimiter) != 1 or delimiter in '"\r\n':
        raise InputError(
            f"{name}: {delimiter!r} cannot part columns. Name one character, like ';'."
        )
    return grids.delimited_rows(text, name, delimiter), delimiter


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


def _table(name: str, rows: Sequence[Row], header: Row | None) -> Table:
    if header is None:
        raise InputError(f"{name}: the table is empty. Check the file.")
    above = [row for row in rows if row.number < header.number]
    below = [row for row in rows if row.number > header.number]
    names = header.cells[: header.extent]
    repeats = [row for row in below if len(names) > 1 and row.cells[: row.extent] == names]
    body = [row for row in below if row not in repeats] if repeats else below
    for row in body:
        if row.extent > len(names):
            raise InputError(
                f"{name}, row {row.number}: there are {row.extent} cells, but {len(names)} column "
                f"names; the last cell is {row.cells[row.extent - 1][:60]!r}. Name every column, "
                "and put quotes around a cell that holds the delimiter."
            )
    padding = ("",) * len(names)
    return Table(
        name,
        tuple(" ".join(cell.split()) or f"column {place}" for place, cell in enumerate(names, 1)),
        tuple(Row(row.number, (row.cells + padding)[: len(names)]) for row in body),
        (
            *_note(name, above, f"left out, as the header is in row {header.number}"),
            *_note(name, repeats, "left out, as a repeat of the header"),
        ),
    )


def _note(name: str, rows: Sequence[Row], remark: str) -> list[str]:
    numbers = ", ".join(str(row.number) for row in rows[:10])
    more = f" and {len(rows) - 10} more" if len(rows) > 10 else ""
    return [f"{name}, row{'s' * (len(rows) > 1)} {numbers}{more}: {remark}."] if rows else []

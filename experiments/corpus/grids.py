"""A table file's cells, row by row, before any row is known to be the header."""

import csv
import datetime
import io
import json
import re
import unicodedata
import warnings
from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from itertools import islice
from typing import Any

from experiments.errors import InputError

DELIMITERS = {"\t": "tabs", ";": "semicolons", ",": "commas", "|": "bars"}
# With a delimiter that never occurs, a line is one cell.
NO_DELIMITER = "\x1f"
SAMPLE_ROWS = 200
# The first bytes of a workbook. One with a password begins as an old one does.
XLSX, XLS = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"

Broken = Callable[[int, str], None]
"""Is told the number of a row that is left out, and why."""

csv.field_size_limit(2**30)


class StoredNumber(str):
    """A cell that its file stores as a number, so that its point is a decimal point."""


@dataclass(frozen=True)
class Row:
    """`number` counts from 1 and includes empty rows, as a spreadsheet does."""

    number: int
    cells: tuple[str, ...]

    @property
    def extent(self) -> int:
        """The number of cells up to the last that is filled."""
        return max((place for place, cell in enumerate(self.cells, 1) if cell), default=0)


def usual_extent(rows: Sequence[Row]) -> int:
    counts = Counter(row.extent for row in rows[:SAMPLE_ROWS])
    return max(counts, key=lambda extent: (counts[extent], extent), default=0)


def sample_rows(text: str, delimiter: str) -> list[Row]:
    """The first rows as `delimiter` would cut them, whatever is wrong with their quotes."""
    records = csv.reader(io.StringIO(text), delimiter=delimiter, skipinitialspace=True)
    rows = (Row(number, tuple(map(plain_cell, cells))) for number, cells in enumerate(records, 1))
    return list(islice((row for row in rows if row.extent), SAMPLE_ROWS))


def delimited_rows(
    text: str, name: str, delimiter: str, broken: Broken | None = None
) -> tuple[list[Row], list[Row]]:
    """All rows, and those of them whose quotes had to be mended."""
    try:
        return _quoted_rows(text, name, delimiter)
    except InputError:
        if delimiter not in ("\t", NO_DELIMITER):
            if broken:
                return _quoted_rows(text, name, delimiter, broken)
            raise
    # Many programs write tab-separated text with no quoting, so that a quote is just a character.
    lines = enumerate(text.split("\n"), 1)
    rows = (Row(number, tuple(map(plain_cell, line.split(delimiter)))) for number, line in lines)
    return [row for row in rows if row.extent], []


def _quoted_rows(
    text: str, name: str, delimiter: str, broken: Broken | None = None
) -> tuple[list[Row], list[Row]]:
    mark = re.escape(delimiter)
    # The csv module allows spaces before a quoted cell, but none after it.
    padded = rf'((?:^|(?<={mark})) *"(?:[^"]|"")*+") *(?={mark}|$)'
    lines = list(io.StringIO(re.sub(padded, r"\1", text, flags=re.M) if '" ' in text else text))
    position = 0

    def unread() -> Iterator[str]:
        nonlocal position
        while position < len(lines):
            position += 1
            yield lines[position - 1]

    rows: list[Row] = []
    mended = []
    while (start := position) < len(lines):
        number = len(rows) + 1
        records = csv.reader(unread(), delimiter=delimiter, skipinitialspace=True, strict=True)
        try:
            rows.append(Row(number, tuple(map(plain_cell, next(records)))))
        except csv.Error as error:
            cells = _loosely_quoted(lines[start], mark) if position == start + 1 else []
            if not cells and broken:
                broken(number, "A cell opens a quote and does not end with one.")
                # The lines that the open quote swallowed are rows of their own.
                position = start + 1
                rows.append(Row(number, ()))
                continue
            if not cells:
                raise InputError(
                    f"{name}, row {number}: a cell opens a quote and does not end with one. "
                    'Put the whole cell in quotes, and double each quote inside it ("").'
                ) from error
            rows.append(Row(number, tuple(map(plain_cell, cells))))
            mended.append(rows[-1])
    return [row for row in rows if row.extent], mended


def _loosely_quoted(line: str, mark: str) -> list[str]:
    """The cells of a line like `"a "b" c",d`, or none unless its inner quotes come in pairs."""
    cell = rf' *(?:"((?:[^"]|"[^"{mark}]+")*)" *|([^"{mark}]*))(?:{mark}|\n)'
    line = line.removesuffix("\n") + "\n"
    if not re.fullmatch(f"(?>{cell})+", line):
        return []
    return [quoted or bare for quoted, bare in re.findall(cell, line)]


def json_rows(text: str, name: str) -> list[Row]:
    """JSON Lines, or one array of objects. Row 0 holds the keys; the others count as written."""
    if text.lstrip().startswith("["):
        records = dict(enumerate(_parse_json(text, name, 1), 1))
    else:
        lines = enumerate(text.split("\n"), 1)
        records = {
            number: _parse_json(line, name, number) for number, line in lines if line.strip()
        }
    for number, record in records.items():
        if not isinstance(record, dict):
            raise InputError(f'{name}, row {number}: this is no object. Write {{"column": value}}.')
    keys = tuple(dict.fromkeys(key for record in records.values() for key in record))
    rows = [Row(0, tuple(_cell(key) for key in keys))]
    for number, record in records.items():
        rows.append(Row(number, tuple(_cell(record.get(key)) for key in keys)))
    return [row for row in rows if row.extent]


def _parse_json(text: str, name: str, line: int) -> Any:
    try:
        return json.loads(text)
    except json.JSONDecodeError as error:
        raise InputError(
            f"{name}, line {line + error.lineno - 1}: this is not valid JSON ({error.msg} at "
            f"character {error.colno}). Write one whole object on each line."
        ) from error
    except (RecursionError, ValueError) as error:
        raise InputError(
            f"{name}, line {line}: this JSON is nested too deeply, or has a number that is too "
            "long. Export it again."
        ) from error


def is_workbook(data: bytes) -> bool:
    return data.startswith((XLSX, XLS))


def workbook_rows(data: bytes, name: str) -> dict[str, list[Row]]:
    """The rows of each visible sheet that has any."""
    try:
        with warnings.catch_warnings(action="ignore"):  # of styles and charts that are not read
            values, formulas = _sheets(data, computed=True), _sheets(data, computed=False)
    except Exception as error:  # openpyxl passes on whatever its zip and XML readers raise.
        raise InputError(
            f"{name}: this is damaged, or no Excel workbook. Save it as .xlsx or CSV."
        ) from error
    sheets = {
        title: list(_sheet_rows(values[title], formulas[title], f"{name}, sheet {title!r}"))
        for title in values
    }
    return {title: rows for title, rows in sheets.items() if rows}


def _sheets(data: bytes, computed: bool) -> dict[str, list[Any]]:
    from openpyxl import load_workbook

    sheets = {}
    book: Any = load_workbook(io.BytesIO(data), read_only=True, data_only=computed)
    for sheet in book.worksheets:
        if sheet.sheet_state == "visible":
            sheet.reset_dimensions()  # Some programs state a wrong size, which would cut rows off.
            sheets[sheet.title] = list(sheet.iter_rows())
    return sheets


def _sheet_rows(values: list[Any], formulas: list[Any], name: str) -> Iterator[Row]:
    for number, (cells, sources) in enumerate(zip(values, formulas, strict=True), 1):
        for cell, source in zip(cells, sources, strict=True):
            if source.data_type == "f" and cell.value is None and cell.data_type == "n":
                raise InputError(
                    f"{name}, cell {source.coordinate}: the formula has no stored result. "
                    "Open the workbook in a spreadsheet and save it."
                )
        if (row := Row(number, tuple(_cell(cell.value) for cell in cells))).extent:
            yield row


def _cell(value: object) -> str:
    """A typed value as a CSV file would hold it."""
    match value:
        case None:
            return ""
        case bool():
            return str(value).lower()
        case int() | float():
            return StoredNumber(repr(value).removesuffix(".0"))
        case datetime.datetime():
            return value.isoformat(" ").removesuffix(" 00:00:00")
        case list() | dict():
            value = json.dumps(value, ensure_ascii=False)
    # JSON can spell NUL and half a character, which no database takes.
    text = re.sub("[\ud800-\udfff]", "\ufffd", str(value)).replace("\0", "")
    return plain_cell(re.sub(r"\r\n?", "\n", text))


def plain_cell(cell: str) -> str:
    """A cell without the differences that nobody can see, which would split one level in two."""
    if cell.isascii():
        return cell.strip()
    return unicodedata.normalize("NFC", cell).replace("\xa0", " ").replace("\u200b", "").strip()

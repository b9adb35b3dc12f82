"""The tables as one xlsx workbook, in which no text can become a formula, a number or a date."""

import re
from collections.abc import Iterable, Sequence
from itertools import chain, count, islice
from pathlib import Path
from typing import Any

from openpyxl import Workbook
from openpyxl.cell import WriteOnlyCell
from openpyxl.styles import Font
from openpyxl.utils import get_column_letter

from analysis.export.csvfiles import read_rows
from analysis.export.table import Row, Table

# Excel's limits. A cell's length counts UTF-16 units.
SHEET_ROWS = 1_048_576
CELL_LENGTH = 32_767

# What XML cannot hold is written as _xHHHH_, so text of that shape has its underscore written so.
_UNWRITABLE = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]|_(?=x[0-9A-Fa-f]{4}_)")
# openpyxl takes "=..." for a formula and "#N/A" for an error, and Excel reads a cell afresh when it
# is edited. Only text that starts with a letter is safe from all that, and it is quicker to write.
_PLAIN = re.compile(r"[^\W\d_]")


def write_workbook(
    tables: Sequence[Table[Any]], folder: Path, path: Path, about: Sequence[str]
) -> list[str]:
    """Write the tables, which are CSV files in `folder`. Return what had to be split or cut."""
    book = Workbook(write_only=True)
    front = book.create_sheet("about")
    front.column_dimensions["A"].width = 140
    notes = [note for table in tables for note in _add_table(book, table, folder)]
    _Sheet(front).add([line] for line in (*about, *notes))
    codebook = _Sheet.headed(book, "codebook", ["table", "column", "type", "meaning"], width=22)
    codebook.add((t.name, c.name, c.type, c.meaning) for t in tables for c in t.columns)
    book.save(path)
    return notes


def _add_table(book: Workbook, table: Table[Any], folder: Path) -> list[str]:
    rows, sheets = read_rows(table, folder), list[_Sheet]()
    for number in count(1):
        first = list(islice(rows, 1))
        if sheets and not first:
            break
        title = table.name if number == 1 else f"{table.name} {number}"
        sheets.append(_Sheet.headed(book, title, [column.name for column in table.columns]))
        sheets[-1].add(islice(chain(first, rows), SHEET_ROWS - 1))
    notes = []
    if len(sheets) > 1:
        notes.append(
            f"A sheet holds {SHEET_ROWS:,} rows, so {table.name} takes {len(sheets)} sheets."
        )
    if cut := sum(sheet.cut for sheet in sheets):
        notes.append(
            f"A cell holds {CELL_LENGTH:,} characters, so {cut} in {table.name} "
            f"{'is' if cut == 1 else 'are'} cut short. {table.file} has the whole text."
        )
    return notes


class _Sheet:
    def __init__(self, sheet: Any) -> None:
        self._sheet = sheet
        self.cut = 0

    @classmethod
    def headed(cls, book: Workbook, title: str, names: Sequence[str], width: int = 14) -> "_Sheet":
        sheet = book.create_sheet(title)
        sheet.freeze_panes = "A2"
        header = [WriteOnlyCell(sheet, name) for name in names]
        for number, (name, cell) in enumerate(zip(names, header, strict=True), 1):
            cell.font = Font(name="Calibri", size=11, bold=True)
            least = 20 if name.endswith("_at") else width
            sheet.column_dimensions[get_column_letter(number)].width = max(least, len(name) + 2)
        sheet.append(header)
        return cls(sheet)

    def add(self, rows: Iterable[Row]) -> None:
        for row in rows:
            self._sheet.append([self._text(v) if isinstance(v, str) else v for v in row])

    def _text(self, text: str) -> object:
        text = _UNWRITABLE.sub(lambda found: f"_x{ord(found[0]):04X}_", text)
        if len(units := text.encode("utf-16-le")) > 2 * CELL_LENGTH:
            text = units[: 2 * CELL_LENGTH].decode("utf-16-le", errors="ignore")
            self.cut += 1
        if _PLAIN.match(text):
            return text
        cell = WriteOnlyCell(self._sheet, text)
        cell.data_type, cell.number_format = "s", "@"
        return cell

"""A table once it is read: its columns by name, as text or as numbers."""

import difflib
from dataclasses import dataclass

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
from experiments.errors import InputError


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
        """Where a column is. Letter case counts only between columns that are otherwise alike."""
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
            # Spreadsheets part columns with semicolons where the decimal mark is a comma.
            if not shown or self.delimiter == ",":
                shown = {","} if self.delimiter == ";" else {"."}
        mark: Mark = "," if shown == {","} else "."
        # A lone 1,234 among decimal points may as well be a slip as a thousand.
        grouped = any(cell.count(".") + cell.count(",") > 1 for cell in cells.values())
        for number, cell in unclear.items():
            if len(shown) != 1 or (mark not in cell and not grouped):
                readings = sorted(parse_number(cell, one) or 0 for one in MARKS)
                raise InputError(
                    f"{self.place(number, column)}: {cell!r} could be {readings[0]:g} or "
                    f"{readings[1]:g}. Name the decimal mark, or save the table as .xlsx."
                )
        return mark

"""Writes a table as CSV in bounded memory, and reads it back for the other formats."""

import csv
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from itertools import islice
from pathlib import Path
from typing import Any, TextIO

from analysis.export.cells import cells, value_of
from analysis.export.table import Column, Row, Table
from experiments.spreadsheets import text_cell

_BATCH = 500
_LONGEST_CELL = 2**31 - 1


class Writer:
    def __init__(self, file: TextIO, columns: Sequence[Column]) -> None:
        self.count = 0
        self._file = file
        self._types = [column.type for column in columns]
        file.write(",".join(text_cell(column.name) for column in columns) + "\r\n")

    def write(self, rows: Iterable[Row]) -> None:
        rows = iter(rows)
        while batch := list(islice(rows, _BATCH)):
            values = zip(self._types, zip(*batch, strict=True), strict=True)
            lines = zip(*(cells(*column) for column in values), strict=True)
            self._file.write("\r\n".join(map(",".join, lines)) + "\r\n")
            self.count += len(batch)


@contextmanager
def writing(table: Table[Any], folder: Path) -> Iterator[Writer]:
    with (folder / table.file).open("w", encoding="utf-8", newline="") as file:
        yield Writer(file, table.columns)


def read_rows(table: Table[Any], folder: Path) -> Iterator[list[Any]]:
    """Typed values with exact text. Formats that are made from these cannot differ from the CSV."""
    csv.field_size_limit(_LONGEST_CELL)
    with (folder / table.file).open(encoding="utf-8", newline="") as file:
        for row in islice(csv.reader(file), 1, None):
            yield [value_of(c.type, cell) for c, cell in zip(table.columns, row, strict=True)]

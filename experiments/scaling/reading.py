"""Reads a matrix file: rows of numbers, with no header."""

from collections.abc import Iterable, Iterator, Sequence
from contextlib import closing
from itertools import chain
from pathlib import Path

import numpy as np

from experiments.corpus.numbers import is_number
from experiments.corpus.tables import read_table
from experiments.corpus.text import read_lines
from experiments.errors import InputError
from experiments.scaling.matrices import MOST_DOCUMENTS
from experiments.scaling.stress import Floats

# The table reader holds every cell as a string, which the largest matrices cannot afford.
_MOST_TABLE_BYTES = 20_000_000
_FIX = "A matrix has a number in every cell, and no header, title or row names."


def read_matrix(path: Path) -> Floats:
    """Stream plain numbers; leave workbooks, decimal commas and the like to the table reader."""
    with closing(read_lines(path)) as lines:
        rows = _plain_rows(lines)
        first = next(rows, None)
        if first and (_is_plain(first[1]) or path.stat().st_size > _MOST_TABLE_BYTES):
            return _stack(chain([first], rows), path)
    # With decimal commas, commas cut the rows as evenly as semicolons do.
    return _from_table(path, ";" if first and ";" in "".join(first[1]) else None)


def _plain_rows(lines: Iterable[str]) -> Iterator[tuple[int, list[str]]]:
    delimiter = None
    for number, line in enumerate(lines, 1):
        if line := line.replace('"', "").rstrip(", \t\n\x1a"):
            delimiter = delimiter or next((mark for mark in "\t," if mark in line), " ")
            yield number, line.split(None if delimiter == " " else delimiter)


def _is_plain(cells: Sequence[str]) -> bool:
    return len(cells) > 1 and all(map(_is_float, cells))


def _is_float(cell: str) -> bool:
    try:
        float(cell)
    except ValueError:
        return False
    return True


def _stack(rows: Iterable[tuple[int, list[str]]], path: Path) -> Floats:
    stacked: list[Floats] = []
    for number, cells in rows:
        if max(len(cells), len(stacked) + 1) > MOST_DOCUMENTS:
            raise InputError(
                f"{path}, row {number}: a map takes at most {MOST_DOCUMENTS:,} documents, and the "
                "matrix has more rows or columns than that. Map a sample of them."
            )
        if stacked and len(cells) != len(stacked[0]):
            raise InputError(
                f"{path}, row {number}: the matrix is not square; this row has {len(cells)} "
                f"cells and the first has {len(stacked[0])}. {_FIX}"
            )
        try:
            stacked.append(np.array(cells, dtype=np.float64))
        except ValueError as error:
            column = next(place for place, cell in enumerate(cells) if not _is_float(cell))
            raise _not_a_number(f"{path}, row {number}", column, cells[column]) from error
    return np.array(stacked)


def _from_table(path: Path, delimiter: str | None) -> Floats:
    table = read_table(path, delimiter=delimiter, header_row=0)
    for row in table.rows:
        for column, cell in enumerate(row.cells):
            if not is_number(cell):
                raise _not_a_number(f"{path}, row {row.number}", column, cell)
    return np.array([table.numbers(column) for column in table.columns], dtype=np.float64).T


def _not_a_number(place: str, column: int, cell: str) -> InputError:
    found = repr(cell[:60]) if cell.strip() else "an empty cell"
    return InputError(f"{place}, column {column + 1}: {found} is not a finite number. {_FIX}")

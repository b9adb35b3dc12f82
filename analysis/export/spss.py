"""A table as an SPSS file, with variable labels, value labels and measurement levels."""

from collections.abc import Sequence
from pathlib import Path
from typing import Any

import pandas
import pyreadstat

from analysis.export.csvfiles import read_rows
from analysis.export.names import cut, identifiers
from analysis.export.table import Column, Table

# SPSS's limits, in bytes.
_TEXT, _VARIABLE_LABEL, _VALUE_LABEL, _FILE_LABEL = 32_767, 255, 120, 64
_FORMATS = {"integer": "F8.0", "number": "F12.4", "boolean": "F1.0", "datetime": "DATETIME20"}
_NUMBERS_THAT_NAME = ("trial", "version", "sequence")


def write_sav(table: Table[Any], folder: Path, path: Path, title: str) -> list[str]:
    """Write the table, which is a CSV file in `folder`. Return what had to be renamed or cut."""
    names = identifiers(column.name for column in table.columns)
    columns = dict(zip(names, table.columns, strict=True))
    rows = list(read_rows(table, folder))
    values = {name: [row[place] for row in rows] for place, name in enumerate(names)}
    pyreadstat.write_sav(
        pandas.DataFrame({name: _series(columns[name], values[name]) for name in names}),
        str(path),
        file_label=cut(title, _FILE_LABEL),
        column_labels=[cut(column.description, _VARIABLE_LABEL) for column in table.columns],
        variable_value_labels={n: labels for n, c in columns.items() if (labels := _labels(c))},
        variable_measure={name: _measure(column) for name, column in columns.items()},
        variable_format={n: form for n, c in columns.items() if (form := _format(c))},
        row_compress=True,
    )
    notes = [f"In {path.name}, {c.name} is called {n}." for n, c in columns.items() if c.name != n]
    return notes + [
        f"SPSS holds {_TEXT:,} bytes of a text, so {name} is cut short in {path.name}. "
        f"{table.file} has the whole text."
        for name in names
        if any(isinstance(value, str) and len(value.encode()) > _TEXT for value in values[name])
    ]


def _series(column: Column, values: Sequence[Any]) -> Any:
    if column.levels:
        codes = {level: code for code, level in enumerate(column.levels, 1)}
        return pandas.Series([None if v is None else codes[v] for v in values], dtype=float)
    if column.type == "string":
        return pandas.Series([cut(value or "", _TEXT) for value in values], dtype=object)
    return pandas.Series(values, dtype="datetime64[us]" if column.type == "datetime" else float)


def _labels(column: Column) -> dict[int | float, str]:
    if column.type == "boolean":
        return {0: "false", 1: "true"}
    return {code: cut(level, _VALUE_LABEL) for code, level in enumerate(column.levels, 1)}


def _format(column: Column) -> str | None:
    return "F8.0" if column.levels else _FORMATS.get(column.type)


def _measure(column: Column) -> str:
    nominal = column.type in ("string", "boolean") or column.name in _NUMBERS_THAT_NAME
    return "nominal" if nominal else "scale"

"""`where`: the rows of a table whose cells have given values."""

import re
from collections import Counter
from collections.abc import Mapping, Sequence
from decimal import Decimal

from experiments.corpus.tables import Table
from experiments.errors import InputError

Value = str | int | float | bool
Where = Mapping[str, Value | list[Value]]
"""For each column, the value that a row must have, or a list of those that it may have."""

_NUMBER = re.compile(r"[+-]?(0|[1-9]\d*)(\.\d+|,0{1,2})?")


def rows_where(table: Table, where: Where) -> list[int]:
    """The indexes of the rows that meet every condition. To meet none is an error."""
    chosen = list(range(len(table.rows)))
    for column, values in where.items():
        allowed = values if isinstance(values, list) else [values]
        wanted, cells = {_comparable(value) for value in allowed}, table.texts(column)
        before, chosen = chosen, [index for index in chosen if _comparable(cells[index]) in wanted]
        if not chosen:
            raise _none_left(table, column, allowed, [cells[index] for index in before])
    return chosen


def _comparable(value: Value) -> str | Decimal:
    """Spreadsheets save 1 as `1.0`, and true as `TRUE`. `007` stays a text."""
    text = " ".join(str(value).casefold().split())
    return Decimal(text.replace(",", ".")) if _NUMBER.fullmatch(text) else text


def _none_left(
    table: Table, column: str, allowed: Sequence[Value], cells: Sequence[str]
) -> InputError:
    found = ", ".join(repr(cell[:40]) for cell, _ in Counter(cells).most_common(8))
    rows = "no row" if len(cells) == len(table.rows) else "no row that is left"
    return InputError(
        f"{table.name}: {rows} has {' or '.join(map(repr, allowed))} in the column {column!r}. "
        f"Correct `where`; the commonest values are {found}."
    )

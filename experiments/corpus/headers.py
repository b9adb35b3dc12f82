"""Finding a table's header, and the delimiter that gives it one."""

import re
import unicodedata
from collections import Counter
from collections.abc import Sequence

from experiments.corpus.grids import DELIMITERS, NO_DELIMITER, Row, sample_rows, usual_extent
from experiments.corpus.numbers import is_number
from experiments.errors import InputError

TITLE_ROWS = 30


def fold(name: str) -> str:
    """A column's name, regardless of letter case, and of spaces against underscores and hyphens."""
    return re.sub(r"[\s_-]+", " ", unicodedata.normalize("NFKC", name).casefold()).strip()


def rows_naming(rows: Sequence[Row], expect: Sequence[str]) -> list[Row]:
    """Those of the first rows that have all the expected names."""
    names = set(map(fold, expect))
    return [row for row in rows[:TITLE_ROWS] if names and names <= set(map(fold, row.cells))]


def find_header(rows: Sequence[Row], expect: Sequence[str]) -> Row:
    """The first row with the expected names, or else the first that is as wide as most."""
    usual = usual_extent(rows)
    if named := rows_naming(rows, expect):
        # A title may be the very name of a column.
        wide = (row for row in named if row.extent >= usual)
        return named[0] if named[0].extent > 1 else next(wide, named[0])
    place = next(place for place, row in enumerate(rows) if row.extent >= usual)
    if place and rows[place - 1].extent > 1 and any(map(is_number, rows[place].cells)):
        return rows[place - 1]  # The wide row is data, under a header that is too short.
    return rows[place]


def find_delimiter(text: str, name: str, expect: Sequence[str]) -> str:
    """The delimiter that cuts the most rows to one width, of those that give the expected names."""
    samples = {mark: sample_rows(text, mark) for mark in DELIMITERS if mark in text}
    named = {
        mark: rows
        for mark, rows in samples.items()
        if any(len(row.cells) > 1 for row in rows_naming(rows, expect))
    }
    if not named and rows_naming(sample_rows(text, NO_DELIMITER), expect):
        return NO_DELIMITER
    scores = {mark: _regularity(rows) for mark, rows in (named or samples).items()}
    best = [mark for mark, score in scores.items() if score == max(scores.values())]
    if not best or not (named or scores[best[0]]):
        return NO_DELIMITER
    if len(best) > 1 and best[0] != "\t":
        raise InputError(
            f"{name}: both {DELIMITERS[best[0]]} and {DELIMITERS[best[1]]} could part the columns. "
            "Name the delimiter, or save the table as .xlsx."
        )
    return best[0]


def _regularity(rows: Sequence[Row]) -> float:
    """The share of rows that have the commonest width above one, or 0 if these make no table."""
    wide = [row for row in rows if len(row.cells) > 1]
    # A first row of numbers comes from cutting one column at its decimal commas.
    if not wide or (wide[0] is not rows[0] and all(map(is_number, wide[0].cells))):
        return 0
    if wide[0] is not rows[0] and len(wide) < len(rows) / 2:
        return 0
    return max(Counter(len(row.cells) for row in wide).values()) / len(rows)

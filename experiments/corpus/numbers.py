"""Numbers as people and spreadsheets write them, with a decimal point or a decimal comma."""

import math
import re
from collections.abc import Iterable
from typing import Literal

from experiments.corpus.grids import StoredNumber

Mark = Literal[".", ","]
MARKS: dict[Mark, str] = {".": "point", ",": "comma"}
MISSING = frozenset({"", "na", "n/a", "#n/a", "nan", "null", "."})
_SIGNS = str.maketrans("−－＋．，", "--+.,")


def _pattern(decimal: str, thousands: str) -> re.Pattern[str]:
    group = f"[{thousands} '’\xa0\u202f\u2009]"
    whole = rf"\d+|[1-9]\d{{0,2}}(?P<group>{group})\d{{3}}(?:(?P=group)\d{{3}})*"
    return re.compile(rf"[-+]?(?:(?:{whole})(?:[{decimal}]\d*)?|[{decimal}]\d+)(?:[eE][-+]?\d+)?")


_PATTERNS = {".": _pattern(".", ","), ",": _pattern(",", ".")}


def is_missing(cell: str) -> bool:
    return cell.casefold() in MISSING


def parse_number(cell: str, decimal: Mark) -> float | None:
    """The finite number that a cell holds if `decimal` is its decimal mark, or else None."""
    mark = "." if isinstance(cell, StoredNumber) else decimal
    match = _PATTERNS[mark].fullmatch(cell.translate(_SIGNS))
    if not match:
        return None
    digits = match[0].replace(match["group"], "") if match["group"] else match[0]
    number = float(digits.replace(",", "."))
    return number if math.isfinite(number) else None


def is_number(cell: str) -> bool:
    return any(parse_number(cell, mark) is not None for mark in MARKS)


def is_ambiguous(cell: str) -> bool:
    """Whether a cell, like 1,234, is one number with a decimal comma and another without."""
    point, comma = (parse_number(cell, mark) for mark in MARKS)
    return point is not None and comma is not None and point != comma


def marks_shown(cells: Iterable[str]) -> set[Mark]:
    """The decimal marks of those cells that are a number with only one of them."""
    shown: set[Mark] = set()
    for cell in cells:
        fitting = [mark for mark in MARKS if parse_number(cell, mark) is not None]
        if len(fitting) == 1:
            shown.add(fitting[0])
    return shown

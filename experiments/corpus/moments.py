"""A column of dates and times, as people write them and as spreadsheets save them again."""

import re
from collections.abc import Iterable
from contextlib import suppress
from datetime import UTC, datetime

_EXAMPLE = "2026-03-01 14:30"
_MONTHS = ("jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec")
_CLOCK = r"(?:,? +(?P<hour>\d\d?):(?P<minute>\d\d)(?::(?P<second>\d\d))? ?(?P<half>[ap]m)?)?"
_YEAR, _NAMED = r"(?P<year>\d{4}|\d\d)", rf"(?P<month>{'|'.join(_MONTHS)})[a-z]*\.?"
_DAY, _MONTH = r"(?P<day>\d\d?)", r"(?P<month>\d\d?)"
_CLEAR = (
    rf"(?P<year>\d{{4}})[-/.]{_MONTH}[-/.]{_DAY}",
    rf"{_DAY}\. ?{_MONTH}\. ?{_YEAR}",
    rf"{_DAY}[- ]{_NAMED}[- ]{_YEAR}",
    rf"{_NAMED} {_DAY},? {_YEAR}",
)
_DAY_FIRST, _MONTH_FIRST = rf"{_DAY}[-/]{_MONTH}[-/]{_YEAR}", rf"{_MONTH}[-/]{_DAY}[-/]{_YEAR}"


class Moments:
    """Whether 02/03 is in February or in March is settled by the column's other cells."""

    def __init__(self, column: Iterable[str]) -> None:
        readings = [_readings(cell) for cell in column]
        shown = {order for found in readings if len(found) == 1 for order in found}
        self._order = shown.pop() if len(shown) == 1 else None

    def read(self, cell: str) -> datetime:
        """In UTC unless the cell has a zone. The `ValueError` is worded for the user."""
        found = _readings(cell)
        if self._order in found:
            return found[self._order]
        if len(set(found.values())) == 1:
            return found.popitem()[1]
        months = " or ".join(f"{moment:%B}" for moment in found.values())
        doubt = f"could be in {months}; write it" if found else "is not"
        raise ValueError(f"the time {cell[:40]!r} {doubt} like {_EXAMPLE}")


def _readings(cell: str) -> dict[str | None, datetime]:
    return {order: found for order in (_DAY_FIRST, _MONTH_FIRST) if (found := _moment(cell, order))}


def _moment(cell: str, order: str) -> datetime | None:
    with suppress(ValueError):
        moment = datetime.fromisoformat(cell)
        return moment.replace(tzinfo=moment.tzinfo or UTC)
    written = " ".join(cell.lower().split())
    for pattern in (*_CLEAR, order):
        if match := re.fullmatch(pattern + _CLOCK, written):
            with suppress(ValueError):
                return _assembled(match.groupdict("0"))
    return None


def _assembled(parts: dict[str, str]) -> datetime:
    year, day, hour, minute, second = (
        int(parts[name]) for name in ("year", "day", "hour", "minute", "second")
    )
    month = _MONTHS.index(parts["month"]) + 1 if parts["month"].isalpha() else int(parts["month"])
    if parts["half"] in ("am", "pm"):
        hour = hour % 12 + 12 * (parts["half"] == "pm")
    return datetime(year + 2000 * (year < 100), month, day, hour, minute, second, tzinfo=UTC)

"""CSV that a spreadsheet opens without running any of it."""

import re
from collections.abc import Iterable, Sequence
from datetime import datetime

# What a spreadsheet would run, after any blanks that it skips, and the mark itself: text that
# already starts with an apostrophe gets another, so that taking one off is always right.
_NEEDS_MARK = re.compile(r"['\t\r\n]|\s*[=+\-@＝＋－＠]")
# Semicolons and tabs too: where a spreadsheet splits at those, what follows could be a formula.
_NEEDS_QUOTES = re.compile(r"[,;\t\r\n]")


def text_cell(text: str) -> str:
    if _NEEDS_MARK.match(text):
        text = "'" + text
    if '"' in text or _NEEDS_QUOTES.search(text):
        return '"' + text.replace('"', '""') + '"'
    return text


def _cell(value: object) -> str:
    if isinstance(value, str):
        return text_cell(value)
    if isinstance(value, datetime):
        return f"{value:%Y-%m-%d %H:%M:%S}"
    return "" if value is None else str(value).lower()


def csv_bytes(columns: Sequence[str], rows: Iterable[Sequence[object]]) -> bytes:
    """A list for people to open. It has a byte-order mark, without which Excel garbles names."""
    text = "".join(",".join(map(_cell, row)) + "\r\n" for row in [columns, *rows])
    return text.encode("utf-8-sig", "replace")

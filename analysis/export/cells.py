"""How a value becomes a CSV cell."""

import re
from datetime import UTC, datetime

# What a spreadsheet would run, after any blanks that it skips, and the mark itself: text that
# already starts with an apostrophe gets another, so that taking one off is always right.
_NEEDS_MARK = re.compile(r"['\t\r\n]|\s*[=+\-@＝＋－＠]")

ESCAPING = (
    "Text that a spreadsheet could run as a formula (it starts with =, +, - or @, perhaps after "
    "blanks, or with a tab or line break) has an apostrophe put before it, as has text that starts "
    "with an apostrophe. For the exact text, remove one leading apostrophe from any cell that has "
    "one. Numbers are never changed."
)


def cell(value: object) -> object:
    """The csv module then writes None as nothing, and a float in digits that read back exactly."""
    if isinstance(value, str):
        return f"'{value}" if _NEEDS_MARK.match(value) else value
    if isinstance(value, bool):
        return "true" if value else "false"
    if isinstance(value, datetime):
        return value.astimezone(UTC).isoformat(timespec="microseconds").replace("+00:00", "Z")
    return value

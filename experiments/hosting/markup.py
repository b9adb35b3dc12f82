"""What is added to a page as it is served."""

import re
from html.parser import HTMLParser

SCRIPT = "/static/apparatus/embed/study.js"
_PROLOGUE = re.compile(r"(?:\s|<!--.*?-->|<\?.*?>)*+<!doctype[^>]*>", re.IGNORECASE | re.DOTALL)


class _Scripts(HTMLParser):
    """Finds the line and column of each script tag that loads a file without CORS."""

    def __init__(self) -> None:
        super().__init__()
        self.places: list[tuple[int, int]] = []

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        names = dict(attrs)
        if tag == "script" and "src" in names and "crossorigin" not in names:
            self.places.append(self.getpos())


def with_script(page: str) -> str:
    """Put `study.js` before all else but the doctype, and keep every line's number.

    To a sandboxed page even its own files are of another origin, and browsers tell nothing of an
    error in such a script unless it was loaded with `crossorigin`.
    """
    scripts = _Scripts()
    scripts.feed(page)
    lines = page.split("\n")
    for number, column in reversed(scripts.places):
        line, after = lines[number - 1], column + len("<script")
        lines[number - 1] = f"{line[:after]} crossorigin{line[after:]}"
    page = "\n".join(lines)
    start = prologue.end() if (prologue := _PROLOGUE.match(page)) else 0
    return f'{page[:start]}<script src="{SCRIPT}"></script>{page[start:]}'

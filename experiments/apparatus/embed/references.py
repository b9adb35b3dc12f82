"""Finding, before anyone takes part, what a page names but will not be able to load."""

import posixpath
import re
from collections.abc import Iterator
from html.parser import HTMLParser
from urllib.parse import unquote

from experiments.apparatus.folder import Folder

_LOADED_LINKS = {"stylesheet", "modulepreload", "preload"}
_ELSEWHERE = re.compile(r"(https?:)?//", re.IGNORECASE)
_INLINE = re.compile(r"[a-z][a-z0-9+.-]*:|#|$", re.IGNORECASE)


class _Loads(HTMLParser):
    def __init__(self) -> None:
        super().__init__()
        self.found: list[tuple[int, str]] = []

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        values = dict(attrs)
        linked = tag == "link" and _LOADED_LINKS & set((values.get("rel") or "").lower().split())
        if address := values.get("href" if linked else "src"):
            self.found.append((self.getpos()[0], address.strip()))


def unloadable(folder: Folder, page: str) -> Iterator[str]:
    """Only the page's own tags are read. What scripts load shows in a preview's flags."""
    known = {name.casefold(): name for name in folder.sizes}
    loads = _Loads()
    loads.feed(folder.read(known[page.casefold()]).decode())
    for line, address in loads.found:
        told = f"{page}, line {line}, loads {address[:120]}"
        path = posixpath.join(posixpath.dirname(page), unquote(re.split(r"[?#]", address)[0]))
        if _ELSEWHERE.match(address):
            yield f"{told}, but other sites are blocked. Copy that file into the folder."
        elif address.startswith("/"):
            yield f"{told}, but paths must be relative. Build it with ./ as its base."
        elif not _INLINE.match(address) and posixpath.normpath(path).casefold() not in known:
            yield f"{told}, which is not in the folder."

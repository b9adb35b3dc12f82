"""A page as its file gives it, before its images are looked up."""

import re
import unicodedata
from dataclasses import dataclass

from experiments.corpus.documents import Block

# Terminal colours, control characters, soft hyphens and zero-width spaces. Joiners stay: some
# scripts and emoji need them.
_INVISIBLE = re.compile("\x1b\\[[0-9;]*m|[\0-\x08\x0e-\x1f\x7f-\x9f\xad\u200b\ufeff\ud800-\udfff]")


@dataclass(frozen=True)
class Figure:
    """An image in a page. `sources` are the addresses that may hold it, best first."""

    sources: tuple[str, ...]
    alt: str = ""
    caption: str = ""
    credit: str = ""


@dataclass(frozen=True)
class ParsedPage:
    title: str
    parts: tuple[Block | Figure, ...]
    url: str = ""


def tidy(text: str) -> str:
    """Text on one line, with single spaces and no invisible characters."""
    return " ".join(unicodedata.normalize("NFC", _INVISIBLE.sub("", text)).split())

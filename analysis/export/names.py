"""Column names that statistics programs take as they are."""

import re
from collections.abc import Iterable

_SPSS_WORDS = {"all", "and", "by", "eq", "ge", "gt", "le", "lt", "ne", "not", "or", "to", "with"}
_MOST_BYTES = 64


def identifiers(names: Iterable[str]) -> list[str]:
    """Follow SPSS's rules, the strictest. Names that would be alike, in any case, get a number."""
    made: dict[str, str] = {}
    for name in names:
        stem = re.sub(r"\W", "_", name)
        if not stem[0].isalpha() or stem.lower() in _SPSS_WORDS:
            stem = f"v_{stem}"
        candidate, number = cut(stem, _MOST_BYTES), 1
        while candidate.casefold() in made:
            number += 1
            candidate = f"{cut(stem, _MOST_BYTES - len(str(number)) - 1)}_{number}"
        made[candidate.casefold()] = candidate
    return list(made.values())


def cut(text: str, most_bytes: int) -> str:
    """Shorten to a length in UTF-8, between characters."""
    return text.encode()[:most_bytes].decode(errors="ignore")

"""What a study file may call things. Names become columns, addresses and `$references`."""

import re
from collections.abc import Iterable
from difflib import get_close_matches


def check_name(name: str) -> str:
    if not re.fullmatch(r"[^\W\d][\w-]{0,63}", name):
        raise ValueError(
            f"{name!r} cannot be a name; start with a letter, go on with letters, digits, "
            "_ or -, and use at most 64"
        )
    return name


def check_slug(slug: str) -> str:
    if not re.fullmatch(r"[a-z0-9][a-z0-9_-]{0,63}", slug):
        raise ValueError(
            f"{slug!r} cannot be part of a link; use up to 64 lower-case letters, digits, _ or -"
        )
    return slug


def check_level(level: object) -> str:
    """Levels may be written as numbers or as true and false; their names are text."""
    name = str(level).lower() if isinstance(level, bool) else str(level)
    if not isinstance(level, str | int | float) or not re.fullmatch(r"\w[\w .-]{0,63}", name):
        raise ValueError(
            f"{level!r} cannot name a level; use up to 64 letters, digits, spaces, _, . or -"
        )
    return name


def closest(wrong: object, known: Iterable[str]) -> str | None:
    by_lower = {name.lower(): name for name in known}
    close = get_close_matches(str(wrong).lower(), by_lower, n=1, cutoff=0.6)
    return by_lower[close[0]] if close else None


def suggest(wrong: object, known: Iterable[str]) -> str:
    """Return a "did you mean" for a misspelt name, or else the names there are."""
    names = list(known)
    if close := closest(wrong, names):
        return f"Did you mean {close!r}?"
    return f"Choose from: {', '.join(names)}." if names else "There is none to choose from."

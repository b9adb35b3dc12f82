"""Telling a caption from the credit at its end."""

import re

_LABEL = (
    r"(?:(?:photo|image|picture|graph|chart|map|data|figure|micrograph|illustration)s?"
    r"(?: \(?[a-z]\)?)? )?"
    r"(?:(?:credits?|sources?|foto|photo|bild|quelle|crédit|image|fot\.)[^:.()]{0,16}:"
    r"|courtesy (?:of|o?f?the)\b)"
    r"|(?:photo|image|illustration|photograph) (?:by|courtesy)\b|©"
)
_CREDIT = re.compile(rf"(?P<bracket>[(\[])\s*(?i:{_LABEL})|(?<!\w)(?=[A-Z©])(?i:{_LABEL})")


def split_caption(text: str) -> tuple[str, str]:
    """The caption and the credit, as in "A dam. (credit: NASA)" or "A dam. Source: NASA"."""
    match = _CREDIT.search(text)
    if not match:
        return text, ""
    caption, credit = text[: match.start()].rstrip(" |/–—-,;"), text[match.start() :]
    if match["bracket"] and (end := _closing(credit)):
        return f"{caption} {credit[end + 1 :].lstrip('. ')}".strip(), credit[1:end].strip()
    return caption, credit


def _closing(text: str) -> int:
    """Where the bracket that opens `text` is closed, or 0."""
    depth = 0
    for place, character in enumerate(text):
        depth += (character in "([") - (character in ")]")
        if depth == 0:
            return place
    return 0

"""How large a clipping is when the stream shows it."""

import math
import unicodedata

from experiments.apparatus.composition.spaces import LARGEST_CLIPPING, Size
from experiments.corpus.documents import Clipping, Picture

TEXT = {"size": 14, "line_height": 1.25, "padding": 6}

_TEXT_WIDTHS = (162, 186, LARGEST_CLIPPING.width)
_TEXT_ASPECT = 2.2
_IMAGE_AREA = 22_000
_SHORTEST_SIDE = 32


def size_of(clipping: Clipping) -> Size:
    """A long sentence may come out taller than the largest clipping; see `fits`."""
    return image_size(clipping.picture) if clipping.picture else text_size(clipping.text)


def fits(clipping: Clipping) -> bool:
    """Whether it can be taken in at a glance."""
    return size_of(clipping).height <= LARGEST_CLIPPING.height


def image_size(picture: Picture) -> Size:
    """Give images about the same area, so that none draws the eye by size alone."""
    width, height = max(picture.width, 1), max(picture.height, 1)
    scale = min(
        math.sqrt(_IMAGE_AREA / (width * height)),
        LARGEST_CLIPPING.width / width,
        LARGEST_CLIPPING.height / height,
    )
    return Size(*(max(round(side * scale), _SHORTEST_SIDE) for side in (width, height)))


def text_size(text: str) -> Size:
    """Take the narrowest card that is still clearly wider than tall."""
    words = [sum(map(_advance, word)) * TEXT["size"] for word in text.split()]
    for width in _TEXT_WIDTHS:
        lines = _count_lines(words, width - 2 * TEXT["padding"])
        height = math.ceil(lines * TEXT["size"] * TEXT["line_height"] + 2 * TEXT["padding"])
        if width >= height * _TEXT_ASPECT:
            break
    return Size(width, height)


def _count_lines(words: list[float], room: float) -> int:
    space = _advance(" ") * TEXT["size"]
    lines, used = 1, -space
    for word in words:
        if used > 0 and used + space + word > room:
            lines, used = lines + 1, -space
        broken, used = divmod(used + space + word, room)
        lines += int(broken)
    return lines


def _advance(character: str) -> float:
    """Estimate a character's width in ems, a little generously."""
    if character in " fijlrtI.,:;!'’()-":
        return 0.32
    if character in "mwMW%—":
        return 0.9
    if not character.isascii() and unicodedata.east_asian_width(character) in "WF":
        return 1.0
    return 0.72 if character.isupper() else 0.56

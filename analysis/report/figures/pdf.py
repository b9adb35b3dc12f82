"""A drawing as PDF, with its fonts embedded as TrueType, as publishers ask.

Matplotlib takes most of a second to import, so import this module where it is used.
"""

import threading
import warnings
from functools import cache
from io import BytesIO
from typing import Literal

from matplotlib import font_manager, rc_context
from matplotlib.artist import Artist
from matplotlib.collections import LineCollection
from matplotlib.figure import Figure
from matplotlib.ft2font import FT2Font
from matplotlib.lines import Line2D
from matplotlib.patches import Rectangle
from matplotlib.text import Text as Label
from matplotlib.transforms import Affine2D

from analysis.report.figures.drawing import FONTS, Box, Dots, Drawing, Lines, Shape, Text
from analysis.report.markup import printable

_ALIGN: dict[str, Literal["left", "center", "right"]] = {
    "start": "left",
    "middle": "center",
    "end": "right",
}
# Matplotlib's settings and fonts belong to the whole process.
_writing = threading.Lock()


def to_pdf(drawing: Drawing) -> bytes:
    with _writing, rc_context({"pdf.fonttype": 42}), warnings.catch_warnings():
        # No installed font has it, so a box stands in its place.
        warnings.filterwarnings("ignore", "Glyph .* missing")
        figure = Figure((drawing.width / 72, drawing.height / 72))
        points = Affine2D().scale(1 / drawing.width, -1 / drawing.height).translate(0, 1)
        for order, shape in enumerate(drawing.shapes):
            artist = _artist(shape)
            artist.set(transform=points + figure.transFigure, zorder=order)
            figure.add_artist(artist)
        file = BytesIO()
        # Without a date, the same figure gives the same bytes.
        about = {"Title": printable(drawing.description), "CreationDate": None}
        figure.savefig(file, format="pdf", metadata=about)
    return file.getvalue()


def _artist(shape: Shape) -> Artist:
    match shape:
        case Lines(paths, color, width, opacity, dashed):
            dashes = (0, (3 / width, 2 / width)) if dashed else "solid"
            return LineCollection(
                paths, colors=color, linewidths=width, alpha=opacity, linestyles=[dashes]
            )
        case Dots(points, color, radius, opacity):
            return Line2D(
                [x for x, _ in points],
                [y for _, y in points],
                linestyle="none",
                marker="o",
                markersize=2 * radius,
                markeredgewidth=0,
                color=color,
                alpha=opacity,
            )
        case Box(x, y, width, height, fill, edge):
            return Rectangle(
                (x, y), width, height, facecolor=fill, edgecolor=edge or "none", lw=0.7
            )
        case Text(x, y, text, anchor, color, size, upright):
            return Label(
                x,
                y,
                printable(text),
                color=color,
                size=size,
                family=_families(printable(text)),
                horizontalalignment=_ALIGN[anchor],
                rotation=90 * upright,
                rotation_mode="anchor",
                # A user's dollar signs are not mathematics.
                parse_math=False,
            )


def _families(text: str) -> list[str]:
    found = [_family_with("a"), *(_family_with(char) for char in text if not char.isascii())]
    return list(dict.fromkeys(filter(None, found)))


@cache
def _family_with(char: str) -> str | None:
    """The first of our fonts that has a character, or else any installed one."""
    regular = [
        font
        for font in font_manager.fontManager.ttflist
        if font.style == "normal" and font.weight == 400 and "Last Resort" not in font.name
    ]
    ranks = {name: rank for rank, name in enumerate(FONTS)}
    regular.sort(key=lambda font: (ranks.get(font.name, len(FONTS)), "Sans" not in font.name))
    return next((f.name for f in regular if FT2Font(f.fname).get_char_index(ord(char))), None)

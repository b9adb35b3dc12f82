"""A drawing as SVG that needs no stylesheet: the same text serves a page and a download."""

from collections.abc import Sequence
from html import escape

from analysis.report.figures.drawing import (
    FONTS,
    PAPER,
    Box,
    Dots,
    Drawing,
    Lines,
    Point,
    Shape,
    Text,
)
from analysis.report.markup import printable


def to_svg(drawing: Drawing) -> str:
    width, height = _short(drawing.width), _short(drawing.height)
    shapes = [Box(0, 0, drawing.width, drawing.height, PAPER), *drawing.shapes]
    return (
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{width}pt" height="{height}pt" '
        f'viewBox="0 0 {width} {height}" font-family="{", ".join(FONTS)}, sans-serif" '
        f'role="img" aria-label="{escape(printable(drawing.description))}">'
        f"{''.join(map(_element, shapes))}</svg>"
    )


def _element(shape: Shape) -> str:
    match shape:
        case Lines(paths, color, width, opacity, dashed):
            style = f'stroke="{color}" stroke-width="{width}" stroke-opacity="{opacity:.2f}"'
            style += ' stroke-dasharray="3 2"' * dashed
            # One element each, so that lines which coincide look darker.
            drawn = "".join(f'<path d="{_path(points)}"/>' for points in paths)
            return f'<g fill="none" {style}>{drawn}</g>'
        case Dots(points, color, radius, opacity):
            drawn = "".join(
                f'<circle cx="{_short(x)}" cy="{_short(y)}" r="{radius}"/>' for x, y in points
            )
            return f'<g fill="{color}" fill-opacity="{opacity:.2f}">{drawn}</g>'
        case Box(x, y, width, height, fill, edge):
            outline = f' stroke="{edge}" stroke-width="0.7"' if edge else ""
            return (
                f'<rect x="{_short(x)}" y="{_short(y)}" width="{_short(width)}" '
                f'height="{_short(height)}" fill="{fill}"{outline}/>'
            )
        case Text(x, y, text, anchor, color, size, upright):
            turn = f' transform="rotate(-90 {_short(x)} {_short(y)})"' * upright
            return (
                f'<text x="{_short(x)}" y="{_short(y)}" text-anchor="{anchor}" fill="{color}" '
                f'font-size="{size:g}"{turn}>{escape(printable(text))}</text>'
            )


def _path(points: Sequence[Point]) -> str:
    return "M" + "L".join(f"{_short(x)} {_short(y)}" for x, y in points)


def _short(length: float) -> str:
    return f"{round(length, 1):g}"

"""The shapes that figures are made of. Lengths are points, from the top left."""

import unicodedata
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Literal, NamedTuple

Point = tuple[float, float]

INK, SOFT, FAINT, GRID, PAPER = "#1c2330", "#535d6e", "#8a93a3", "#e4e7ec", "#ffffff"
WARN = "#a63a00"
_LEVELS = ("#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9")
FONTS = ("Arial", "Helvetica", "Liberation Sans", "DejaVu Sans")
TYPE = 9.0
LEADING = 11.0
SIMULATED_MARK = "SIMULATED DATA: not from people"


class Lines(NamedTuple):
    paths: Sequence[Sequence[Point]]
    color: str = INK
    width: float = 0.7
    opacity: float = 1
    dashed: bool = False


class Dots(NamedTuple):
    points: Sequence[Point]
    color: str = INK
    radius: float = 1.8
    opacity: float = 1


class Box(NamedTuple):
    x: float
    y: float
    width: float
    height: float
    fill: str
    edge: str | None = None


class Text(NamedTuple):
    """`y` is the baseline. `upright` text reads from the bottom to the top."""

    x: float
    y: float
    text: str
    anchor: Literal["start", "middle", "end"] = "start"
    color: str = INK
    size: float = TYPE
    upright: bool = False


Shape = Lines | Dots | Box | Text


@dataclass
class Drawing:
    """`description` says in words what the figure shows, for those who cannot see it."""

    width: float
    height: float
    description: str
    shapes: list[Shape] = field(default_factory=list)

    def add(self, *shapes: Shape) -> None:
        self.shapes += shapes

    def write(self, first: Text, lines: Sequence[str]) -> None:
        """Set lines beneath each other, in the place and style of `first`."""
        for index, line in enumerate(lines):
            self.add(first._replace(text=line, y=first.y + index * LEADING))

    def mark_simulated(self) -> None:
        """The mark is part of the figure, so that it goes wherever the figure is pasted."""
        self.height += 14
        self.add(Text(self.width - 2, self.height - 3, SIMULATED_MARK, "end", WARN, 8))
        self.description = f"Simulated data. {self.description}"


def level_color(index: int) -> str:
    """Okabe and Ito's colours, which the colour-blind can tell apart."""
    return _LEVELS[index % len(_LEVELS)]


def tint(color: str, share: float) -> str:
    """The colour that `share` of this one makes on white."""
    channels = (round(255 - share * (255 - part)) for part in bytes.fromhex(color[1:]))
    return f"#{bytes(channels).hex()}"


def width_of(text: str, size: float = TYPE) -> float:
    """An estimate on the wide side, as the reader's machine chooses the font."""
    return size * sum(_ems(char) for char in text)


def _ems(char: str) -> float:
    if unicodedata.east_asian_width(char) in "WF" or char in "MWmw@%":
        return 0.95
    return 0.33 if char in " iljtfr.,:;'()[]" else 0.72 if char.isupper() else 0.58


def wrap(text: str, width: float, most: int = 3) -> list[str]:
    """Break text into at most `most` lines, within a word if there is no other way."""
    lines: list[str] = []
    rest = " ".join(text.split())
    while rest and len(lines) < most:
        fits = 1
        while fits < len(rest) and width_of(rest[: fits + 1]) <= width:
            fits += 1
        if fits < len(rest) and (space := rest.rfind(" ", 0, fits + 1)) > 0:
            fits = space
        lines.append(rest[:fits])
        rest = rest[fits:].lstrip()
    return [*lines[:-1], f"{lines[-1][:-1]}…"] if rest else lines

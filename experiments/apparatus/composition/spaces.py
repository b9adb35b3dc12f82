"""The board, and its hot and cool spaces in each condition, in logical pixels."""

from dataclasses import dataclass
from typing import NamedTuple


class Size(NamedTuple):
    width: int
    height: int


class Rect(NamedTuple):
    """`x` and `y` are the top left corner."""

    x: float
    y: float
    width: float
    height: float

    @property
    def right(self) -> float:
        return self.x + self.width

    @property
    def bottom(self) -> float:
        return self.y + self.height

    @property
    def centre(self) -> tuple[float, float]:
        return self.x + self.width / 2, self.y + self.height / 2

    def overlap(self, other: "Rect") -> float:
        """The area that both cover."""
        across = min(self.right, other.right) - max(self.x, other.x)
        down = min(self.bottom, other.bottom) - max(self.y, other.y)
        return max(across, 0) * max(down, 0)

    def holds(self, other: "Rect") -> bool:
        """An element belongs to the space that its centre is in."""
        x, y = other.centre
        return self.x <= x <= self.right and self.y <= y <= self.bottom


@dataclass(frozen=True)
class Spaces:
    """The stream fills `hot`, less what `cool` covers. If `joined`, activation crosses over."""

    hot: Rect
    cool: Rect
    joined: bool

    def with_border(self, cool: Rect | None) -> "Spaces":
        """Move the border, which only the integrated space has."""
        return Spaces(self.hot, cool, self.joined) if cool and self.joined else self


BOARD = Size(1440, 732)
LARGEST_CLIPPING = Size(210, 140)
# Wherever a cool space of this size stands, the largest clipping fits on one side of it.
LARGEST_COOL = Size(936, 684)

# Each space has the same area in both conditions, so that room is no confound. The panes leave
# room for their frames, and the integrated space gives up as much in a margin.
SPACES = {
    "integrated": Spaces(Rect(24, 12, 1392, 708), Rect(288, 159, 864, 414), joined=True),
    "separated": Spaces(Rect(8, 28, 900, 696), Rect(918, 28, 514, 696), joined=False),
}

"""The grid of fat pixels (section 4.3). Arrays are indexed [row, column]."""

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from experiments.apparatus.composition.spaces import BOARD, Rect, Size

Floats = NDArray[np.float64]
Mask = NDArray[np.bool_]

# Keeps a clipping a few pixels clear of the board's edge, the border and its neighbours.
_GAP = 6


class Cells(NamedTuple):
    """A block of fat pixels. `right` and `bottom` are just outside it."""

    left: int
    top: int
    right: int
    bottom: int

    @property
    def whole(self) -> tuple[slice, slice]:
        return slice(self.top, self.bottom), slice(self.left, self.right)

    @property
    def middle(self) -> tuple[slice, slice]:
        """All but the edge, which is one fat pixel thick."""
        return (
            slice(self.top + 1, max(self.bottom - 1, 0)),
            slice(self.left + 1, max(self.right - 1, 0)),
        )


class Grid:
    """`side` by `side` fat pixels, each with the board's aspect ratio, from `area`'s corner."""

    def __init__(self, side: int, area: Rect) -> None:
        self._area = area
        self.side = side
        self.shape = (side, side)
        self._width, self._height = BOARD.width / side, BOARD.height / side

    def span(self, size: Size) -> tuple[int, int]:
        """A clipping's w and h."""
        return (
            math.ceil((size.width + _GAP) / self._width),
            math.ceil((size.height + _GAP) / self._height),
        )

    def rect(self, x: int, y: int, size: Size) -> Rect:
        """Centre a clipping in the fat pixels that it takes when placed at x, y."""
        w, h = self.span(size)
        return Rect(
            round(self._area.x + (x + w / 2) * self._width - size.width / 2),
            round(self._area.y + (y + h / 2) * self._height - size.height / 2),
            *size,
        )

    def cells(self, rect: Rect) -> Cells:
        """The fat pixels that a rectangle touches."""
        bounds = (
            math.floor((rect.x - self._area.x) / self._width),
            math.floor((rect.y - self._area.y) / self._height),
            math.ceil((rect.right - self._area.x) / self._width),
            math.ceil((rect.bottom - self._area.y) / self._height),
        )
        return Cells(*(min(max(bound, 0), self.side) for bound in bounds))

    def hot(self, cool: Rect) -> Mask:
        """The fat pixels that lie wholly in the area and do not touch the cool space."""
        mask = np.zeros(self.shape, dtype=bool)
        mask[: int(self._area.height / self._height), : int(self._area.width / self._width)] = True
        mask[self.cells(cool).whole] = False
        return mask

    def distances(self, target: Cells, w: int = 1, h: int = 1) -> Floats:
        """For each placement of w by h, how far its nearest fat pixel is from the target's.

        Fat pixels are not square, so the unit is one's width in every direction.
        """
        starts = np.arange(self.side)
        across = np.maximum(
            np.maximum(target.left - (starts + w - 1), starts - target.right + 1), 0
        )
        down = np.maximum(np.maximum(target.top - (starts + h - 1), starts - target.bottom + 1), 0)
        squares: Floats = across**2 + (down[:, None] * (self._height / self._width)) ** 2
        return np.sqrt(squares)


def window_sums(values: Floats | Mask, w: int, h: int) -> Floats:
    """Sum each block of w by h that lies within the grid, by its top left fat pixel."""
    table: Floats = np.zeros((values.shape[0] + 1, values.shape[1] + 1))
    table[1:, 1:] = values.cumsum(axis=0).cumsum(axis=1)
    return table[h:, w:] - table[:-h, w:] - table[h:, :-w] + table[:-h, :-w]

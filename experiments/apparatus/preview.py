"""What an apparatus shows a researcher of its material. All of it is plain text and numbers."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple


class Point(NamedTuple):
    """`text` appears under the pointer. Points of one `group` share a mark."""

    x: float
    y: float
    text: str = ""
    group: str | None = None


@dataclass(frozen=True)
class Plot:
    """A scatterplot. With `side` it is a square map from (0, 0) at the top left, with no axes."""

    title: str
    caption: str
    points: Sequence[Point]
    line: Sequence[tuple[float, float]] = ()
    axes: tuple[str, str] = ("", "")
    side: float | None = None


@dataclass(frozen=True)
class Preview:
    """`figures` maps a name to a value. `rows` lists the material, under `columns`."""

    figures: Mapping[str, str]
    remarks: Sequence[str] = ()
    plots: Sequence[Plot] = ()
    columns: Sequence[str] = ()
    rows: Sequence[Sequence[str]] = ()

"""Each person's maps with their categories' hulls. The templates draw them as SVG."""

from collections.abc import Callable
from operator import attrgetter
from statistics import fmean
from typing import NamedTuple

from django.template.loader import render_to_string

from analysis.measures.categories import Point, hull, perimeter
from analysis.report.figures.drawing import SIMULATED_MARK
from analysis.report.markup import for_xml
from experiments.products import Categorisation, SortedDocument

_PANEL_STEP = 1030
_LEGEND_WIDTH = 560
_LEGEND_ROWS = 16


class Dot(NamedTuple):
    x: float
    y: float
    text: str


class Group(NamedTuple):
    """A category on one panel. Its `number` is the cue beside its colour."""

    number: int
    name: str
    color: str
    outline: str
    dots: list[Dot]


class Panel(NamedTuple):
    left: int
    title: str
    groups: list[Group]
    unassigned: list[Dot]


class Figure(NamedTuple):
    """The legend lists `listed`, and counts `unlisted`."""

    panels: list[Panel]
    listed: list[Group]
    unlisted: int
    legend_left: int
    width: int
    radius: int


def hulls_svg(product: Categorisation, *, simulated: bool) -> str:
    context = {"figure": figure(product), "mark": SIMULATED_MARK * simulated}
    return render_to_string("analysis/hulls.svg", context)


def figure(product: Categorisation) -> Figure:
    """The map as shown and, if that was not the scaling's, the paper's p space beside it."""
    panels = [_panel(product, 0, "As shown", attrgetter("shown"))]
    if any(document.shown != document.scaled for document in product.documents):
        panels.append(_panel(product, _PANEL_STEP, "On MDS positions", attrgetter("scaled")))
    groups, left = panels[0].groups, len(panels) * _PANEL_STEP
    listed = groups if len(groups) <= _LEGEND_ROWS else groups[: _LEGEND_ROWS - 1]
    radius = 20 if len(product.documents) <= 100 else 10
    return Figure(panels, listed, len(groups) - len(listed), left, left + _LEGEND_WIDTH, radius)


def _panel(
    product: Categorisation, left: int, title: str, place: Callable[[SortedDocument], Point]
) -> Panel:
    def dot(document: SortedDocument) -> Dot:
        x, y = place(document)
        return Dot(round(x, 1), round(y, 1), for_xml(document.text))

    groups, lengths = [], []
    for number, category in enumerate(product.categories, 1):
        members = product.members(category)
        outline = "L".join(f"{x:.1f} {y:.1f}" for x, y in hull(map(place, members)))
        name = for_xml(category.name)
        groups.append(Group(number, name, category.color, f"M{outline}Z", [*map(dot, members)]))
        lengths.append(perimeter(map(place, members)))
    outcome = f"mean hull {fmean(lengths):.0f}" if product.scored and lengths else "unfinished"
    unassigned = [dot(document) for document in product.documents if document.category is None]
    return Panel(left, f"{title} · {outcome}", groups, unassigned)

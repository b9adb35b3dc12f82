"""Each person's way through a collection, after Figures 10 and 11 of Dörk et al. (2012)."""

from typing import NamedTuple

from django.template.loader import render_to_string

from analysis.report.figures.drawing import SIMULATED_MARK
from analysis.report.markup import for_xml
from experiments.products import Anchor, Move, Trail

# From the top down, as on the canvas. The lane is the cue beside the colour.
_LANES = {
    "query": ("Query", "#535d6e"),
    "venue": ("Venue", "#7d4e00"),
    "person": ("Person", "#23629e"),
    "resource": ("Resource", "#1f6f56"),
    "concept": ("Concept", "#a83a4b"),
}
_USUAL_LANES = ("person", "resource", "concept")
_LANE_HEIGHT = 30
_LEFT, _RIGHT, _WIDEST_STEP = 84, 546, 56
_LINE_HEIGHT = 18
_MOST_LISTED = 20
_NOTES = {"back": "Back to ", "forward": "Forward to "}


class Lane(NamedTuple):
    name: str
    color: str
    y: int


class Stop(NamedTuple):
    """`way` leads here from the stop before, and `beside` holds the other anchors' lanes."""

    number: int
    how: str
    time: str
    name: str
    x: float
    lane: Lane
    beside: list[Lane]
    way: str
    line_y: int


class Figure(NamedTuple):
    lanes: list[Lane]
    stops: list[Stop]
    listed: list[Stop]
    unlisted: int
    radius: float
    summary_y: int


def stroll_svg(trail: Trail, *, simulated: bool) -> str:
    drawn = figure(trail)
    context = {
        "figure": drawn,
        "trail": trail,
        "pivots": sum(stop.how == "pivot" for stop in drawn.stops),
        "height": drawn.summary_y + 12 + _LINE_HEIGHT * simulated,
        "mark": SIMULATED_MARK * simulated,
    }
    return render_to_string("analysis/stroll.svg", context)


def figure(trail: Trail) -> Figure:
    """A stop for each change of anchors, evenly spaced. Orderings and pages are no stops."""
    moves = [move for move in trail.moves if move.anchors and move.how not in ("order", "page")]
    used = {anchor.type for move in moves for anchor in move.anchors}.union(_USUAL_LANES)
    lanes = {
        type: Lane(*_LANES[type], 20 + place * _LANE_HEIGHT)
        for place, type in enumerate(type for type in _LANES if type in used)
    }
    step = min(_WIDEST_STEP, (_RIGHT - _LEFT) / max(1, len(moves) - 1))
    top = 16 + len(lanes) * _LANE_HEIGHT
    stops: list[Stop] = []
    for number, move in enumerate(moves, 1):
        x, lane = round(_LEFT + (number - 1) * step, 1), lanes[move.anchors[-1].type]
        way = ""
        if stops and move.how != "start":
            bend, y = round(x - step / 2, 1), stops[-1].lane.y
            way = f"M{stops[-1].x} {y}C{bend} {y} {bend} {lane.y} {x} {lane.y}"
        time = "{}:{:02}".format(*divmod(int(move.at), 60))
        beside = [lanes[anchor.type] for anchor in move.anchors[:-1]]
        line_y = top + number * _LINE_HEIGHT
        stops.append(Stop(number, move.how, time, _name(move), x, lane, beside, way, line_y))
    listed = stops if len(stops) <= _MOST_LISTED else stops[: _MOST_LISTED - 1]
    summary_y = top + (min(len(stops), _MOST_LISTED) + 1) * _LINE_HEIGHT + 8
    radius = round(max(2, min(9.5, 0.48 * step)), 1)
    return Figure([*lanes.values()], stops, listed, len(stops) - len(listed), radius, summary_y)


def _name(move: Move) -> str:
    def said(anchor: Anchor) -> str:
        return f"“{anchor.name}”" if anchor.type == "query" else anchor.name

    return for_xml(_NOTES.get(move.how, "") + " + ".join(map(said, move.anchors)))

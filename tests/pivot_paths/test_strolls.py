"""The report's drawing of a trail."""

from xml.etree import ElementTree

from analysis.report.strolls import figure, stroll_svg
from experiments.products import Anchor, Move, Trail

SVG = "{http://www.w3.org/2000/svg}"
WHO = Anchor(type="person", id=1, name="<b>A & B</b>\x0b")
WHAT = Anchor(type="concept", id=2, name="maps")


def trail(*moves):
    made = [Move(how=how, at=31 * at, anchors=its, seen=3) for at, (how, *its) in enumerate(moves)]
    return Trail(moves=made, saved=(), seen=9, opened=2)


def test_each_change_of_anchor_is_a_stop_in_its_lane():
    taken = trail(
        ("start", WHO), ("order", WHO), ("pivot", WHO, WHAT), ("back", WHO), ("start", WHAT)
    )
    stops = figure(taken).stops
    assert [(stop.time, stop.lane.name, bool(stop.way)) for stop in stops] == [
        ("0:00", "Person", False),
        ("1:02", "Concept", True),
        ("1:33", "Person", True),
        ("2:04", "Concept", False),
    ]
    assert [lane.name for lane in stops[1].beside] == ["Person"]
    drawn = ElementTree.fromstring(stroll_svg(taken, simulated=True))
    texts = [text.text for text in drawn.iter(f"{SVG}text")]
    assert {"<b>A & B</b> + maps", "Back to <b>A & B</b>"} <= set(texts)
    assert "1 pivot · 9 seen · 2 opened · 0 saved" in texts
    assert "simulated" in texts[-1].lower()


def test_no_stroll_and_a_very_long_one_stay_within_the_picture():
    assert "0 pivots" in stroll_svg(trail(), simulated=False)
    long = figure(trail(*[("pivot", WHAT)] * 300))
    assert (len(long.stops), len(long.listed) + long.unlisted) == (300, 300)
    assert long.stops[-1].x + long.radius < 564
    assert long.listed[-1].line_y < long.summary_y < 600

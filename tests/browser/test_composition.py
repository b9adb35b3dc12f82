"""Both conditions on the real pages, from consent to the export."""

import json

import pytest
from playwright.sync_api import expect

from tests.browser.composer import ENERGY, Box, Composer, write_study
from tests.studies import read_table
from tests.support.site import open_site


@pytest.fixture(scope="module")
def served(shared_data, tmp_path_factory):
    tasks = [ENERGY | {"space": space, "pace": "0.5s"} for space in ("integrated", "separated")]
    pages = shared_data / "pages" / "index.csv"
    with open_site() as site:
        site.run("loadstudy", write_study(tmp_path_factory.mktemp("study"), "real", pages, *tasks))
        site.serve()
        yield site


def compose(composer, idea):
    """Collect five, with a reload among them, and delete one. Return what should be exported."""
    cool = composer.cool
    kept = [
        composer.collect(cool.at(0.25, 0.2), "image"),
        composer.collect(cool.at(0.75, 0.2), "text"),
    ]
    note = composer.write(cool.at(0.1, 0.5), idea)
    boxes = {id: composer.box(id) for id in [*kept, note]}

    composer.reload()
    assert {id: composer.box(id) for id in boxes} == boxes
    expect(composer.element(note)).to_have_text(idea)

    composer.wait_for_clippings(composer.state()["shown"] + 4)
    regretted = composer.collect(cool.at(0.25, 0.8))
    composer.press("Delete")
    expect(composer.element(regretted)).to_have_count(0)
    kept.append(composer.collect(cool.at(0.25, 0.8), "text"))
    kept.append(composer.collect(cool.at(0.75, 0.8), "image"))
    composer.stop_collecting()
    shown = composer.state()["shown"]
    composer.page.wait_for_timeout(1200)
    assert composer.state()["shown"] == shown

    records = composer.state()["elements"]
    kinds = ["image", "text", "text", "image"]
    rows = {(id, kind, records[id]["clipping"]) for id, kind in zip(kept, kinds, strict=True)}
    boxes = {id: composer.box(id) for id in [*kept, note]}
    composer.end_phase("Finish")
    return rows | {(note, "annotation", "")}, boxes, shown


def test_the_export_holds_exactly_what_was_collected(served, page, tmp_path):
    composer = Composer(page).join(served.url, "real")
    first = compose(composer, "Sun by day, wind by night")
    second = compose(composer.start(), "Give up cheap flights")
    expect(page.get_by_text("Your work is saved.")).to_be_visible()

    served.run("export", "real", tmp_path / "out", "--tables-only")
    trials = sorted(read_table(tmp_path / "out", "trials"), key=lambda row: row["task"])
    elements, layouts = (
        read_table(tmp_path / "out", "elements"),
        read_table(tmp_path / "out", "layouts"),
    )
    events, streams = read_table(tmp_path / "out", "events"), []
    assert len(elements) == 10
    for trial, (rows, boxes, shown) in zip(trials, [first, second], strict=True):
        mine = [row for row in elements if row["trial"] == trial["trial"]]
        assert {(row["element"], row["kind"], row["clipping"]) for row in mine} == rows
        counts = [trial[name] for name in ("fluency", "image_fluency", "annotations")]
        assert list(map(float, counts)) == [4, 2, 1]
        assert float(trial["clippings_shown"]) == shown
        places = [row for row in events if (row["trial"], row["type"]) == (trial["trial"], "place")]
        placed = [json.loads(row["data"]) for row in places]
        assert [data["element"] for data in placed] == [f"c{n}" for n in range(shown)]
        streams.append([data["clipping"] for data in placed])
        last = {row["element"]: row for row in layouts if row["trial"] == trial["trial"]}
        for id, box in boxes.items():
            assert [float(last[id][side]) for side in Box._fields] == pytest.approx(box, abs=0.2)
            assert last[id]["by"] == "participant"
    notes = {row["text"] for row in elements if row["kind"] == "annotation"}
    assert notes == {"Sun by day, wind by night", "Give up cheap flights"}
    assert all(a == b for a, b in zip(*streams, strict=False))

    wanted = {"place", "hover", "unhover", "select", "drag_start", "drag_end", "edit", "delete"}
    assert {row["type"] for row in events} >= wanted
    assert not [
        json.loads(row["data"]) for row in events if row["type"] in ("error", "refused", "lost")
    ]


def test_a_full_board_is_legible_and_ages(served, page):
    composer = Composer(page).join(served.url, "real")
    own = composer.collect(composer.cool.centre, "image")
    composer.press("Escape")
    composer.wait_for_clippings(28)
    composer.stop_collecting()
    assert any(data["removed"] for data in composer.logged("place"))
    expect(composer.board.locator(".leaving")).to_have_count(0)

    drawn = composer.board.locator(".element").evaluate_all(
        """(nodes) => nodes.map(({dataset, firstChild: it}) => ({
            id: dataset.element, kind: dataset.kind, loaded: it.naturalWidth > 0,
            hidden: it.scrollHeight - it.clientHeight, size: parseFloat(it.style.fontSize),
            filter: getComputedStyle(it).filter, colour: getComputedStyle(it).color,
        }))"""
    )
    assert {it["id"] for it in drawn} == set(composer.state()["elements"])
    texts = [it for it in drawn if it["kind"] == "text"]
    images = {it["id"]: it for it in drawn if it["kind"] == "image"}
    assert all(it["hidden"] <= 2 and it["size"] >= 11 for it in texts)
    assert all(it["loaded"] for it in images.values())

    assert images.pop(own)["filter"] == "none"
    saturations = [float(it["filter"].removeprefix("saturate(")[:-1]) for it in images.values()]
    alphas = [
        float(it["colour"][:-1].split(",")[3]) if "rgba" in it["colour"] else 1 for it in texts
    ]
    for oldest_first in (saturations, alphas):
        assert oldest_first == sorted(oldest_first)
        assert oldest_first[0] < 1

"""The stream and the task under strain: offline, at the deadline, in two windows, with odd text."""

import html
import json

import pytest
from PIL import Image
from playwright.sync_api import expect

from tests.browser.composer import BUNDLED, HEAT, Box, Composer, write_study
from tests.studies import read_table
from tests.support.site import open_site

MARKUP = "<img src=x onerror=alert(1)>"


@pytest.fixture(scope="module")
def served():
    with open_site() as site:
        site.serve()
        yield site


@pytest.fixture
def begin(served, page, tmp_path, request):
    """Start a trial of a new study with these settings."""

    def begin(pages=BUNDLED, **settings):
        slug = request.node.name.replace("_", "-")[5:40].strip("-")
        served.run("loadstudy", write_study(tmp_path, slug, pages, HEAT | settings))
        composer = Composer(page).join(served.url, slug)
        composer.slug = slug
        return composer

    return begin


def test_the_stream_goes_on_through_30_seconds_offline(begin, served):
    composer = begin(pace="1s")
    page = composer.page
    composer.wait_for_clippings(3)
    page.wait_for_load_state("networkidle")
    served.stop(kill=True)
    try:
        page.evaluate(
            """() => { window.broken = [];
            document.addEventListener("error", (e) => broken.push(e.target.src), true); }"""
        )
        # The plan in hand knows nothing of these two changes.
        cool = composer.cool
        kept = composer.collect((140, 366))
        composer.press("Escape")
        composer.drag(cool.at(0.5, 1), (720, 730))
        composer.wait_for_clippings(35)
        assert page.evaluate("broken") == []
        expect(page.locator('[data-saved="false"]')).to_be_visible()
    finally:
        served.serve()

    composer.wait_for_clippings(38)
    composer.stop_collecting()
    state = composer.state()
    assert kept in state["elements"]
    types = [event["type"] for event in composer.events]
    later = [e for e in composer.events[types.index("border_end") :] if e["type"] == "place"]
    records = [event["patch"]["elements"][event["data"]["element"]] for event in later]
    assert sum(record["kind"] == "image" for record in records[:25]) > 3
    cool = Box(**state["spaces"]["cool"])
    assert not any(cool.overlaps(Box(*map(record.get, Box._fields))) for record in records)


def test_undo_leaves_the_stream_alone_and_touched_clippings_stay(begin):
    composer = begin(pace="0.15s")
    kept = composer.collect((140, 366))
    undone = composer.collect(composer.cool.centre)
    composer.wait_for_clippings(45)
    composer.stop_collecting()
    before = composer.state()
    assert sum(len(data["removed"]) for data in composer.logged("place")) > 15
    assert composer.box(kept).centre == pytest.approx((140, 366), abs=1)

    composer.use("Undo")
    after = composer.state()
    assert not after["elements"].pop(undone)["collected"]
    assert before["elements"].pop(undone)["collected"]
    assert after == before


def test_interest_changes_what_comes_next(begin, served, browser):
    composer = begin(pace="0.5s", interest=True)
    composer.wait_for_clippings(2)
    composer.element("c1").dispatch_event("pointerover")
    composer.page.get_by_role("button", name="Details").click()
    scales = composer.page.get_by_role("dialog").get_by_role("group")
    for scale in scales.all():
        scale.get_by_role("button", name="Far more").click()
    expect(scales.get_by_role("button", name="Far more", pressed=True)).to_have_count(
        scales.count()
    )
    state = composer.state()
    liked = state["elements"]["c1"]
    assert state["interest"] == {
        "clippings": {liked["clipping"]: 2},
        "terms": dict.fromkeys(liked["terms"], 2),
    }
    composer.reload()
    composer.wait_for_clippings(20)
    composer.settle()

    with browser.new_context(viewport={"width": 1440, "height": 900}) as context:
        indifferent = Composer(context.new_page()).join(served.url, composer.slug)
        indifferent.wait_for_clippings(20)
        indifferent.settle()

    def first_twenty(who):
        events = [event for event in who.events if event["type"] == "place"][:20]
        return [event["patch"]["elements"][event["data"]["element"]] for event in events]

    def related(who):
        return sum(bool(liked["terms"].keys() & it["terms"].keys()) for it in first_twenty(who))

    assert len({record["clipping"] for record in first_twenty(composer)}) == 20
    assert related(composer) > related(indifferent)


def test_s16_a_draft_is_kept_when_time_runs_out(begin, served, tmp_path):
    composer = begin(collect="3s", compose="6s")
    note = composer.write(composer.cool.centre, "Half a thou", finish=False)
    expect(composer.page.get_by_text("Time is up. Your work is saved.")).to_be_visible(
        timeout=30_000
    )
    served.run("export", composer.slug, tmp_path / "out", "--tables-only")

    assert [(row["kind"], row["text"]) for row in read_table(tmp_path / "out", "elements")] == [
        ("annotation", "Half a thou")
    ]
    assert [row["timed_out"].lower() for row in read_table(tmp_path / "out", "trials")] == ["true"]
    (end,) = (row for row in read_table(tmp_path / "out", "events") if row["type"] == "edit_end")
    assert json.loads(end["patch"]) == {"elements": {note: {"timed_out": True}}}
    assert end["folded"].lower() == "true"


def test_markup_stays_text(begin, tmp_path):
    folder = tmp_path / "pages"
    folder.mkdir()
    Image.effect_noise((400, 300), 60).save(folder / "tree.png")
    (folder / "shade.html").write_text(
        f"""<html><head><title>{html.escape("<i>Shade</i>")}</title></head><body><article>
        <p>A tree gives shade to the street all day long.</p>
        <p>{html.escape(f"Never write {MARKUP} on a wall.")}</p>
        <figure><img src="tree.png">
        <figcaption>{html.escape(f"Shade {MARKUP}")}</figcaption></figure>
        </article></body></html>"""
    )
    composer = begin(folder, queries=["shade"], prompt=f"Why {MARKUP}?", pace="0.2s")
    page = composer.page
    image = composer.collect(composer.cool.at(0.7, 0.3), "image")
    typed = f"{MARKUP} <b>שלום</b> 你好 🌳"
    note = composer.write(composer.cool.at(0.5, 0.7), typed)
    composer.reload()
    expect(composer.element(note)).to_have_text(typed)
    composer.select([image])
    injected = page.locator('.workspace :is(img[src="x"], b, i)')
    for key, words in [("i", f"Shade {MARKUP}"), ("o", f"Never write {MARKUP}")]:
        composer.press(key)
        expect(page.get_by_role("dialog", name="<i>Shade</i>")).to_contain_text(words)
        expect(injected).to_have_count(0)


def drag_between_windows(source, id, target, point):
    """The mouse starts the drag, and Chromium's own drag data is dropped in the other window."""
    sender = source.page.context.new_cdp_session(source.page)
    drags = []
    sender.on("Input.dragIntercepted", lambda event: drags.append(event["data"]))
    sender.send("Input.setInterceptDrags", {"enabled": True})
    x, y = source.on_screen(source.box(id).centre)
    for type, by in [("mousePressed", 0), ("mouseMoved", 10), ("mouseMoved", 30)]:
        mouse = {"type": type, "x": x + by, "y": y, "button": "left", "buttons": 1, "clickCount": 1}
        sender.send("Input.dispatchMouseEvent", mouse)
    for _ in range(100):
        if not drags:
            source.page.wait_for_timeout(50)
    receiver = target.page.context.new_cdp_session(target.page)
    x, y = target.on_screen(point)
    for type in ("dragEnter", "dragOver", "drop"):
        receiver.send("Input.dispatchDragEvent", {"type": type, "x": x, "y": y, "data": drags[0]})
    sender.send("Input.cancelDragging")


def test_real_windows(begin, page):
    with page.expect_popup(timeout=120_000) as opened:
        composer = begin(space="separated", windows="real", pace="0.3s")
    other = Composer(opened.value)
    other.wait_for_clippings(6)
    composer.stop_collecting()
    id = other.fresh("image")
    expect(composer.board.locator(".element:visible")).to_have_count(0)
    other.page.mouse.dblclick(*other.on_screen((10, 30)))
    other.element(id).click()
    other.press("Delete", "t")
    expect(other.page.get_by_role("textbox")).to_have_count(0)

    drag_between_windows(other, id, composer, (1170, 300))
    expect(composer.element(id)).to_be_visible()
    expect(other.element(id)).to_be_hidden()
    assert composer.box(id).centre == pytest.approx((1170, 300), abs=2)
    assert composer.record(id)["collected"]
    assert composer.logged("drag_end") == [
        {"elements": [id], "x": 1170, "y": 300, "collected": [id]}
    ]

    other.page.close()
    with page.expect_popup() as opened:
        page.get_by_role("button", name="Open the clippings window").click()
    other = Composer(opened.value)
    other.element(other.fresh()).click()
    other.press("Enter")
    expect(composer.board.locator(".element:visible")).to_have_count(2)
    composer.settle()
    assert [data["open"] for data in composer.logged("window")] == [True, False, True]
    with other.page.expect_event("close"):
        composer.end_phase("Finish")


def test_a_picture_of_any_state_is_drawn(served, page):
    page.goto(f"{served.url}/login/")
    box = {"x": 10, "y": 20, "width": 100, "height": 50}
    config = {
        "board": {"width": 1440, "height": 732},
        "hot": box,
        "cool": box,
        "text": {"size": 14, "line_height": 1.25, "padding": 6},
    }
    junk = {
        "spaces": {"cool": {"x": "left"}},
        "shown": "many",
        "links": {"a": 1, "b": {"from": "good", "to": "gone"}, "c": {"from": "good", "to": "good"}},
        "elements": {
            "good": box | {"kind": "text", "text": MARKUP},
            "odd": box | {"kind": "text", "text": {}, "z": [], "size": -3, "color": "url(/x)"},
            "away": box | {"kind": "image", "src": "/pictures/../logout/", "group": 4},
            "flat": box | {"kind": "text", "width": 0},
            "number": 7,
            "unknown": box | {"kind": "video"},
        },
    }
    drawn = page.evaluate(
        """async ([config, junk]) => {
            const { loadApparatus } = await import("/static/runtime/apparatus.js");
            const stage = document.body.appendChild(document.createElement("div"));
            const view = (await loadApparatus("composition")).createView(stage, config);
            return [null, [], { elements: "none", links: [null] }, junk].map((state) => {
                view.draw(state);
                return [...stage.querySelectorAll(".element")].map((node) => node.dataset.element);
            });
        }""",
        [config, junk],
    )
    assert drawn == [[], [], [], ["good", "odd", "away"]]
    expect(page.locator(".element img[src]")).to_have_count(0)
    expect(page.locator('[data-element="good"]')).to_have_text(MARKUP)

"""Each authoring tool, with a real mouse and keyboard, on the bundled synthetic pages."""

import pytest
from playwright.sync_api import expect

from tests.browser.composer import BUNDLED, HEAT, Composer, write_study
from tests.support.site import open_site


@pytest.fixture(scope="module")
def url(tmp_path_factory):
    folder = tmp_path_factory.mktemp("studies")
    with open_site() as site:
        for space in ("integrated", "separated"):
            settings = HEAT | {"space": space, "pace": "0.15s", "collect": "1m"}
            site.run("loadstudy", write_study(folder, space, BUNDLED, settings))
        yield site.serve()


def at_rest(page, url, slug):
    composer = Composer(page).join(url, slug)
    composer.wait_for_clippings(8)
    composer.stop_collecting()
    return composer


@pytest.fixture
def integrated(page, url):
    return at_rest(page, url, "integrated")


@pytest.fixture
def separated(page, url):
    return at_rest(page, url, "separated")


@pytest.fixture(params=["integrated", "separated"])
def composer(request, page, url):
    return at_rest(page, url, request.param)


def three(composer):
    """A picture, a text and a note, apart from each other in the cool space."""
    cool = composer.cool
    return (
        composer.collect(cool.at(0.26, 0.28), "image"),
        composer.collect(cool.at(0.74, 0.28), "text"),
        composer.write(cool.at(0.4, 0.8), "Shade first"),
    )


def selected(composer):
    nodes = composer.board.locator(".element.selected")
    return set(nodes.evaluate_all("(nodes) => nodes.map((node) => node.dataset.element)"))


def style(composer, id, name):
    return composer.element(id).evaluate("(n, name) => getComputedStyle(n.firstChild)[name]", name)


@pytest.mark.parametrize("size", [(1100, 660), (2200, 1250)])
def test_a_drag_lands_on_the_same_place_at_any_scale(page, url, size):
    page.set_viewport_size({"width": size[0], "height": size[1]})
    composer = at_rest(page, url, "integrated")
    id = composer.collect((700, 350))
    record = composer.record(id)
    middle = record["x"] + record["width"] / 2, record["y"] + record["height"] / 2
    assert middle == pytest.approx((700, 350), abs=1)
    assert composer.logged("drag_end") == [
        {"elements": [id], "x": 700, "y": 350, "collected": [id]}
    ]
    assert composer.logged("drag_start")[0]["elements"] == [id]
    assert {"element": id} in composer.logged("hover")


def test_escape_abandons_a_drag_and_nothing_leaves_the_board(integrated):
    id = integrated.fresh()
    before = integrated.box(id)
    integrated.drag(before.centre, integrated.cool.centre, release=False)
    assert integrated.box(id).centre == pytest.approx(integrated.cool.centre, abs=1)
    integrated.press("Escape")
    integrated.page.mouse.up()
    assert integrated.box(id) == before
    assert not integrated.record(id)["touched"]
    assert integrated.logged("drag_cancel") == [{"elements": [id]}]

    integrated.move(id, (2, -30))
    assert integrated.box(id)[:2] == (0, 0)


def test_resizing(composer):
    image, text, _ = three(composer)
    composer.select([image])
    old = composer.box(image)
    composer.pull('[data-handle="se"]', (-old.width / 2, -old.height / 2))
    assert composer.box(image) == pytest.approx((*old[:2], old.width / 2, old.height / 2), abs=1.5)

    composer.select([text])
    old = composer.box(text)
    composer.pull('[data-handle="w"]', (60, 0))
    new = composer.box(text)
    assert (new.x, new.width) == pytest.approx((old.x + 60, old.width - 60), abs=1)
    assert new.height > old.height
    assert style(composer, text, "fontSize") == "14px"
    composer.pull('[data-handle="nw"]', (new.width / 4, new.height / 4))
    assert composer.record(text)["size"] == pytest.approx(14 * 0.75, abs=0.2)


def test_stacking(separated):
    composer = separated
    image, text, _ = three(composer)
    point = composer.box(image).centre
    composer.move(text, point)

    def on_top():
        script = "([x, y]) => document.elementFromPoint(x, y).dataset.element"
        return composer.page.evaluate(script, composer.on_screen(point))

    assert on_top() == text
    composer.use("To back")
    assert on_top() == image
    composer.use("To front")
    assert on_top() == text


def test_selecting_several_and_grouping(composer):
    image, text, note = three(composer)
    cool = composer.cool
    composer.drag(cool.at(0.03, 0.07), cool.at(0.95, 0.4))
    assert selected(composer) == {image, text}
    composer.element(note).click(modifiers=["Shift"])
    composer.element(text).click(modifiers=["Shift"])
    assert selected(composer) == {image, note}

    composer.use("Group")
    composer.press("Escape")
    before = {id: composer.box(id) for id in (image, text, note)}
    x, y = before[note].centre
    composer.move(note, (x + 10, y + 30))
    assert composer.box(image)[:2] == pytest.approx((before[image].x + 10, before[image].y + 30))
    assert composer.box(text) == before[text]
    expect(composer.board.locator(".groups rect")).to_have_count(1)

    composer.use("Ungroup")
    composer.select([note])
    assert selected(composer) == {note}
    expect(composer.board.locator(".groups rect")).to_have_count(0)


def test_connecting_and_deleting(composer):
    image, text, note = three(composer)

    def pairs():
        return {frozenset(link.values()) for link in composer.state()["links"].values()}

    composer.drag(
        composer.box(composer.board.locator('[data-handle="line"]')).centre,
        composer.box(image).centre,
    )
    composer.select([text, note])
    composer.use("Connect")
    both = {frozenset([note, image]), frozenset([note, text])}
    assert pairs() == both

    line = composer.box(composer.board.locator("[data-link] .line").first)
    composer.page.mouse.click(*composer.on_screen(line.centre))
    composer.use("Disconnect")
    assert pairs() == {frozenset([note, text])}

    composer.select([note])
    composer.use("Delete")
    assert pairs() == set()
    composer.use("Undo")
    composer.use("Undo")
    assert pairs() == both
    expect(composer.board.locator("[data-link]")).to_have_count(2)


def test_colour_type_size_and_translucence(integrated):
    composer = integrated
    image, text, note = three(composer)
    plain = style(composer, text, "backgroundColor")
    composer.select([image, text, note])
    composer.use("Green")
    composer.use("Larger type")
    composer.page.get_by_label("Opacity").focus()
    composer.press(*["ArrowLeft"] * 5)

    assert {composer.record(id)["color"] for id in (image, text, note)} == {"#009e73"}
    assert style(composer, text, "backgroundColor") != plain
    assert [style(composer, id, "fontSize") for id in (text, note)] == ["16px", "20px"]
    assert {style(composer, id, "opacity") for id in (image, text, note)} == {"0.5"}
    composer.use("Undo")
    assert style(composer, image, "opacity") == "1"
    composer.use("No colour")
    assert style(composer, text, "backgroundColor") == plain


def test_notes_are_logged_as_typed_and_undone_whole(separated):
    composer = separated
    note = composer.write(composer.cool.at(0.2, 0.3), "Hi\nyou")
    composer.settle()
    patches = [event["patch"] for event in composer.events if event["type"] == "edit"]
    drafts = [patch["elements"][note]["text"] for patch in patches]
    assert drafts == ["H", "Hi", "Hi\n", "Hi\ny", "Hi\nyo", "Hi\nyou"]

    composer.element(note).dblclick()
    composer.page.keyboard.type(" too")
    composer.page.mouse.click(*composer.on_screen(composer.cool.at(0.8, 0.8)))
    assert composer.record(note)["text"] == "Hi\nyou too"
    composer.press("Control+z")
    assert composer.record(note)["text"] == "Hi\nyou"

    composer.press("Enter", "Control+a", "Backspace", "Escape")
    assert note not in composer.state()["elements"]


def test_undo_takes_everything_back_and_redo_brings_it_again(composer):
    start = composer.state()["elements"]
    image, text, _ = three(composer)
    composer.select([image, text])
    composer.press("g", "c", "-", "ArrowDown", "b")
    composer.use("Pink")
    end = composer.state()

    composer.press(*["Control+z"] * 12)
    assert composer.state()["elements"] == start
    expect(composer.page.get_by_role("button", name="Undo")).to_be_disabled()
    composer.press(*["Control+Shift+z"] * 12)
    assert composer.state() == end


def test_the_keyboard_alone_makes_a_composition(composer):
    composer.board.focus()
    composer.press("n", "Enter", "Escape", "n", "Enter", "t")
    composer.page.keyboard.type("Keys only")
    composer.press("Escape")
    (note,) = selected(composer)
    before = composer.box(note)
    composer.press("ArrowRight", "Shift+ArrowUp")
    assert composer.box(note)[:2] == (before.x + 4, before.y - 40)
    composer.press(" ", "n", " ", "n", "c")
    composer.press("Tab", "Tab")
    expect(composer.page.get_by_role("button", name="Undo")).to_be_focused()

    state = composer.state()
    collected = [id for id, record in state["elements"].items() if record.get("collected")]
    assert len(collected) == 2
    assert not composer.box(collected[0]).overlaps(composer.box(collected[1]))
    assert {end for link in state["links"].values() for end in link.values()} == {note, *collected}
    composer.press("?")
    expect(composer.page.get_by_role("dialog", name="Shortcuts")).to_contain_text("Write a note")


def test_details_and_the_source(composer):
    id = composer.fresh("text")
    record = composer.record(id)
    composer.point_at(composer.box(id).centre)
    composer.page.get_by_role("button", name="Details").click()
    panel = composer.page.get_by_role("dialog", name=record["title"])
    expect(panel).to_contain_text(record["site"])
    expect(panel.get_by_role("group")).to_have_count(0)
    panel.get_by_role("button", name="Read the page").click()
    expect(panel.locator("mark")).to_have_text(record["text"])
    expect(panel.locator("mark")).to_be_in_viewport()
    composer.press("Escape")
    expect(panel).to_have_count(0)
    composer.settle()
    assert composer.logged("source") == [
        {"element": id, "clipping": record["clipping"], "document": record["document"]}
    ]


def test_integrated_has_authoring_in_the_hot_space(integrated):
    id = integrated.collect(integrated.cool.centre)
    integrated.move(id, (140, 360))
    integrated.use("Blue")
    record = integrated.record(id)
    assert (record["touched"], record["collected"], record["color"]) == (True, False, "#0072b2")
    note = integrated.write((10, 722), "Later")
    assert not integrated.box(note).overlaps(integrated.cool)


def test_the_border_decides_what_is_collected(integrated):
    cool = integrated.cool
    id = integrated.collect(cool.at(0.88, 0.5))
    before = integrated.state()["elements"]
    integrated.drag(cool.at(1, 0.9), cool.at(0.5, 0.9))
    assert integrated.cool == cool._replace(width=cool.width / 2)
    assert not integrated.record(id)["collected"]
    integrated.use("Undo")
    assert integrated.state()["elements"] == before

    integrated.drag(cool.at(0.5, 0), (720, -20))
    integrated.drag(cool.at(0.5, 1), (720, 775))
    assert (integrated.cool.y, integrated.cool.height) == (0, 684)
    after = integrated.state()["elements"]
    assert set(after) < set(before)
    assert [other for other in after if integrated.box(other).overlaps(integrated.cool)] == [id]
    integrated.press("Control+z", "Control+z")
    assert integrated.state()["elements"] == before


def test_separated_has_no_authoring_in_the_visualisation(separated):
    before = separated.state()
    id = separated.fresh()
    separated.move(id, (450, 400))
    separated.press("Delete", "ArrowLeft", "+", "f", "s")
    expect(separated.page.get_by_role("button", name="Blue")).to_be_disabled()
    expect(separated.board.locator("[data-handle]:visible, [data-border]")).to_have_count(0)
    separated.page.mouse.dblclick(*separated.on_screen((10, 30)))
    expect(separated.page.get_by_role("textbox")).to_have_count(0)
    separated.drag((10, 30), (900, 700))
    assert selected(separated) == set()
    assert separated.state() == before

    separated.move(id, separated.cool.centre)
    separated.move(id, (300, 300))
    assert separated.box(id).x == separated.cool.x
    assert separated.record(id)["collected"]

"""Each apparatus on a tablet, by keyboard and by finger.

The apparatuses' own tests have the rest of their keys, and PivotPaths' those of its taps.
"""

from playwright.sync_api import expect

from tests.browser.analyst import Analyst
from tests.browser.composer import Composer
from tests.browser.sorter import Sorter
from tests.browser.stroller import Stroller
from tests.embed.support import delay_finish
from tests.info_crystal.driver import CrystalDriver
from tests.reach.support import audit, button, end_phase, join, start
from tests.support.axe import every_violation
from tests.support.focus import in_window, reach
from tests.support.touch import Finger

BOX = "(node) => node.getBoundingClientRect().toJSON()"


def compose(composer, finger):
    page, cool = composer.page, composer.cool

    def at(*point):
        return composer.on_screen(cool.at(*point))

    def middle(target):
        return composer.on_screen(composer.box(target).centre)

    # A tap only looks: a clipping that was moved would count as the participant's own.
    id = composer.fresh()
    finger.tap(middle(id), button(page, "Details"), button(page, "Read the page"))
    finger.tap(button(page, "Close"))
    assert not composer.record(id).get("touched")
    finger.drag(middle(id), at(0.3, 0.25))
    before, (x, y) = composer.box(id), middle(composer.board.locator('[data-handle="se"]'))
    finger.drag((x + 14, y + 9), (x + 44, y + 39))
    assert composer.box(id).width > before.width

    finger.tap(button(page, "Add note"))
    page.keyboard.insert_text("Shade")
    note = composer.board.locator('[data-kind="annotation"]').get_attribute("data-element")
    finger.tap(at(0.95, 0.1))
    finger.drag(middle(note), at(0.6, 0.8))
    finger.tap(button(page, "Edit"))
    page.keyboard.insert_text(" first")
    finger.tap(at(0.95, 0.1), middle(note))
    finger.drag(composer.board.locator('[data-handle="line"]'), middle(id))
    finger.drag(at(0.92, 0.12), at(0.2, 0.9))
    finger.tap(button(page, "Group"), button(page, "Green"))
    state = composer.state()
    mine = [state["elements"][it] for it in (id, note)]
    assert (mine[0]["collected"], mine[1]["text"], len(state["links"])) == (True, "Shade first", 1)
    assert {(it["group"], it["color"]) for it in mine} == {(mine[0]["group"], "#009e73")}


def test_composition_in_both_conditions_and_the_steps_around_it(served, tablet):
    page, composer, finger = tablet, Composer(tablet), Finger(tablet)
    page.goto(f"{served.url}/s/whole/")
    reach(page, button(page, "I agree"), "Enter")
    page.get_by_role("heading", name="Welcome").wait_for()
    audit(page)
    reach(page, button(page, "Continue"), "Enter")
    for first in (True, False):
        button(page, "Start").wait_for()
        if first:
            audit(page)
        composer.start().wait_for_clippings(4)
        end_phase(page)
        button(page, "Finish").wait_for()
        expect(composer.board).to_be_focused()
        compose(composer, finger)
        if first:
            composer.press("Escape", "n", "o")
            page.locator(".source mark, .source .marked").wait_for()
        audit(page)
        end_phase(page)

    sorter = Sorter(page).start()
    sorter.press("Enter", *["Shift+Enter"] * 3, "n", "A", "Enter")
    end_phase(page)
    page.locator(".pictures .board").last.wait_for()
    audit(page)
    reach(page, page.get_by_role("radio").first, "Space", "Tab", "Space", "Tab", "Enter")
    page.get_by_text("That was all.").wait_for()
    audit(page)
    reach(page, button(page, "Continue"), "Enter")
    expect(page.get_by_label("Completion code")).to_have_text("DONE")
    audit(page)


def test_document_map(served, tablet):
    page, sorter, finger = tablet, Sorter(tablet), Finger(tablet)
    join(page, served, "document-map")
    a, b, c, d = sorter.dots()
    for dot, name in {a: "Now", b: "Later"}.items():
        finger.tap(sorter.centre(dot), page.get_by_role("button", name="+ New category"))
        page.keyboard.insert_text(name)
    x, y = sorter.centre(c)
    finger.tap((x + 12, y))
    finger.drag((x + 12, y), sorter.row(1))
    finger.tap(sorter.centre(d))
    finger.drag(sorter.card(d).locator(".text"), sorter.row(2))
    assert sorter.marks() == {a: "1", b: "2", c: "1", d: "2"}
    field = page.locator(".map").bounding_box()
    x, y = field["x"] + 2, field["y"] + 2
    finger.drag((x, y), (x + field["width"], y + field["height"]))
    assert set(sorter.opened()) == {a, b, c, d}
    finger.tap(sorter.card(a).locator('[data-action="assign"]'))
    expect(sorter.dot(a)).to_have_text("2")

    finger.tap(button(page, "Finish"))
    audit(page)
    finger.tap(button(page, "Keep working"))
    audit(page)


def test_pivot_paths(served, tablet):
    page, stroller, finger = tablet, Stroller(tablet), Finger(tablet)
    join(page, served, "pivot-paths")
    finger.tap(page.get_by_role("button", name="urban heat"))
    stroller.arrive("urban heat")
    tile = stroller.field.locator(".tile:not(.anchor)").first
    finger.tap(tile.locator(".save"), tile.locator(".icon"))
    page.locator(".resource-details h2").wait_for()
    expect(button(page, "Saved (1)")).to_be_visible()
    # The data decide how large the names on the canvas are.
    audit(page, exempt=".pivot-field *")


def test_result_list(served, tablet):
    page, finger = tablet, Finger(tablet)
    join(page, served, "result-list")
    rows, heading = page.locator(".rows .resource-row"), page.locator(".heading h2")
    reach(page, page.get_by_role("combobox", name="Search papers"))
    page.keyboard.type("heat children schools\n")
    expect(heading).to_have_text("2 papers")
    reach(page, rows.first.locator(".save"), "Enter")
    finger.tap(rows.last.locator(".save"), rows.last.locator(".title"))
    expect(page.get_by_role("heading", name="Saved papers: 2")).to_be_visible()
    page.locator(".resource-details h2").wait_for()
    audit(page)

    finger.tap(page.locator(".chips button"), page.get_by_role("combobox", name="Search papers"))
    page.keyboard.insert_text("dummery")
    name = page.get_by_role("option").filter(has_text="Delta Dummery")
    finger.tap(name)
    expect(page.locator(".chips button")).to_contain_text(["Delta Dummery"])
    finger.tap(page.locator('.filters label[title="urban heat"]'))
    expect(page.locator(".chips button")).to_have_count(2)


def test_info_crystal(served, tablet):
    page, user, finger = tablet, CrystalDriver(tablet), Finger(tablet)
    join(page, served, "info-crystal")
    for count, word in enumerate(["heat", "children", "schools"], 1):
        reach(page, page.get_by_label("Words to look for"), *word, "Enter")
        expect(page.locator(".input")).to_have_count(count)
    finger.tap(user.icon(7))
    user.expect_size(2)
    user.wait_for_list()
    audit(page)

    finger.tap(page.locator(".corner .mark").first)
    finger.tap(page.locator(".menu button").first)
    assert user.selected() == {1, 3, 5, 7}
    weight = page.locator('.weight [type="range"]').first
    box = weight.bounding_box()
    y = box["y"] + box["height"] / 2
    finger.swipe((box["x"] + box["width"] - 6, y), (box["x"] - 20, y))
    expect(weight).to_have_value("-1")


def test_insights_in_both_parts(served, tablet):
    page, analyst, finger = tablet, Analyst(tablet), Finger(tablet)
    stage, picked = analyst.stage, analyst.stage.locator('[data-scroll="items"] :checked')
    join(page, served, "insights")
    finger.drag(analyst.on_screen(".scatter", 20, 5), analyst.on_screen(".scatter", 800, 340))
    expect(picked).to_have_count(4)
    finger.tap(stage.locator('[data-scroll="items"]').get_by_text("Date"))
    finger.tap(analyst.button("Cluster"))
    audit(page)
    finger.tap(analyst.button("Save insight"))
    finger.drag(analyst.on_screen(".parallel", 134, 40), analyst.on_screen(".parallel", 134, 90))
    expect(picked).to_have_count(1)
    reach(page, analyst.button("Outlier"), "Enter")
    reach(page, analyst.button("Save insight"), "Enter")
    expect(analyst.cards()).to_have_count(2)
    end_phase(page)

    start(page)
    expect(stage.locator(".total")).to_have_text("2 insights")
    analyst.settle()
    finger.drag(analyst.on_screen(".particles", 5, 5), analyst.on_screen(".particles", 800, 580))
    expect(analyst.cards()).to_have_count(2)
    audit(page)
    for view in ("Cloud", "Table", "Regions"):
        finger.tap(stage.locator(".top").get_by_role("button", name=view))
        audit(page)
    finger.tap(stage.locator(".graph .node").first)
    expect(analyst.cards()).to_have_count(1)
    reach(page, stage.get_by_label("Your hypothesis"), *"Heavy")
    reach(page, analyst.button("Save hypothesis"), "Enter")
    expect(analyst.cards()).to_contain_text(["Heavy"])


def test_the_example_of_an_embedded_page(served, tablet):
    page, finger = tablet, Finger(tablet)
    join(page, served, "embed")
    inside = page.frame_locator("iframe")
    target = inside.locator("#circles .target")
    expect(inside.locator("#field")).to_be_focused()
    audit(page)
    # The heading is in the bar above the frame.
    assert [it for it in every_violation(page.frames[1]) if "heading-one" not in it] == []

    def middle(locator):
        box = in_window(page.frames[1], locator.evaluate(BOX))
        return box["x"] + box["width"] / 2, box["y"] + box["height"] / 2

    reach(page, inside.locator("#field"))
    first = middle(target)
    while not inside.locator("#circles .target.aimed").count():
        x, y = (to - at for to, at in zip(first, middle(inside.locator("#cross")), strict=True))
        way = ("Left", "Right")[x > 0] if abs(x) > abs(y) else ("Up", "Down")[y > 0]
        page.keyboard.press(f"{'Shift+' * (max(abs(x), abs(y)) < 16)}Arrow{way}")
    page.keyboard.press("Space")
    assert middle(target) != first
    delay_finish(inside)
    finger.tap(middle(target))
    expect(page.get_by_text("Your work is saved.")).to_be_visible()

"""The sorting task's tools, on the bundled examples and on awkward comments."""

import csv
import json

import pytest
from playwright.sync_api import expect

from tests.browser.sorter import Sorter
from tests.studies import read_table
from tests.support.requirements import CHECKOUT
from tests.support.site import open_site

EXAMPLES = CHECKOUT / "experiments" / "examples" / "sorting"
MARKUP = '<img src="x" onerror="document.title = 1"> the <b>park</b> &amp; the bus'
HEBREW = "צריך יותר עצים בפארק, ופחות מכוניות!"
CHINESE = "公园里需要更多的树和长椅，公交车也应该更准时。" * 4
LONG = "The bus to the park is late again, and the trees give no shade. " * 40 + "The end."
AWKWARD = [
    MARKUP,
    HEBREW,
    CHINESE,
    LONG,
    "Rents " + "o" * 300,
    "Rents are too high\nand the flats are damp",
    "The school needs a new roof",
    "Damp flats near the school",
]


def write_study(folder, slug, limit):
    with (folder / "comments.csv").open("w", encoding="utf-8", newline="") as file:
        csv.writer(file).writerows([["text"], *([text] for text in AWKWARD)])
    settings = {"corpus": "all", "documents": len(AWKWARD), "display": "random", "limit": limit}
    steps = [{"task": "document_map", "name": "sort", "settings": settings}]
    study = {
        "format": 1,
        "slug": slug,
        "title": "Sorting",
        "seed": 1,
        "participants": 100,
        "consent": "This is a test.",
        "corpora": {"all": {"path": "comments.csv", "text": "text"}},
        "sessions": [{"name": "main", "steps": steps}],
    }
    (folder / f"{slug}.json").write_text(json.dumps(study))
    return folder / f"{slug}.json"


@pytest.fixture(scope="module")
def served(tmp_path_factory):
    folder = tmp_path_factory.mktemp("study")
    with open_site() as site:
        site.run("loadstudy", EXAMPLES / "within.yaml")
        site.run("loadstudy", EXAMPLES / "between.yaml")
        site.run("loadstudy", write_study(folder, "awkward", "10m"))
        site.run("loadstudy", write_study(folder, "hurried", "8s"))
        site.serve()
        yield site


@pytest.fixture
def sorter(served, page):
    return Sorter(page).join(served.url, "sorting-between", pages=1)


def inside(sorter, right, bottom):
    return {dot for dot, (x, y) in sorter.places().items() if x <= right and y <= bottom}


def test_a_rectangle_selects_what_it_holds_and_shift_adds(sorter, page):
    sorter.box((0, 0), (500, 500))
    corner = inside(sorter, 500, 500)
    assert corner
    assert set(sorter.opened()) == corner

    page.keyboard.down("Shift")
    sorter.box((500, 0), (1000, 500))
    assert set(sorter.opened()) == inside(sorter, 1000, 500) > corner
    sorter.click(dropped := min(corner))
    page.keyboard.up("Shift")
    kept = inside(sorter, 1000, 500) - {dropped}
    assert set(sorter.opened()) == kept
    expect(sorter.map.get_by_role("option", selected=True)).to_have_count(len(kept))

    sorter.box((0, 0), (1000, 1000), release=False)
    sorter.press("Escape")
    page.mouse.up()
    assert set(sorter.opened()) == kept
    sorter.settle()
    assert [data["how"] for data in sorter.logged("select")] == ["rectangle", "rectangle", "click"]


def test_a_drag_ends_although_its_release_is_lost(sorter, page):
    sorter.box((0, 0), (500, 500), release=False)
    box = page.locator(".field-of-dots .box")
    drawn = box.bounding_box()
    corner = {"clientX": drawn["x"] + drawn["width"], "clientY": drawn["y"] + drawn["height"]}
    sorter.map.dispatch_event("pointermove", corner | {"pointerId": 1, "buttons": 0})
    expect(box).to_have_count(0)
    assert set(sorter.opened()) == inside(sorter, 500, 500)


def test_a_comment_is_read_once_it_is_scrolled_into_view(sorter):
    sorter.select_all()
    first, *_, last = sorter.opened()
    read = sorter.state()["read"]
    assert first in read
    assert last not in read
    expect(sorter.dot(last)).to_have_accessible_name("Unread comment (not sorted)")
    sorter.card(last).scroll_into_view_if_needed()
    expect(sorter.dot(last)).to_have_attribute("data-status", "read")


def test_single_comments_are_sorted_from_the_pane_and_reviewed(sorter, page):
    sorter.make("Travel")
    sorter.select_all()
    a, b, c, d, *rest = sorter.opened()
    sorter.card(a).get_by_role("button", name="Travel").click()
    sorter.card(b).get_by_role("button", name="new category").click()
    page.keyboard.type("Homes 2 let")
    sorter.drag(sorter.centre(sorter.card(c).locator(".text")), sorter.centre(sorter.row(2)))
    sorter.card(d).get_by_role("button", name="Close").click()
    assert sorter.marks() == {a: "1", b: "2", c: "2"}

    sorter.make("Other")
    assert sorter.marks() == {a: "1", b: "2", c: "2"} | dict.fromkeys(rest, "3")
    sorter.row(2).get_by_role("button", name="Show 2").click()
    assert sorter.opened() == [b, c]
    sorter.card(b).get_by_role("button", name="Take out").click()
    assert b not in sorter.marks()
    expect(page.get_by_role("heading", name="2 left to sort")).to_be_visible()
    assert sorter.names() == ["Travel", "Homes 2 let", "Other"]


def test_sorting_the_rest_leaves_those_that_were_picked_out(sorter):
    sorter.make("Odd")
    sorter.make("Rest")
    sorter.select_all()
    odd, *rest = sorter.opened()
    sorter.card(odd).get_by_role("button", name="Odd").dblclick()
    sorter.row(2).get_by_role("button", name="Put 39 here").dblclick()
    assert sorter.marks() == {odd: "1"} | dict.fromkeys(rest, "2")
    sorter.row(1).get_by_role("button", name="Move 39 here").click()
    assert sorter.marks() == dict.fromkeys([odd, *rest], "1")


def test_every_change_is_undone_and_redone_in_one_step(sorter, page):
    a, b = sorter.dots()[:2]
    row = sorter.row(1)

    def work():
        state = sorter.state()
        return state.get("categories", {}), state.get("assigned", {}), sorter.marks()

    def recolour():
        row.get_by_role("button", name="Change the colour").click()
        row.get_by_role("button", name="Wine").click()
        expect(sorter.dot(a)).to_have_css("background-color", "rgb(136, 34, 85)")

    sorter.click(a)
    history = [work()]
    for act in [
        lambda: sorter.press("n"),
        lambda: page.keyboard.type("Buses"),
        lambda: sorter.drag(sorter.centre(b), sorter.centre(row)),
        recolour,
        lambda: sorter.press("0"),
        row.get_by_role("button", name="Delete").click,
    ]:
        act()
        assert work() != history[-1]
        history.append(work())
    assert history[-1] == ({}, {}, {})

    for expected in reversed(history[:-1]):
        sorter.press("Control+z")
        assert work() == expected
    expect(page.get_by_role("button", name="Undo")).to_be_disabled()
    for expected in history[1:-1]:
        page.get_by_role("button", name="Redo").click()
        assert work() == expected
    assert sorter.names() == ["Buses"]
    sorter.press("1")
    expect(page.get_by_role("button", name="Redo")).to_be_disabled()


def test_finishing_needs_every_comment_sorted_and_every_used_category_named(sorter, page):
    def refused(reason):
        page.get_by_role("button", name="Finish").click()
        expect(page.get_by_role("dialog").get_by_role("paragraph")).to_have_text(reason)
        expect(page.get_by_role("button", name="Yes, go on")).to_have_count(0)
        page.get_by_role("button", name="Keep working").click()

    refused("40 comments still need a category.")
    sorter.select_all()
    sorter.make("  ")
    sorter.make("")
    sorter.click(sorter.dots()[0])
    sorter.press("Delete")
    refused("1 comment still needs a category. Category 1 still needs a name.")
    sorter.press("1")
    refused("Category 1 still needs a name.")
    sorter.row(1).get_by_role("textbox").fill("All")
    sorter.finish()
    expect(page.get_by_text("Your work is saved.")).to_be_visible()


def test_arrows_move_the_way_they_point(sorter):
    places = sorter.places()
    sorter.press("Space")
    for key, axis, sign in [("Left", 0, -1), ("Down", 1, 1), ("Right", 0, 1), ("Up", 1, -1)]:
        [before] = sorter.opened()
        sorter.press(f"Arrow{key}")
        [after] = sorter.opened()
        assert sign * (places[after][axis] - places[before][axis]) > 0
        expect(sorter.dot(after)).to_be_focused()
    sorter.press("Shift+ArrowLeft", "Control+PageUp", "Control+PageUp")
    assert len(sorter.opened()) == 2

    seen = set()
    for _ in places:
        sorter.press("PageDown")
        seen.update(sorter.opened())
    assert seen == set(places)


def test_the_whole_task_works_by_keyboard(served, page):
    sorter = Sorter(page).join(served.url, "sorting-demo", pages=1)
    wanted = {}
    for mark, name in [("1", "Now"), ("2", "Later")]:
        sorter.press("Enter", "n")
        page.keyboard.type(name)
        sorter.press("Enter")
        wanted[sorter.opened()[0]] = mark

    sorter.press("Enter", "Shift+Enter", "Shift+Enter", "Shift+Enter")
    a, b, closed, c = sorter.opened()
    sorter.press("Tab", "2", "1", "Space", "2", "Escape")
    wanted |= {a: "2", b: "1", c: "2"}
    assert sorter.marks() == wanted
    assert closed not in sorter.opened()

    for mark in "12" * 10:
        sorter.press("Enter", mark)
        wanted[sorter.opened()[0]] = mark
    assert sorter.marks() == wanted
    assert len(wanted) == 25

    sorter.press("?", "1")
    expect(page.get_by_role("dialog", name="Keys")).to_be_visible()
    sorter.press("Escape")
    assert sorter.marks() == wanted
    sorter.press("Shift+Tab", "Enter", "Shift+Tab", "Enter")
    expect(page.get_by_text("Task 2 of 2")).to_be_visible()


def test_categories_after_the_ninth_have_letters_as_keys(sorter):
    for _ in range(10):
        sorter.press("n", "Enter")
    sorter.press("Enter", "a")
    assert sorter.marks() == {sorter.opened()[0]: "A"}
    sorter.row(3).get_by_role("button", name="Delete").click()
    sorter.press("3")
    expect(sorter.status).to_contain_text("There is no category 3")
    assert list(sorter.marks().values()) == ["A"]


def test_awkward_comments_and_names_stay_legible_text(served, page):
    sorter = Sorter(page).join(served.url, "awkward")
    sorter.select_all()
    sorter.make(name := "<img src=x><i>it</i>")
    assert sorter.names() == [name]
    expect(page.locator(".comment .where bdi").first).to_have_text(name)
    expect(page.locator(".sorting :is(img, b, i)")).to_have_count(0)
    drawn = page.locator(".comment .text").evaluate_all(
        """(texts) => texts.map((it) => [
            it.textContent, [getComputedStyle(it).direction, it.scrollWidth <= it.clientWidth]
        ])"""
    )
    found = {" ".join(text.split()): facts for text, facts in drawn}
    assert found == {
        " ".join(text.split()): ["rtl" if text == HEBREW else "ltr", True] for text in AWKWARD
    }


def test_a_name_that_is_being_typed_at_the_timeout_is_kept(served, page, tmp_path):
    sorter = Sorter(page).join(served.url, "hurried")
    sorter.press("Enter", "n")
    page.keyboard.type("Half a nam")
    expect(page.get_by_text("Time is up. Your work is saved.")).to_be_visible(timeout=30_000)
    served.run("export", "hurried", tmp_path, "--tables-only")
    assert [row["timed_out"] for row in read_table(tmp_path, "trials")] == ["true"]
    names = [row["category_name"] for row in read_table(tmp_path, "categories")]
    assert [name for name in names if name] == ["Half a nam"]


def test_a_picture_draws_what_is_sound_in_a_state_of_junk(served, page):
    page.goto(f"{served.url}/s/awkward/")
    dots = [{"id": id, "x": 100 * n, "y": 500, "text": id} for n, id in enumerate("abc", 1)]
    junk = {
        "categories": {"k": {"name": "Kept", "color": "url(/x)", "order": -1}, "l": 7, "m": {}},
        "assigned": {"a": "k", "b": "l", "c": ["k"], "nobody": "k"},
        "read": "all",
        "selected": [None, "nobody"],
        "display": 3,
    }
    legends = page.evaluate(
        """async ([config, states]) => {
            const { drawPicture } = await import("/static/runtime/picture.js");
            return Promise.all(states.map(async (state) => {
                const frame = document.body.appendChild(document.createElement("div"));
                await drawPicture(frame, { apparatus: "document_map", config, state });
                return frame.querySelector(".legend").innerText.split(/\\s+/).join(" ");
            }));
        }""",
        [{"side": 1000, "spacing": 30, "dots": dots}, [junk, {}, None, {"categories": [1]}]],
    )
    assert legends == ["1 of 3 sorted 1 Kept 1", *["0 of 3 sorted"] * 3]

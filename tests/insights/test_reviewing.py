"""A review's controls on a page with no server, and the patches that they log."""

import pytest
from playwright.sync_api import expect

from tests.insights.designs import claim
from tests.insights.test_product import apparatus

BEGIN = """async (config) => {
    const { createView, start } = await import("/static/apparatus/insights/main.js");
    const { mergePatch } = await import("/static/runtime/fold.js");
    const view = createView(document.body, config);
    const trial = { state: {}, now: () => 1 };
    trial.emit = (type, data, patch) => {
        log.push(JSON.stringify([type, data, patch]));
        view.draw((trial.state = mergePatch(trial.state, patch)));
    };
    Object.assign(window, { log: [], view });
    view.draw(trial.state);
    window.controls = start(document.body, config, view, trial);
}"""
CHARTS = "() => [view.scene.data.x.name, view.scene.data.picked]"


CLAIMS = [
    claim("cluster", "sugar", "Berry Date", tags=["sweet"]),
    claim("rank", "weight", "Elder"),
    claim("rank", "sugar", "Cherry", tags=["sweet"]),
]


def begin(tab, review, claims):
    pool = [{"id": f"p.{n}", "at": n, "author": "AA"} | it for n, it in enumerate(claims)]
    tab.reload()
    tab.evaluate(BEGIN, apparatus(review=review).config(1) | {"pool": pool})
    return tab


@pytest.fixture
def page(tab):
    return begin(tab, "list", CLAIMS)


def press(page, act, arg=None):
    which = "" if arg is None else f'[data-arg="{arg}"]'
    page.locator(f'[data-act="{act}"]{which}').first.dispatch_event("click")


def annotate(page, tags):
    press(page, "revisit", "p.0")
    press(page, "template")
    page.get_by_label("Other tags").fill(tags)
    press(page, "save")


def test_the_way_back_to_the_data_logs_only_the_insights_id(page):
    press(page, "revisit")
    assert page.evaluate(CHARTS) == ["sugar", [1, 3]]
    assert not any(it in page.evaluate("log.join()") for it in ("sugar", "picked"))
    press(page, "template")
    press(page, "save")
    assert page.evaluate(CHARTS) == ["sugar", []]
    expect(page.locator('[data-act="edit"]')).to_have_count(1)
    press(page, "template")
    expect(page.locator('[data-act="edit"]')).to_have_count(0)


def test_a_list_selects_all_that_is_found_and_keeps_a_hypothesis_in_sight(page):
    page.locator('[data-act="query"]').fill("sweet")
    press(page, "selectListed")
    assert page.evaluate("[...view.scene.selected]") == ["p.0", "p.2"]
    (name := page.get_by_label("Your hypothesis")).fill("Sugar sells")
    press(page, "clear")
    expect(name).to_have_value("Sugar sells")
    expect(page.locator('[data-act="hypothesise"]')).to_be_disabled()
    assert "not saved" in page.evaluate("controls.obstacle()")


def test_an_edit_that_moves_to_other_data_replaces_nothing(page):
    annotate(page, "mine")
    press(page, "edit")
    expect(page.locator('[data-act="save"]')).to_have_text("Save changes")
    press(page, "view", "list")
    press(page, "revisit", "p.1")
    press(page, "template", "rank")
    expect(page.locator('[data-act="save"]')).to_have_text("Save insight")
    press(page, "save")
    made = page.evaluate("Object.values(view.scene.state.insights)")
    assert [it["items"] for it in made] == [["Berry", "Date"], ["Elder"]]


def test_a_tags_importance_stays_with_it_through_an_edit(tab):
    page = begin(tab, "full", CLAIMS)
    press(page, "view", "table")
    press(page, "selectListed")
    annotate(page, "one, two")
    press(page, "view", "table")
    press(page, "side", "keywords")
    page.get_by_label("Importance: one").select_option("0")
    page.get_by_label("Importance: two").select_option("4")
    press(page, "view", "data")
    press(page, "edit")
    press(page, "tag", "one")
    press(page, "save")
    assert page.evaluate("[...view.scene.importance].map(([it, n]) => [it.text, n])") == [
        ["two", 4]
    ]


def test_a_hypothesis_reopens_at_its_moment_in_a_pool_that_has_grown(tab):
    page = begin(tab, "full", CLAIMS)
    page.locator('[data-act="moment"]').fill("2")
    press(page, "view", "table")
    press(page, "selectListed")
    page.get_by_label("Your hypothesis").fill("Early")
    press(page, "hypothesise")
    (made,) = page.evaluate("Object.values(view.scene.state.insights)")
    begin(page, "full", [*CLAIMS * 100, made])
    press(page, "view", "table")
    press(page, "sort", "time")
    press(page, "toggle", "p.300")
    press(page, "restore")
    # The first of 80 bars holds the first 4 of 301; the second would make it 8.
    assert page.evaluate("view.scene.shown.map((it) => it.id)") == [f"p.{n}" for n in range(4)]

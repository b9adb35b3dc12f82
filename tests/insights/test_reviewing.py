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


@pytest.fixture
def page(tab):
    claims = [
        claim("cluster", "sugar", "Berry Date", tags=["sweet"]),
        claim("rank", "weight", "Elder"),
        claim("rank", "sugar", "Cherry", tags=["sweet"]),
    ]
    pool = [{"id": f"p.{n}", "at": n, "author": "AA"} | it for n, it in enumerate(claims)]
    tab.evaluate(BEGIN, apparatus(review="list").config(1) | {"pool": pool})
    return tab


def press(page, act):
    page.locator(f'[data-act="{act}"]').first.dispatch_event("click")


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

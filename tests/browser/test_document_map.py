"""Both displays of the real study, from consent to the export."""

import json
import re

import pytest
from playwright.sync_api import expect

from tests.browser.sorter import Sorter
from tests.studies import read_table
from tests.support.site import open_site

NAMES = ["Roads & <b>rail</b>", "住房", "חינוך", 'Say "no", twice', "007"]


@pytest.fixture(scope="module")
def served(shared_data):
    with open_site() as site:
        site.run("loadstudy", shared_data.parent / "studies" / "group_memory.yaml")
        site.serve()
        yield site


def sort_all(sorter):
    """Click every dot and sort it in one of three ways. Return what should be exported."""
    page, dots = sorter.page, sorter.dots()
    assert len(dots) == 45
    texts, wanted = {}, {}
    for index, dot in enumerate(dots):
        sorter.click(dot)
        assert sorter.opened() == [dot]
        texts[dot] = sorter.card(dot).locator(".text").text_content()
        number = index % len(NAMES) + 1
        wanted[dot] = NAMES[number - 1]
        if index < len(NAMES):
            sorter.make(wanted[dot])
        elif index % 3 == 0:
            sorter.press(str(number))
        elif index % 3 == 1:
            sorter.row(number).get_by_role("button", name="Put here").click()
        else:
            sorter.drag(sorter.centre(dot), sorter.centre(sorter.row(number)))
        if index == 22:
            before = sorter.marks(), sorter.places()
            sorter.reload()
            assert (sorter.marks(), sorter.places()) == before
            assert sorter.names() == NAMES
            assert sorter.opened() == [dot]
            expect(page.get_by_role("heading", name="22 left to sort")).to_be_visible()
    assert len(set(texts.values())) == 45
    display = sorter.state()["display"]
    assert sorter.logged("show") == [{"by": "system"}]
    for dot, (x, y) in sorter.places().items():
        assert (x, y) == pytest.approx((display[dot]["x"], display[dot]["y"]), abs=0.2)
    words = page.locator(".workspace").inner_text()
    sorter.finish()
    rows = {dot: (wanted[dot], texts[dot], display[dot]["x"], display[dot]["y"]) for dot in dots}
    return rows, words


def test_the_export_holds_exactly_the_categories_that_were_made(served, page, tmp_path):
    sorter = Sorter(page).join(served.url, "group-memory", pages=1)
    first, first_words = sort_all(sorter)
    second, second_words = sort_all(sorter.start())

    def interface(words, rows):
        for _, text, *_ in rows.values():
            words = words.replace(" ".join(text.split()), "")
        return re.sub(r"\d+:\d+|Saved|Saving|\s+", "", words)

    assert interface(first_words, first) == interface(second_words, second)

    for picture in range(2):
        legend = page.locator(".pictures .legend").nth(picture)
        expect(legend.locator("bdi")).to_have_text(NAMES)
        expect(legend).to_contain_text("45 of 45 sorted")
    page.get_by_role("radio").first.check()
    page.context.set_offline(True)
    page.get_by_role("button", name="Continue").click()
    expect(page.locator(".question")).to_have_js_property("inert", True)
    page.context.set_offline(False)
    expect(page.locator(".question")).to_have_count(0)

    served.run("export", "group-memory", tmp_path, "--tables-only")
    trials = sorted(read_table(tmp_path, "trials"), key=lambda row: int(row["position"]))
    rows = read_table(tmp_path, "categories")
    assert len(rows) == 90
    assert {trial["display"] for trial in trials} == {"mds", "random"}
    for trial, wanted in zip(trials, [first, second], strict=True):
        mine = [row for row in rows if row["trial"] == trial["trial"]]
        assert wanted == {
            row["dot"]: (
                row["category_name"],
                row["text"].removeprefix("'"),
                float(row["x"]),
                float(row["y"]),
            )
            for row in mine
        }
        assert len({row["category"] for row in mine}) == 5
        assert (float(trial["categories"]), trial["timed_out"]) == (5, "false")

    events = read_table(tmp_path, "events")
    logged = {"show", "hover", "select", "read", "make_category", "rename", "assign"}
    assert {row["type"] for row in events} >= logged
    assert not [
        json.loads(row["data"]) for row in events if row["type"] in ("error", "refused", "lost")
    ]

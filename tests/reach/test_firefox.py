"""A whole study in Firefox, from consent to the export."""

import pytest

from tests.studies import read_table
from tests.support.firefox import open_firefox

CLIPPINGS = "() => document.querySelectorAll('[data-element]').length > 5"
SELECTED = "() => document.querySelector('.element.selected').dataset.element"
# On the board, whose units are those of the export.
PLACE = """(id) => {
    const board = document.querySelector(".board").getBoundingClientRect();
    const { x, y } = document.querySelector(`[data-element="${id}"]`).getBoundingClientRect();
    return [x - board.x, y - board.y].map((it) => (it * 1440) / board.width);
}"""
DOTS = "() => [...document.querySelectorAll('[data-dot]')].map((it) => it.dataset.dot)"


def end_phase(tab, action):
    tab.click(".bar .button", action)
    tab.click("button", "Yes, go on")


def compose(tab, idea):
    """Collect two clippings and write a note. Return where the clippings lie."""
    tab.click("button", "Start")
    tab.wait_for(CLIPPINGS)
    end_phase(tab, "Stop collecting")
    tab.find(".bar .button", "Finish")
    x, y = tab.wait_for(
        """() => {
            const { x, y, width, height } = document.querySelector(".cool").getBoundingClientRect();
            return [x + width / 2, y + height / 2];
        }"""
    )
    places = {}
    for across in (-120, 120):
        tab.drag(tab.find(".element:not(.own, .leaving)"), (x + across, y - 90))
        tab.find(".element.own.selected")
        id = tab.evaluate(SELECTED)
        places[id] = tab.evaluate(PLACE, id)
    tab.click_at((x - 100, y + 120), times=2)
    tab.find("textarea")
    tab.press(*idea, "Escape")
    tab.reload()
    tab.find(".element", idea)
    end_phase(tab, "Finish")
    return places


def sort(tab):
    """Name two categories, and carry the other dots to them."""
    tab.click("button", "Start")
    wanted = dict(zip(tab.wait_for(DOTS + ".join()").split(","), ["Now", "Later"] * 2, strict=True))
    for count, (dot, name) in enumerate(wanted.items()):
        if count < 2:
            tab.click(f'[data-dot="{dot}"]')
            tab.click("button", "New category")
            tab.press(*name, "Enter")
        else:
            tab.drag(tab.find(f'[data-dot="{dot}"]'), tab.find(f".row:nth-child({count - 1})"))
    end_phase(tab, "Finish")
    return wanted


def test_the_export_holds_what_was_done_in_firefox(served, tmp_path):
    ideas = ["Shade, “cheaply”", "Wasser für alle"]
    with open_firefox() as tab:
        tab.goto(f"{served.url}/s/whole/")
        tab.click("button", "I agree")
        tab.click("button", "Continue")
        composed = [compose(tab, idea) for idea in ideas]
        categories = sort(tab)
        tab.find(".pictures .frame", ideas[1])
        for question in (0, 1):
            tab.click(f'[aria-labelledby="question-{question}"] label', "The second")
        tab.click("button", "Continue")
        tab.find(".prose", "That was all.")
        tab.click("button", "Continue")
        tab.find(".code", "DONE")
        # A reload cuts a socket, which Firefox mentions.
        assert [error for error in tab.errors if "ws://" not in error] == []

    served.run("export", "whole", tmp_path, "--tables-only")
    events = read_table(tmp_path, "events")
    [trial] = {row["trial"] for row in read_table(tmp_path, "elements") if row["text"] == ideas[0]}
    [person] = [it["participant"] for it in read_table(tmp_path, "trials") if it["trial"] == trial]

    def own(table):
        return [row for row in read_table(tmp_path, table) if row["participant"] == person]

    assert [row["status"] for row in own("participants")] == ["finished"]
    trials = [row for row in own("trials") if row["task"] == "compose"]
    for trial, idea, places in zip(trials, ideas, composed, strict=True):
        rows = [row for row in own("elements") if row["trial"] == trial["trial"]]
        assert [row["text"] for row in rows if row["kind"] == "annotation"] == [idea]
        assert {row["element"] for row in rows if row["kind"] != "annotation"} == set(places)
        assert float(trial["fluency"]) == 2
        last = {row["element"]: row for row in own("layouts") if row["trial"] == trial["trial"]}
        for id, place in places.items():
            assert [float(last[id][side]) for side in "xy"] == pytest.approx(place, abs=0.5)
    assert {row["dot"]: row["category_name"] for row in own("categories")} == categories
    assert [row["answer"] for row in own("responses")] == [trials[1]["space"]] * 2
    assert not [row["data"] for row in events if row["type"] in ("error", "refused", "lost")]

"""The control on vispubdata, from a participant's keys to the analyst's scripts."""

import re
import subprocess
import sys
from collections import Counter, defaultdict
from statistics import fmean

import pytest
from playwright.sync_api import expect

from tests import studies
from tests.browser.driver import Driver
from tests.faceted.support import VISPUBDATA, papers
from tests.studies import read_table
from tests.support.accounts import first_login
from tests.support.axe import violations
from tests.support.site import open_site

TARGET = 'title:treemap* OR title:"tree maps"'
LONG = "Find papers on treemaps, " + "as you would for a review of your own, " * 9 + "and stop."
LOSE_CALLS = """() => {
  const send = WebSocket.prototype.send;
  WebSocket.prototype.send = function (message) {
    if (JSON.parse(message).type !== "call") send.call(this, message);
  };
}"""
SPOIL_NEXT_CALL = """() => {
  const send = WebSocket.prototype.send;
  WebSocket.prototype.send = function (message) {
    const sent = JSON.parse(message);
    if (sent.type === "call") WebSocket.prototype.send = send;
    send.call(this, sent.type === "call" ? JSON.stringify({ ...sent, args: {} }) : message);
  };
}"""


@pytest.fixture(scope="module")
def site(shared_data, tmp_path_factory):
    asked = {"corpus": "vis", "prompt": "Find papers on treemaps, but not on volume rendering."}
    task = {"task": "result_list", "settings": asked}
    definition = studies.study(
        "lists",
        task | {"name": "browse"},
        task | {"name": "find", "settings": asked | {"target": TARGET, "prompt": LONG}},
        corpora={"vis": {"path": str(shared_data / VISPUBDATA)}},
        factors={"group": {"assign": "between", "levels": ["a", "b"]}},
        analysis=[
            {"task": "browse", "compare": "group", "primary": ["saved", "concept_novelty"]},
            {"task": "find", "compare": "group", "primary": ["f1", "seconds"]},
        ],
    )
    with open_site("embedded") as site:
        site.run("loadstudy", studies.write(tmp_path_factory.mktemp("study"), definition))
        site.serve()
        yield site


class Searcher(Driver):
    def __init__(self, page):
        super().__init__(page, page.locator(".filters label").first)
        self.box = page.get_by_role("combobox", name="Search papers")
        self.titles = page.locator(".rows .title")
        self.alert = page.locator(".problem")

    def search(self, text):
        self.box.fill(text)
        self.box.press("Enter")

    def shows(self, rows):
        expect(self.page.locator(".heading h2")).to_have_text(f"{len(rows)} papers")
        assert set(self.titles.all_inner_texts()) <= {row["Title"] for row in rows}
        assert self.titles.count() == min(10, len(rows))


def test_simulated_measures_follow_from_the_exported_tables(site, tmp_path):
    site.run("simulate", "lists", "--participants", 6, "--effect", "group=b:3", "--url", site.url)
    site.run("export", "lists", tmp_path, "--simulated")
    trials = {row["trial"]: row for row in read_table(tmp_path, "trials")}
    held = defaultdict(set)
    for row in read_table(tmp_path, "saved_facets"):
        if row["facet"] == "concept":
            held[row["trial"]].add(row["name"])
    holders = Counter(name for names in held.values() for name in names)
    assert len(held) == 6
    for trial, names in held.items():
        assert int(trials[trial]["concept_variety"]) == len(names)
        novelty = fmean(1 / holders[name] for name in names)
        assert float(trials[trial]["concept_novelty"]) == pytest.approx(novelty)
    answers = Counter(
        (it["trial"], it["submitted"], it["relevant"]) for it in read_table(tmp_path, "answers")
    )
    for trial, row in trials.items():
        if row["task"] == "find":
            found, missed = answers[trial, "true", "true"], answers[trial, "false", "true"]
            assert float(row["recall"]) == pytest.approx(found / (found + missed))
            assert found
    tests = {(it["task"], it["measure"], it["test"]): it for it in read_table(tmp_path, "tests")}
    assert float(tests["browse", "saved", "welch_t"]["estimate"]) < 0
    assert float(tests["find", "seconds", "welch_t"]["estimate"]) < 0
    assert ("browse", "concept_novelty", "jackknife") in tests
    assert "scored against the results of a target query" in (tmp_path / "report.html").read_text()
    script = subprocess.run(
        [sys.executable, tmp_path / "analysis.py"], capture_output=True, text=True
    )
    assert "All 8 tests agree" in script.stdout, script.stderr


def test_a_participant_browses_and_then_answers(site, page, shared_data):
    rows, received = papers(shared_data), []
    page.on("websocket", lambda socket: socket.on("framereceived", lambda it: received.append(it)))
    page.on("response", lambda it: "/api/" in it.url and received.append(it.text()))
    me = Searcher(page).join(site.url, "lists")

    me.search("")
    expect(me.alert).to_have_text("Type a word to search for.")
    me.search("(graph OR <b>tree</b>")
    expect(me.alert).to_contain_text("A bracket is not closed")
    assert not violations(page)
    me.search("zzzz")
    expect(page.get_by_text("Nothing matches all of this")).to_be_visible()

    me.box.fill("jarke")
    expect(page.get_by_role("listbox")).to_be_visible()
    page.evaluate(SPOIL_NEXT_CALL)
    me.box.fill("jarke w")
    expect(page.get_by_role("listbox")).to_be_hidden()
    me.box.fill("jarke wijk")
    expect(page.get_by_role("option").first).to_contain_text("Jarke J. van Wijk")
    me.press("ArrowDown", "Enter")
    his = [row for row in rows if "Jarke J. van Wijk" in row["authors"]]
    me.shows(his)
    page.get_by_role("checkbox", name="flow visualization").press("Space")
    flow = [row for row in his if "flow visualization" in row["keywords"]]
    me.shows(flow)
    expect(page.get_by_role("checkbox", name="flow visualization")).to_be_focused()
    title = me.titles.first.inner_text()
    me.titles.first.press("Enter")
    expect(page.locator(".resource-details h2")).to_have_text(title)
    me.press("Tab", "Enter")
    page.locator(".rows .save").nth(1).click()
    page.locator(".rows .save").nth(2).click()
    page.locator(".resource-tray .close").first.click()
    expect(page.get_by_role("heading", name="Saved papers: 2")).to_be_visible()
    assert not violations(page)

    me.settle()
    me.reload()
    me.shows(flow)
    expect(page.locator(".resource-tray .title").last).to_have_text(title)
    page.go_back()
    me.shows(his)
    page.get_by_label("Sort by").select_option("Newest")
    page.get_by_label("First year").select_option("2011")
    recent = [row for row in his if int(row["Year"]) >= 2011]
    me.shows(recent)
    page.get_by_role("button", name="Next").click()
    expect(page.get_by_text("Page 2 of")).to_be_visible()
    moves = me.state()["moves"].values()
    assert [move["how"] for move in moves][:5] == ["start", "pivot", "pivot", "pivot", "back"]
    me.end_phase("Finish")

    me.start()
    assert page.locator(".resource-tray, .save").count() == 0
    question, stage = page.locator(".bar h1"), page.locator(".stage").bounding_box()
    hidden = "it => [it.scrollWidth - it.clientWidth, it.scrollHeight - it.clientHeight]"
    assert (question.inner_text(), question.evaluate(hidden)) == (LONG, [0, 0])
    assert stage["y"] + stage["height"] <= page.viewport_size["height"] + 1
    page.get_by_role("button", name="Submit these results").click()
    expect(page.get_by_text("There are no results to submit yet")).to_be_visible()
    page.get_by_role("button", name="Keep working").click()
    me.box.fill("title:treemap*")
    page.get_by_role("button", name="Submit these results").click()
    expect(page.get_by_text("not part of the results yet")).to_be_visible()
    page.get_by_role("button", name="Keep working").click()
    me.box.press("Enter")
    treemaps = [row for row in rows if re.search(r"\btreemap", row["Title"], re.I)]
    me.shows(treemaps)
    me.search("title:treemap* NOT year:..2005")
    me.shows([row for row in treemaps if int(row["Year"]) > 2005])
    page.evaluate(LOSE_CALLS)
    page.get_by_role("button", name="Back").click()
    me.shows(treemaps)
    expect(me.box).to_have_value("title:treemap*")
    me.search("title:treemap* year:2006..")
    page.get_by_role("button", name="Submit these results").click()
    expect(page.get_by_text("still on its way")).to_be_visible()
    me.settle()
    me.reload()
    me.shows([row for row in treemaps if int(row["Year"]) > 2005])
    assert (len((state := me.state())["edits"]), "awaited" in state) == (4, False)
    me.end_phase("Submit these results")
    expect(page.locator(".copyable .code")).to_be_visible()
    assert max(map(len, received)) < 20_000
    assert not any("tree maps" in message for message in received)


def test_a_researcher_explores_and_shares_an_address(site, page, shared_data):
    first_login(page, site)
    page.get_by_role("link", name="Explore").click()
    assert not violations(page)
    page.get_by_role("link", name="result_list on vis").click()
    me = Searcher(page)
    page.get_by_role("checkbox", name="volume rendering").check()
    wanted = [row for row in papers(shared_data) if "volume rendering" in row["keywords"]]
    me.shows(wanted)
    page.locator(".rows .save").first.click()
    me.reload()
    expect(page.get_by_role("heading", name="Saved papers: 1")).to_be_visible()
    assert not violations(page)

    other = Searcher(page.context.new_page())
    other.page.goto(page.url)
    other.shows(wanted)
    page.get_by_role("button", name="Start again").click()
    expect(page.get_by_role("heading", name="Search 3,101 papers")).to_be_visible()
    expect(page.get_by_role("heading", name="Saved papers: 0")).to_be_visible()

"""Whole journeys in Chromium, and the example's design on the real tables."""

import json
import re
import shutil

import pytest
from playwright.sync_api import expect

from tests import studies
from tests.browser.analyst import Analyst
from tests.export.support import check_scripts
from tests.insights import designs
from tests.insights.designs import review, study, task
from tests.studies import read_table
from tests.support.accounts import first_login
from tests.support.axe import violations
from tests.support.requirements import CHECKOUT
from tests.support.site import open_site

EXAMPLE = CHECKOUT / "experiments" / "examples" / "insights"
MARKUP = '<img src=x onerror="alert(1)"> שלום {z}'


@pytest.fixture(scope="module")
def served():
    with open_site() as site:
        (towns := site.home / "towns").mkdir(parents=True)
        shutil.copy(EXAMPLE / "towns" / "health.csv", towns)
        explore = task("explore", tags=["surprising"], templates={"spread": designs.SPREAD})
        definitions = [
            study("live", explore, review("live"), path=towns),
            study("empty", task("review", review="full", pool="live")),
            study("listed", task("review", review="list"), path=EXAMPLE / "towns"),
        ]
        site.run_all(*(("loadstudy", studies.write(site.home, it)) for it in definitions))
        site.serve()
        yield site


def test_the_example_runs_on_the_real_tables(served, shared_data, tmp_path):
    shutil.copytree(
        shared_data / "tables", tmp_path / "states", ignore=shutil.ignore_patterns("[cf]*")
    )
    lines = []
    for slug, path in {"food": shared_data / "tables" / "fastfood.csv", "states": "states"}.items():
        source = (EXAMPLE / "study.yaml").read_text().replace("insights-demo", slug)
        (file := tmp_path / f"{slug}.yaml").write_text(
            source.replace("path: towns", f"path: {path}")
        )
        lines += [
            ("loadstudy", file),
            (
                "simulate",
                slug,
                "--participants",
                4,
                "--effect",
                "review=full:3",
                "--url",
                served.url,
            ),
            ("analyze", slug, "--simulated"),
            (
                "export",
                slug,
                tmp_path / f"{slug}-out",
                "--simulated",
                *["--tables-only"] * (slug == "food"),
            ),
        ]
    assert served.run_all(*lines).count("Insights cited in review (insights_cited, primary)") == 2
    for slug, tables in (("food", 1), ("states", 2)):
        insights, pools, trials = (
            read_table(tmp_path / f"{slug}-out", it) for it in ("insights", "pools", "trials")
        )
        explored = {it["insight"] for it in insights if it["task"] == "explore"}
        assert len({it["table"] for it in insights} - {""}) == tables
        assert [it["flags"] for it in trials] == [""] * 8
        for trial in (it for it in trials if it["task"] == "review"):
            assert {it["piece"] for it in pools if it["trial"] == trial["trial"]} == explored
            spent = sum(
                float(trial[f"{it}_seconds"] or 0)
                for it in ("data", "list", "clusters", "cloud", "table", "regions")
            )
            assert spent == pytest.approx(float(trial["seconds"]))
            assert (trial["groups_made"] == "") == (trial["review"] == "list")
    assert {it["measure"] for it in check_scripts(tmp_path / "states-out")} == {
        "hypotheses",
        "insights_cited",
    }
    report = (tmp_path / "states-out" / "report.html").read_text()
    assert "he number of hypotheses in review" in report
    pictures = json.loads(re.search(r'id="embedded"[^>]*>(.*?)</script>', report, re.S)[1])
    assert [it["config"]["pool"] for it in pictures["trials"].values()] == [[]] * 8


def first_explorer(analyst):
    analyst.plot("life expectancy", "smokers (%)")
    analyst.page.mouse.click(*analyst.on_screen(".scatter", 782, 34))
    analyst.stage.get_by_label("Find an item").fill("fern ridge")
    analyst.pick("Fern Ridge")
    analyst.button("Cluster").click()
    expect(analyst.stage.locator(".draft")).to_contain_text("Select at least 2 items first.")
    analyst.button("Outlier").click()
    expect(analyst.stage.locator(".draft .note")).to_contain_text("life expectancy is 85.9")
    analyst.annotate("Outlier", "lifespan", MARKUP)
    analyst.drag(".scatter", (70, 20), (300, 200))
    analyst.annotate("Cluster", "lifespan")
    analyst.annotate("Correlation", "<b>smoke</b>")
    assert violations(analyst.page) == []


def second_explorer(analyst):
    analyst.drag(".parallel", (336, 60), (336, 100))
    analyst.annotate("Rank", "<b>smoke</b>")
    analyst.stage.get_by_label("Select a category").select_option(label="Hills")
    analyst.annotate("Difference", "Lifespan")
    analyst.stage.locator(".scatter").focus()
    analyst.press("ArrowRight", "Enter", "Shift+ArrowRight")
    analyst.annotate("Spread", "<b>smoke</b>")
    analyst.cards().first.get_by_role("button", name="Delete").click()
    expect(analyst.cards()).to_have_count(2)
    analyst.button("Undo").click()
    analyst.cards().first.get_by_role("button", name="Edit").click()
    analyst.annotate("Spread", note="Edited", save="Save changes")
    analyst.reload()
    expect(analyst.cards()).to_have_count(3)
    expect(analyst.cards().first).to_contain_text(re.compile("<b>life expectancy</b>: .*Edited"))


def reviewer(analyst):
    stage = analyst.stage
    analyst.group_by("Authors")
    expect(analyst.captions()).to_have_text([re.compile(r"^Analyst [A-Z]{2}$")] * 2)
    analyst.group_by("Tags")
    expect(analyst.captions()).to_have_text(["lifespan", "<b>smoke</b>"])
    analyst.button("Play").click()
    expect(analyst.button("Play")).to_have_attribute("aria-pressed", "true")
    expect(analyst.button("Play")).to_have_attribute("aria-pressed", "false", timeout=30_000)
    analyst.settle()
    layouts = [it["patch"]["layout"] for it in analyst.events if it["type"] == "layout"]
    counts = [sum(x >= 0 for x in it["across"]) for it in layouts if "across" in it]
    growing = counts[counts.index(0) :]
    assert (growing == sorted(growing), growing[-1], len(set(growing)) > 3) == (True, 6, True)

    analyst.side("Keywords")
    analyst.button("Colour: lifespan").click()
    stage.get_by_label("Importance: lifespan").select_option("4")
    for number in (0, 1):
        analyst.captions().nth(number).click()
        expect(analyst.cards()).to_have_count(3)
        analyst.button("Make a group").click()
    assert violations(analyst.page) == []
    for number in (0, 1):
        analyst.button("Compare").nth(number).click()
    expect(stage.locator(".titles h2")).to_have_text(
        [re.compile("^Group 1: "), re.compile("^Group 2: ")]
    )
    left, right = (
        stage.locator(f".graph .row{it}").all_inner_texts() for it in (":not(.right)", ".right")
    )
    assert left[:2] == right[:2]
    assert (sorted(left), right[2:]) == (["life expectancy", "smokers (%)"], ["obesity (%)"])
    stage.get_by_label("Link between").select_option("across")
    stage.get_by_label("Dimensions", exact=True).check()
    stage.get_by_label("Similarity of at least").fill("0.05")
    expect(stage.locator(".graph .tie.dimension title").first).to_contain_text("They share: life")
    assert violations(analyst.page) == []

    stage.get_by_role("button", name="Show in the data: life expectancy").first.click()
    expect(stage.locator(".flag")).to_have_count(3)
    analyst.open("Cloud")
    stage.get_by_role("button", name="lifespan: 3 insights").first.click()
    analyst.open("Table")
    expect(stage.get_by_role("checkbox", checked=True)).to_have_count(3)
    stage.get_by_role("button", name="Type", exact=True).click()
    expect(stage.locator("tbody th")).to_have_text(
        ["Cluster", "Correlation", "Difference", "Outlier", "Rank", "Spread"]
    )
    analyst.open("Regions")
    expect(analyst.cards().filter(has_text="Outlier")).to_contain_text(MARKUP)
    assert stage.locator("img").count() == 0
    analyst.cards().filter(has_text="Outlier").get_by_role(
        "button", name="Show in the data"
    ).click()
    expect(stage.get_by_role("checkbox", name="Fern Ridge")).to_be_checked()
    analyst.open("Regions")
    analyst.hypothesise("Hill towns differ")
    analyst.cards().get_by_role("button", name="Select its evidence").click()
    analyst.settle()


def test_four_people_build_on_each_others_insights(served, page, tmp_path):
    people, logs = [], []

    def join():
        if people:
            page.evaluate("() => localStorage.clear()")
        analyst = Analyst(page).join(served.url, "live")
        people.append(page.url)
        return analyst

    for explore in (first_explorer, second_explorer):
        explore(analyst := join())
        analyst.finish()
    (analyst := join()).finish()
    reviewer(analyst.start())
    logs += analyst.events
    analyst.finish()

    (analyst := join()).finish()
    analyst.start().stage.get_by_label("Search insights").fill("hill TOWNS")
    expect(analyst.stage.locator(".total")).to_have_text("4 of 7 insights")
    analyst.open("Table")
    analyst.stage.get_by_role("checkbox", name="Hypothesis").check()
    expect(analyst.cards()).to_contain_text(re.compile("Hill towns differ.*It rests on 3 insights"))
    analyst.button("Open its view").click()
    expect(analyst.stage.locator(".titles h2")).to_have_count(2)
    expect(analyst.stage.locator(".keyword.weighty").first).to_have_text(
        re.compile("lifespan", re.I)
    )
    analyst.settle()
    assert not re.search(
        "lifespan|smoke<|onerror|Edited|Analyst", json.dumps(logs + analyst.events), re.I
    )
    assert "differ" not in json.dumps(analyst.events).replace("difference", "")
    analyst.finish()

    token = people[0].rstrip("/").rpartition("/")[2]
    assert page.request.post(f"{served.url}/api/v1/run/{token}/withdraw", data={"erase": True}).ok
    served.run("export", "live", tmp_path / "out", "--tables-only")
    third, fourth = [it for it in read_table(tmp_path / "out", "trials") if it["task"] == "review"]
    counted = ("hypotheses", "insights_cited", "groups_made", "groups_compared")
    assert [[it[name] for name in counted] for it in (third, fourth)] == [
        ["1", "1", "2", "1"],
        ["0"] * 4,
    ]
    assert all(
        float(third[f"{it}_seconds"]) > 0
        for it in ("clusters", "cloud", "table", "regions", "data")
    )

    first_login(page, served)
    page.goto(f"{served.url}/studies/live/trials/{third['trial']}/replay/")
    page.locator(".insights").wait_for()
    page.locator("input[type=range]:not([data-act])").press("End")
    expect(page.locator(".insights .note.blank")).to_have_text(
        ["This insight is no longer available."] * 2
    )
    assert "onerror" not in page.content()
    page.goto(f"{served.url}/studies/live/pools/")
    page.get_by_role("link", name="Open the pool").click()
    expect(page.locator(".insights .total")).to_have_text("4 insights")


def test_an_empty_pool_says_so_and_awkward_columns_work(served, page):
    analyst = Analyst(page).join(served.url, "empty")
    for view in ("Cloud", "Table", "Regions", "Clusters"):
        analyst.open(view)
        expect(analyst.stage.get_by_text("There are no insights to review yet.")).to_be_visible()
    analyst.open("Data")
    expect(analyst.stage.locator(".absent")).to_have_text("1 item lacks a value.")
    analyst.plot("weight", "flat")
    analyst.button("Correlation").click()
    expect(analyst.stage.locator(".draft")).to_contain_text("This cannot be worked out")
    page.get_by_role("button", name="Finish").click()
    expect(page.get_by_role("dialog")).to_contain_text("an insight that is not saved")
    page.get_by_role("button", name="Keep working").click()
    analyst.drag(".parallel", (672, 100), (672, 200))
    analyst.annotate("Cluster")
    expect(analyst.cards()).to_contain_text("flat runs from 7 to 7")
    assert "NaN" not in analyst.stage.inner_html()
    analyst.open("Clusters")
    analyst.stage.locator(".particles").focus()
    analyst.press("ArrowRight", "Enter")
    expect(analyst.cards()).to_contain_text("You")


def test_the_list_is_searchable_and_has_no_other_view(served, page):
    analyst = Analyst(page).join(served.url, "listed")
    expect(analyst.stage.locator(".top .tabs button")).to_have_text(["Insights", "Data"])
    expect(analyst.stage.locator(".pager span")).to_have_text("1 to 30 of 60")
    source = read_table(EXAMPLE / "towns", "insights")
    wanted = [it for it in source if "Fern Ridge" in it["items"] and it["type"] == "outlier"]
    analyst.stage.get_by_label("Search insights").fill("outlier fern ridge")
    expect(analyst.stage.locator(".columns .note")).to_have_count(len(wanted))
    analyst.stage.locator(".columns").get_by_role("checkbox").first.check()
    assert violations(page) == []
    analyst.hypothesise("One town stands out")
    expect(analyst.cards()).to_contain_text("It rests on 1 insight.")

"""PivotPaths on vispubdata. What is expected comes from the CSV, by code of this file's own."""

import csv
import random
import re

import pytest
from playwright.sync_api import expect

from tests.browser.stroller import READ, Stroller, overlaps
from tests.faceted.support import VISPUBDATA, vispubdata
from tests.pivot_paths.support import build
from tests.studies import read_table, write
from tests.support.axe import violations
from tests.support.requirements import CHECKOUT
from tests.support.site import open_site

EXAMPLE = CHECKOUT / "experiments" / "examples" / "strolling" / "study.yaml"
AUTHOR, SECOND, THIRD = "Catherine Plaisant", "Ben Shneiderman", "Jean-Daniel Fekete"


class Papers:
    def __init__(self, path):
        with path.open(encoding="utf-8-sig", newline="") as file:
            self.rows = list(csv.DictReader(file))
        for row in self.rows:
            row["title"] = " ".join(row["Title"].split())
            row["person"] = {name.strip() for name in row["AuthorNames-Deduped"].split(";")} - {""}
            keywords = row["AuthorKeywords"].split(";" if ";" in row["AuthorKeywords"] else ",")
            row["concept"] = {" ".join(it.lower().split()) for it in keywords} - {""}
            row["references"] = set(row["InternalReferences"].split(";"))
        self.by_title = {row["title"]: row for row in self.rows}

    def having(self, type, name):
        return {row["title"] for row in self.rows if name in row[type]}

    def values(self, type, titles):
        return {value for title in titles for value in self.by_title[title][type]}

    def around(self, title):
        paper = self.by_title[title]
        return (
            {row["title"] for row in self.rows if row["DOI"] in paper["references"]},
            {row["title"] for row in self.rows if paper["DOI"] in row["references"]},
        )


@pytest.fixture(scope="module")
def papers(shared_data):
    return Papers(shared_data / VISPUBDATA)


@pytest.fixture(scope="module")
def served(shared_data, tmp_path_factory):
    task = {"task": "pivot_paths", "name": "stroll", "for_each": ["topic"]}
    task["settings"] = {"corpus": "vis", "prompt": "Find work on $topic", "limit": "30m"}
    study = {
        "format": 1,
        "slug": "vis",
        "title": "Papers",
        "seed": 1,
        "participants": 20,
        "consent": "A test.",
        "corpora": {"vis": {"path": str(shared_data / VISPUBDATA)}},
        "factors": {"topic": {"assign": "within", "levels": ["trees", "time"]}},
        "sessions": [{"name": "main", "steps": [task]}],
    }
    with open_site() as site:
        site.run("loadstudy", write(tmp_path_factory.mktemp("study"), study))
        site.serve()
        yield site


def lower(names):
    return {name.lower() for name in names}


def check_facets(stroller, papers, *anchors):
    shown = stroller.shown()
    titles = [it["text"] for it in shown if it["type"] == "resource"]
    assert stroller.texts("person") == papers.values("person", titles) - set(anchors)
    assert lower(stroller.texts("concept")) == papers.values("concept", titles) - lower(anchors)
    assert overlaps(shown) == []


def test_the_example_design_runs_on_vispubdata(served, shared_data, papers, tmp_path):
    design = EXAMPLE.read_text(encoding="utf-8")
    path = tmp_path / "study.yaml"
    path.write_text(design.replace("../collection/papers.csv", str(shared_data / VISPUBDATA)))
    served.run("loadstudy", path)
    effect = "interface=pivot_paths:3"
    served.run(
        "simulate", "strolling-demo", "--participants", 4, "--effect", effect, "--url", served.url
    )
    assert "pivot_paths" in served.run("analyze", "strolling-demo", "--simulated").stdout
    served.run("export", "strolling-demo", tmp_path / "out", "--simulated")
    trials = read_table(tmp_path / "out", "trials")
    saved = {"pivot_paths": 0, "result_list": 0}
    events = read_table(tmp_path / "out", "events")
    for trial in trials:
        saved[trial["interface"]] += int(trial["saved"])
        if trial["interface"] == "pivot_paths":
            types = [event["type"] for event in events if event["trial"] == trial["trial"]]
            counts = [int(trial[measure]) for measure in ("pivots", "backs", "saved")]
            assert counts == [types.count(type) for type in ("pivot", "back", "save")]
    assert len(trials) == 8
    assert saved["pivot_paths"] > saved["result_list"] > 0
    tests = read_table(tmp_path / "out", "tests")
    assert any(test["measure"] == "concept_variety" and test["p"] for test in tests)
    report = (tmp_path / "out" / "report.html").read_text(encoding="utf-8")
    assert len(re.findall(r'src="data:image/svg[^"]+" alt="The stroll of', report)) == 8


def test_a_stroll_shows_the_sets_of_the_csv(served, papers, page, tmp_path):
    page.emulate_media(reduced_motion="reduce")
    stroller = Stroller(page).join(served.url, "vis")
    assert violations(page) == []

    stroller.search("plais", AUTHOR)
    stroller.arrive(AUTHOR)
    hers = papers.having("person", AUTHOR)
    check_facets(stroller, papers, AUTHOR)
    assert page.title().startswith(AUTHOR)
    titles = stroller.every_page("all", 1)
    years = [papers.by_title[title]["Year"] for title in titles]
    assert (sorted(titles), years) == (sorted(hers), sorted(years, reverse=True))
    page.get_by_label("Order").select_option("cited")
    page.wait_for_url(re.compile(r"#person=\d+&order=cited$"))
    first_view = stroller.arrive(AUTHOR)

    stroller.element(SECOND).hover()
    joint = set(stroller.groups()[1]) & papers.having("person", SECOND)
    assert stroller.texts("resource", "brushed") == joint
    assert stroller.texts("person", "brushed") == papers.values("person", joint) - {AUTHOR, SECOND}
    assert lower(stroller.texts("concept", "brushed")) == papers.values("concept", joint)
    assert page.locator('.lit [data-type="person"]').count() == len(joint)
    curves = sum(len(papers.by_title[title]["concept"]) for title in joint)
    assert page.locator('.lit [data-type="concept"]').count() == curves

    (keyword,) = [
        it for it in stroller.texts("concept") if it.lower() == "human-computer interaction"
    ]
    stroller.pivot(keyword)
    stroller.arrive(keyword)
    check_facets(stroller, papers, keyword)
    assert set(stroller.every_page("all", 1)) == papers.having("concept", keyword.lower())
    page.go_back()
    assert [it["left"] for it in stroller.arrive(AUTHOR)] == [it["left"] for it in first_view]

    stroller.compare(SECOND)
    stroller.arrive(AUTHOR, SECOND)
    check_facets(stroller, papers, AUTHOR, SECOND)
    his = papers.having("person", SECOND)
    parts = [
        set(stroller.every_page(role, at)) for at, role in enumerate(["left", "both", "right"])
    ]
    assert parts == [hers - his, hers & his, his - hers]
    stroller.search("fekete", THIRD, compare=True)
    stroller.arrive(SECOND, THIRD)

    title = stroller.groups()[2][0]
    stroller.pivot(title)
    stroller.arrive(title)
    check_facets(stroller, papers)
    sides = stroller.every_page("references", 0), stroller.every_page("citations", 1)
    assert tuple(map(set, sides)) == papers.around(title)
    stroller.field.locator(".anchor .save").click()
    stroller.field.locator(".anchor .icon").click()
    expect(page.locator(".pin")).to_contain_text(papers.by_title[title]["Abstract"][:60])
    page.get_by_role("button", name="Saved (1)").click()
    expect(page.locator(".drawer")).to_contain_text(title)
    assert violations(page) == []

    before, address = stroller.groups(), page.url
    stroller.settle()
    stroller.reload()
    stroller.arrive(title)
    assert (stroller.groups(), page.url) == (before, address)
    expect(page.locator(".drawer")).to_contain_text(title)
    page.go_back()
    stroller.arrive(SECOND, THIRD)
    page.go_forward()
    stroller.arrive(title)
    for anchors in [(SECOND, THIRD), (AUTHOR, SECOND), (AUTHOR,), ()]:
        page.get_by_role("button", name="Back", exact=True).click()
        stroller.arrive(*anchors)
    for _ in range(5):
        page.go_back()
        page.wait_for_function("() => history.state?.index === 0")
    expect(page.get_by_role("searchbox")).to_be_visible()

    stroller.end_phase("Finish")
    stroller.start()
    page.go_back()
    page.wait_for_function("() => history.state?.index === 0")
    assert (stroller.shown(), "#" in page.url) == ([], False)
    stroller.end_phase("Finish")
    page.locator("output.code").wait_for()
    served.run("export", "vis", tmp_path, "--tables-only")
    (row,) = [row for row in read_table(tmp_path, "trials") if row["saved"] == "1"]
    assert [row[it] for it in ("pivots", "backs", "details_opened")] == ["5", "6", "1"]


WATCH_STAGES = """(field) => {
  window.stages = [];
  new MutationObserver(() => window.stages.push({
    stage: field.dataset.stage ?? "rest",
    seen: [...field.querySelectorAll(".element")]
      .filter((it) => getComputedStyle(it).visibility === "visible").map((it) => it.dataset.key),
  })).observe(field, { attributeFilter: ["data-stage"] });
}"""


def test_by_keyboard_in_stages_through_a_lost_connection_and_into_a_new_tab(served, page):
    stroller = Stroller(page).join(served.url, "vis")
    page.keyboard.type("plaisant")
    stroller.press("Enter")
    before = {it["key"] for it in stroller.arrive(AUTHOR)}
    stroller.press("ArrowRight", "ArrowRight")
    title = stroller.groups()[1][1]
    assert stroller.texts("resource", "hovered") == {title}
    stroller.press("Tab", "Tab", "Enter")
    expect(page.get_by_role("button", name="Saved (1)")).to_be_visible()

    stroller.field.evaluate(WATCH_STAGES)
    stroller.press("Shift+Tab", "Shift+Tab", "Enter")
    after = {it["key"] for it in stroller.arrive(title)}
    stages = {it["stage"]: set(it["seen"]) for it in page.evaluate("() => window.stages")}
    assert list(stages) == ["remove", "change", "add", "rest"]
    assert (stages["remove"], stages["change"], stages["rest"]) == (before, before & after, after)
    expect(stroller.field.locator(".anchor .name")).to_be_focused()

    page.emulate_media(reduced_motion="reduce")
    stroller.settle()
    served.stop()
    page.go_back()
    stroller.arrive(AUTHOR)
    stroller.pivot(SECOND)
    expect(page.locator(".pivot-notice")).to_contain_text("Still fetching")
    stroller.field.locator(".save").first.click()
    expect(page.get_by_role("button", name="Saved (2)")).to_be_visible()
    served.restart()
    expect(stroller.field.locator(".anchor .name")).to_have_text(SECOND, timeout=60_000)
    stroller.settle()

    other = Stroller(page.context.new_page())
    other.page.goto(page.url.partition("#")[0])
    other.arrive(SECOND)
    other.page.go_back()
    other.arrive(AUTHOR)


def test_by_touch_and_with_addresses_that_are_pasted(served, browser):
    size = {"width": 1180, "height": 820}
    with browser.new_context(viewport=size, has_touch=True, reduced_motion="reduce") as tablet:
        page = tablet.new_page()
        stroller = Stroller(page).join(served.url, "vis")
        page.get_by_role("button", name="Kwan-Liu Ma").tap()
        stroller.arrive("Kwan-Liu Ma")
        first, other = page.url, stroller.field.locator('.label[data-type="person"]').last
        name = other.locator(".name").text_content()
        other.locator(".icon").tap()
        expect(page.locator(".about h2")).to_have_text(name)
        assert stroller.texts("resource", "brushed")
        assert violations(page) == []
        page.locator(".about").get_by_role("button", name="Compare", exact=True).tap()
        stroller.arrive("Kwan-Liu Ma", name)
        stroller.field.locator(".anchor .drop").first.tap()
        stroller.arrive(name)

        here = page.url
        page.evaluate("() => { location.hash = 'person=999999'; }")
        expect(page.locator(".pivot-notice")).to_contain_text("could not be opened")
        assert page.url == here
        page.evaluate("(address) => { location.href = address; }", first)
        stroller.arrive("Kwan-Liu Ma")
        page.go_back()
        stroller.arrive(name)
        assert stroller.logged("error") == []


DRAW = """async ([config, scenes]) => {
  const { loadApparatus } = await import("/static/runtime/apparatus.js");
  const stage = Object.assign(document.createElement("div"), { className: "stage" });
  Object.assign(stage.style, { width: "1440px", height: "780px" });
  document.body.replaceChildren(stage);
  const view = (await loadApparatus("pivot_paths")).createView(stage, config);
  return scenes.map((scene) => (view.draw({ scene }), (READ)(stage)));
}""".replace("READ", READ)


def test_drawn_boxes_never_overlap_and_every_title_is_level_and_whole(served, shared_data, page):
    pivot, chance = build(vispubdata(shared_data)), random.Random(7)
    index = pivot.index

    def some(type):
        facet = index.facet(type)
        (id,) = chance.choices(range(len(facet)), facet.counts**2)
        return {"type": type, "id": id}

    longest = sorted(range(index.size), key=lambda row: -len(index.titles[row]))[:4]
    places = [[some("person")] for _ in range(6)] + [[some("concept")] for _ in range(6)]
    places += [[some("person"), some("concept")] for _ in range(6)]
    places += [[{"type": "resource", "id": r}] for r in longest + chance.sample(range(3000), 8)]
    places += [[{"type": "person", "id": int(index.people.of[row][0])}] for row in longest]
    scenes = [pivot.calls()["scene"]({"anchors": it, "order": "recent"}) for it in places]
    page.goto(f"{served.url}/s/vis/")
    for scene, shown in zip(scenes, page.evaluate(DRAW, [pivot.config(1), scenes]), strict=True):
        assert overlaps(shown) == []
        assert all(it["left"] >= 0 and it["right"] <= 1440 for it in shown)
        assert all(it["top"] >= 52 and it["bottom"] <= 780 and it["level"] for it in shown)
        assert not [it["text"] for it in shown if it["spills"] and it["type"] == "resource"]
        assert not [it["text"] for it in shown if it["spills"] and len(it["text"]) < 36]
        titles = {it["key"]: it["text"] for it in shown}
        for resource in (it for group in scene["groups"] for it in group["resources"]):
            assert titles[f"resource:{resource['id']}"] == resource["title"]


PLACE = """async (cases) => {
  const { placeLabels } = await import("/static/apparatus/pivot_paths/labels.js");
  const { pageRuler } = await import("/static/apparatus/pivot_paths/text.js");
  return cases.map(([wishes, region]) => placeLabels(wishes, region, pageRuler()));
}"""


def test_no_two_facet_labels_overlap_whatever_they_wish(served, page):
    chance, cases = random.Random(2012), []
    for _ in range(80):
        places = [chance.uniform(0, 1440) for _ in range(chance.choice([1, 3, 14, 40]))]
        wishes = [
            {
                "key": str(number),
                "label": "".join(
                    chance.choices("il WM住é", k=round(chance.lognormvariate(2.4, 0.8)))
                ),
                "x": chance.choice(places),
                "connections": min(14, int(chance.paretovariate(2))),
                "total": chance.randint(14, 40),
            }
            for number in range(chance.choice([1, 2, 10, 40, 80, 200]))
        ]
        cases.append((wishes, {"left": 18, "right": 1422, "depth": chance.uniform(150, 320)}))
    page.goto(f"{served.url}/s/vis/")
    for (wishes, region), labels in zip(cases, page.evaluate(PLACE, cases), strict=True):
        for it in labels:
            it |= {"right": it["left"] + it["width"], "text": it["label"]}
            it |= {"top": it["out"], "bottom": it["out"] + it["height"]}
            assert 17.99 < it["left"] < it["right"] < 1422.01
            assert 0 < it["top"] < it["bottom"] < region["depth"] + 0.01
        assert overlaps(labels) == []
        for a in labels:
            for b in labels:
                if a["connections"] < b["connections"]:
                    assert a["size"] <= b["size"]
                rival = a["connections"] == b["connections"] and a["x"] == b["x"]
                if a["connections"] < b["connections"] or (rival and a["total"] < b["total"]):
                    assert a["top"] + a["bottom"] <= b["top"] + b["bottom"] + 0.01
        ranks = sorted((it["connections"], it["total"]) for it in wishes)
        assert sorted((it["connections"], it["total"]) for it in labels) == ranks[-len(labels) :]
        assert len(labels) >= min(len(wishes), 10)
        if len(wishes) == 1 and 200 < wishes[0]["x"] < 1240:
            assert (labels[0]["left"] + labels[0]["right"]) / 2 == pytest.approx(wishes[0]["x"])

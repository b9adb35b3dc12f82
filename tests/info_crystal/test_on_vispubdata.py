"""The example's design on vispubdata. Every expected set is read from the CSV."""

import pytest
from playwright.sync_api import expect
from ruamel.yaml import YAML

from tests.faceted.support import VISPUBDATA
from tests.info_crystal.driver import CrystalDriver
from tests.info_crystal.support import contents, having, papers
from tests.studies import read_table, write
from tests.support.axe import violations
from tests.support.requirements import CHECKOUT
from tests.support.site import open_site

EXAMPLE = CHECKOUT / "experiments" / "examples" / "crystal" / "study.yaml"
TOPICS = {
    "surfaces": {
        "prompt": "Find the papers about volume or surface with interactive, but not medical.",
        "target": "abstract:(=volume OR =surface) AND abstract:=interactive NOT abstract:=medical",
    },
    "graphs": {
        "prompt": "Find the papers about graph or tree with layout, but not about users.",
        "target": "(graph OR tree) AND layout AND NOT user",
    },
}
WORDS = ["volume", "surface", "interactive", "medical"]


@pytest.fixture(scope="module")
def site(shared_data, tmp_path_factory):
    example = YAML(typ="safe").load(EXAMPLE)
    example["corpora"]["papers"]["path"] = str(shared_data / VISPUBDATA)
    example["factors"]["topic"]["levels"] = TOPICS
    settings = {"corpus": "papers", **TOPICS["surfaces"]}
    step = {"task": "info_crystal", "name": "search", "settings": settings}
    alone = example | {"slug": "alone", "factors": {}, "analysis": []}
    alone["sessions"] = [{"name": "main", "steps": [step]}]
    folder = tmp_path_factory.mktemp("studies")
    with open_site("embedded") as site:
        for study in (example, alone):
            site.run("loadstudy", write(folder, study))
        site.serve()
        yield site


@pytest.fixture(scope="module")
def sets(shared_data):
    return [having(shared_data, "Abstract", word) for word in WORDS]


def test_the_example_design_runs_through_simulate_analyze_and_export(site, sets, tmp_path):
    effect = ["--effect", "interface=result_list:2"]
    site.run("simulate", "crystal-demo", "--participants", "8", "--url", site.url, *effect)
    assert "f1" in site.run("analyze", "crystal-demo", "--simulated").stdout.lower()
    site.run("export", "crystal-demo", tmp_path, "--simulated")
    trials = read_table(tmp_path, "trials")
    assert sorted(it["interface"] for it in trials) == ["info_crystal"] * 8 + ["result_list"] * 8
    target = ((sets[0] | sets[1]) & sets[2]) - sets[3]
    ours = [it for it in trials if (it["interface"], it["topic"]) == ("info_crystal", "surfaces")]
    assert len(ours) == 4
    for trial in ours:
        found = float(trial["precision"]) * float(trial["submitted"])
        assert found == pytest.approx(float(trial["recall"]) * len(target))
        assert float(trial["query_edits"]) > len(WORDS)
    assert max(float(it["f1"]) for it in ours) > 0.5
    tests = [it for it in read_table(tmp_path, "tests") if it["test"] == "paired_t"]
    [time] = [it for it in tests if it["measure"] == "seconds"]
    assert (time["n"], float(time["p"]) < 0.05) == ("8", True)


def test_build_select_nest_and_submit(site, page, shared_data, sets, tmp_path):
    def titles(dois):
        return sorted(" ".join(papers(shared_data)[doi]["Title"].split()) for doi in dois)

    page.goto(f"{site.url}/s/alone/")
    user = CrystalDriver(page)
    page.get_by_role("button", name="I agree").click()
    page.locator(".crystal-brief").wait_for()
    assert violations(page) == []
    user.start()
    for word in WORDS:
        user.add(word)
    icons = contents(sets)
    user.expect_counts(icons)
    expect(page.locator(".plot .icon")).to_have_count(15 + 2)

    user.icon(0b0111).click()
    page.locator('[data-icon="5"][aria-hidden]').click()
    assert user.selected() == {0b0111, 0b0101}
    assert user.query() == "volume AND interactive AND NOT medical"
    assert user.titles() == titles((sets[0] & sets[2]) - sets[3])

    # With these weights, only icons with "interactive", one of the first two and not the last pass.
    for name, weight in zip(WORDS, ["0.5", "0.5", "1", "-1"], strict=True):
        page.get_by_label(f"Weight of {name}").fill(weight)
    page.get_by_label("Threshold").fill("0.25")
    target = ((sets[0] | sets[1]) & sets[2]) - sets[3]
    assert user.selected() == {0b0101, 0b0110, 0b0111}
    assert user.query() == "(volume OR surface) AND interactive AND NOT medical"
    user.button("Pies").click()
    user.button("By relevance").click()
    user.expect_counts(icons)
    assert user.titles() == titles(target)
    assert violations(page) == []

    user.button("Nest in a new crystal").click()
    user.add("rendering", field="title")
    rendering = having(shared_data, "Title", "rendering")
    user.expect_counts(contents([target, rendering]))
    user.by_criterion(1, "Drop those that match B")
    user.expect_size(len(target - rendering))

    page.locator(".outline").get_by_role("button", name="Crystal 1").last.click()
    user.icon(0b1111).click()
    answer = (target | icons[0b1111]) - rendering
    assert target - rendering < answer
    expect(page.locator(".outline .size").first).to_have_text(str(len(answer)))
    assert violations(page) == []
    page.locator(".upward").click()
    user.settle()
    user.reload()
    assert user.titles() == titles(answer)
    user.end_phase("Submit these results")
    page.locator(".copyable .code").wait_for()

    site.run("export", "alone", tmp_path)
    [trial] = read_table(tmp_path, "trials")
    assert float(trial["submitted"]) == len(answer)
    assert float(trial["precision"]) == pytest.approx(len(answer & target) / len(answer))
    assert float(trial["recall"]) == pytest.approx(len(answer & target) / len(target))
    # Five criteria, three icons, three weights, the threshold, the nesting and the corner.
    assert float(trial["query_edits"]) == 14


def test_mistakes_the_keyboard_and_a_lost_connection(site, page, shared_data, sets):
    user = CrystalDriver(page).join(site.url, "alone")
    user.press("Enter")
    expect(page.get_by_role("alert").filter(has_text="Type a word")).to_be_visible()
    user.add("volume")
    user.add("(surface")
    expect(page.locator(".input .warning").last).to_contain_text("bracket")
    user.button("Submit these results").click()
    expect(page.get_by_role("dialog")).to_contain_text("“(surface” cannot be searched for")
    user.button("Keep working").click()
    user.button("Change (surface").click()
    user.add("surface")
    user.add("interactive")
    icons = contents(sets[:3])
    user.expect_counts(icons)

    page.context.set_offline(True)
    page.locator(".saved.offline").wait_for()
    user.icon(7).focus()
    user.press("Space", "ArrowDown", "Space", "ArrowRight", "Enter")
    chosen = user.selected()
    assert sorted(icon.bit_count() for icon in chosen) == [2, 2, 3]
    user.expect_size(sum(len(icons[icon]) for icon in chosen))
    user.press("Control+z", "Control+z", "Control+Shift+z", "Control+z")
    assert user.selected() == {7}
    user.button("Remove surface").click()
    assert user.selected() == {3}
    expect(page.locator(".plot .count")).to_have_text([""] * 3)
    for typed, obstacle in [("flow", "not part of the results yet"), ("", "still on its way")]:
        page.get_by_label("Words to look for").fill(typed)
        user.button("Submit these results").click()
        expect(page.get_by_role("dialog")).to_contain_text(obstacle)
        user.button("Keep working").click()
    page.context.set_offline(False)
    user.expect_counts(contents([sets[0], sets[2]]))
    user.button("Undo").click()
    user.expect_counts(icons)

    user.button("Single results").click()
    page.get_by_label("Threshold").fill("0.3")
    user.wait_for_list()
    size = page.locator(".dot.selected").count()
    assert 0 < size < sum(len(icons[icon]) for icon in (3, 5, 6, 7))
    user.expect_size(size)
    page.locator(".dot").last.click(force=True)
    title = page.locator(".resource-details h2").inner_text()
    page.get_by_role("button", name="like this one").click()
    expect(page.locator(".input .name").last).to_have_text(f"Like “{title}”")
    expect(page.locator(".input .size").last).to_have_text("100")

    page.get_by_label("Threshold").fill("-0.5")
    user.wait_for_list()
    page.locator(".list [data-open]").first.click()
    author = page.locator('.resource-details [data-facet="person"]').first
    name = author.inner_text()
    author.click()
    written = [it["AuthorNames-Deduped"].split(";") for it in papers(shared_data).values()]
    expect(page.locator(".input .name").last).to_have_text(f'"{name}"')
    expect(page.locator(".input .size").last).to_have_text(str(sum(name in it for it in written)))

    user.button("Give volume a crystal of its own").click()
    user.expect_size(len(sets[0]))
    user.button("Help").click()
    assert violations(page) == []

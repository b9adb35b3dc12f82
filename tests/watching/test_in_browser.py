"""The replay and the monitor in Chromium, with a second browser taking part."""

import json
import re
from datetime import UTC, datetime

import pytest
from playwright.sync_api import expect

from experiments.apparatus.registry import APPARATUSES
from tests import studies
from tests.browser.composer import Composer
from tests.running.client import enrol, eventually
from tests.support.axe import violations
from tests.support.database import execute
from tests.support.site import open_site
from tests.watching.team import log_in, prepare

PLAYER = "(await import('/static/replay/main.js')).player"

# What is drawn where, in no order, since a view may keep its nodes in the order they came.
SEEN = """async (stage) => {
    await document.fonts.ready;
    stage.getAnimations({ subtree: true }).forEach((animation) => animation.cancel());
    await new Promise((done) => requestAnimationFrame(() => requestAnimationFrame(done)));
    const origin = stage.getBoundingClientRect();
    const shown = [...stage.querySelectorAll("*")].filter((node) => node.checkVisibility());
    return shown.filter((node) => !node.children.length).map((node) => {
        const { x, y, width, height } = node.getBoundingClientRect();
        const box = [x - origin.x, y - origin.y, width, height].map(Math.round);
        return [node.tagName, node.textContent, node.value, node.getAttribute("src"), box].join();
    }).sort();
}"""

DRAW_AFRESH = """async ([path, state]) => {
    const { apparatus, config } = await (await fetch(`/api/v1/${path}`)).json();
    const { createView } = await import(`/static/apparatus/${apparatus}/main.js`);
    const old = document.querySelector(".stage");
    const stage = old.cloneNode();
    old.replaceWith(stage);
    createView(stage, config).draw(JSON.parse(state));
}"""


@pytest.fixture(scope="module")
def site():
    with open_site() as site:
        site.serve()
        study = studies.write(site.home, studies.study("live", studies.task(), studies.PREFERENCE))
        more = f"""
            from tests.watching.examples import play
            call_command("loadstudy", {str(study)!r})
            play({site.url!r}, {str(site.home / "played.json")!r})
        """
        site.sessions = prepare(site, "live", more)
        yield site


@pytest.fixture
def page(page, site):
    expect.set_options(timeout=30_000)
    log_in(page.context, site, site.sessions["superuser"])
    return page


def player(page, expression):
    return page.evaluate(f"async () => {{ const player = {PLAYER}; return {expression}; }}")


def open_replay(page, site, path):
    page.goto(f"{site.url}/{path}/replay/")
    page.locator("#replay[data-ready]").wait_for()


def played(site, apparatus):
    found = json.loads((site.home / "played.json").read_text())
    assert apparatus in found, f"No bundled example has a task in {apparatus}."
    return found[apparatus]


@pytest.mark.parametrize("apparatus", APPARATUSES)
def test_the_last_frame_is_the_stored_product(site, page, apparatus):
    trial = played(site, apparatus)
    assert {"replaced_tab", "late_events", "uncounted_events"} <= set(trial["flags"])
    as_played, stored, of_final_state = trial["products"]
    assert as_played == stored == of_final_state

    open_replay(page, site, trial["path"])
    stage = page.locator(".stage")
    first = stage.evaluate(SEEN)
    for share in (0.9, 0.2, 0.7, 1, 0.05, 0.5):
        player(page, f"player.seek({share} * player.span)")
    page.keyboard.press("End")
    assert json.loads(player(page, "JSON.stringify(player.state)")) == trial["state"]
    last = stage.evaluate(SEEN)
    assert last != first
    page.evaluate(DRAW_AFRESH, [trial["path"], json.dumps(trial["state"])])
    assert last == stage.evaluate(SEEN)


def test_a_replay_is_worked_by_keys_and_scrubber(site, page):
    path = played(site, "composition")["path"]
    page.goto(f"{site.url}/{path.partition('/trials')[0]}/results/")
    page.locator("#gallery summary").click()
    page.get_by_role("link", name="Replay").last.click()
    page.locator("#replay[data-ready]").wait_for()
    assert page.url == f"{site.url}/{path}/replay/"
    log = page.request.get(f"{site.url}/api/v1/{path}/events").json()["events"]
    lanes = ["Phase", "Participant", "System", "Reloads", "Not counted", ""]
    expect(page.locator(".lane > span")).to_have_text(lanes)

    start = player(page, "player.count")
    for key in "...,":
        page.keyboard.press(key)
    assert player(page, "[player.count, player.time]") == [start + 2, log[start + 1]["t"]]
    expect(page.locator("#events [aria-selected=true] b")).to_have_text(log[start + 1]["type"])
    for key in ("Home", "ArrowRight", "ArrowRight", "ArrowRight", "ArrowLeft"):
        page.keyboard.press(key)
    expect(page.locator("#time")).to_contain_text("0:10.0 /")
    assert player(page, "player.count") == sum(event["t"] <= 10_000 for event in log)
    page.get_by_role("button", name="Link to this moment").click()
    page.reload()
    expect(page.locator("#time")).to_contain_text("0:10.0 /")

    scrubber = page.get_by_role("slider")
    scrubber.click(position={"x": 0.98 * scrubber.bounding_box()["width"], "y": 10})
    assert player(page, "player.time / player.span") == pytest.approx(0.98, abs=0.005)
    for key in [*"+++++", "Space"]:
        page.keyboard.press(key)
    expect(page.get_by_label("Speed")).to_have_value("64")
    expect(page.locator("#time")).to_have_text(re.compile(r"^(\S+) / \1$"))
    expect(page.locator("#play")).to_have_text("Play")
    page.get_by_label("Events to list").select_option("type:wreck")
    expect(page.locator("#events").get_by_text("not counted")).to_have_count(2)
    assert violations(page) == []


def test_seeking_gives_what_folding_from_the_start_gives(site, page):
    page.goto(f"{site.url}/")
    wrong = page.evaluate(
        """async () => {
        const { Recording } = await import("/static/replay/recording.js");
        const { mergePatch } = await import("/static/runtime/fold.js");
        let seed = 1;
        const below = (n) => (seed = (seed * 48271) % 2147483647) % n;
        const key = () => ["a", "b", "c", "7", "__proto__", "toString"][below(6)];
        const patch = (depth) => Object.fromEntries([1, 2].map(() => [key(), value(depth)]));
        const leaf = () => [null, 0, [null]][below(3)];
        const value = (depth) => (depth && below(4) ? patch(depth - 1) : leaf());
        const recording = new Recording();
        const states = [{}];
        for (let piece = 0; piece < 10; piece++) {
            const events = Array.from({ length: 130 }, (_, n) => (
                { t: 130 * piece + n - below(300), folded: below(9) > 0, patch: patch(3) }));
            for (const { folded, patch } of events) {
                if (folded) states.push(mergePatch(states.at(-1), patch));
            }
            recording.add(events);
            recording.stateAfter(below(recording.events.length));
        }
        return Array.from({ length: 400 }, () => below(1301)).filter((count) => {
            const folded = recording.events.slice(0, count).filter((it) => it.folded).length;
            return JSON.stringify(recording.stateAfter(count)) !== JSON.stringify(states[folded]);
        });
    }"""
    )
    assert wrong == []


def test_a_researcher_watches_helps_and_excludes(site, page, browser):
    page.goto(f"{site.url}/studies/live/monitor/")
    expect(page.get_by_text("Nobody has joined yet")).to_be_visible()
    assert violations(page) == []
    enrol(site, "live", recruiter_id="<b>lab-7</b>").raise_for_status()

    with browser.new_context(viewport={"width": 1200, "height": 700}) as theirs:
        tab = theirs.new_page()
        tab.clock.install(time=datetime.now(UTC))
        composer = Composer(tab).join(site.url, "live")
        row = page.get_by_role("row", name="P002")
        expect(row).to_contain_text("Connected")

        # The live view has their work, and their pointer where it was on their smaller stage.
        live = page.context.new_page()
        live.goto(site.url + row.get_by_role("link", name="Watch").get_attribute("href"))
        expect(live.get_by_role("button", name="Live")).to_have_attribute("aria-pressed", "true")
        box = composer.board.bounding_box()
        tab.mouse.dblclick(box["x"] + box["width"] * 5 / 6, box["y"] + box["width"] / 6)
        tab.keyboard.type("Plant <i>trees</i>")
        expect(live.locator(".stage")).to_contain_text("Plant <i>trees</i>")
        place = re.findall(r"[\d.]+", live.locator(".arrow").get_attribute("transform"))
        assert [float(part) for part in place] == pytest.approx([1200, 240], abs=1.5)
        live.goto("about:blank")

        def give(minutes):
            row.get_by_role("button", name="Extra time").click()
            page.get_by_label("Minutes").fill(str(minutes))
            page.get_by_role("button", name="Give the time").click()
            expect(page.get_by_role("dialog")).to_be_hidden()

        # It reaches a page that has only just gone on to the next phase, and takes it back there.
        tab.clock.fast_forward("10:00")
        expect(tab.get_by_role("button", name="Finish")).to_be_visible()
        give(5)
        expect(tab.get_by_role("button", name="Stop collecting")).to_be_visible()
        expect(tab.get_by_text("Extra time: 5:00")).to_be_visible()
        expect(tab.get_by_role("timer")).to_have_text(re.compile(r"^1[1-4]:"))
        expect(row).to_contain_text("with 5:00 extra")

        # It reaches a page that ran out of time while offline.
        theirs.set_offline(True)
        expect(tab.locator(".saved")).to_contain_text("Offline")
        give(10)
        tab.clock.fast_forward("20:00")
        expect(tab.get_by_role("heading", name="Time is up")).to_be_visible()
        theirs.set_offline(False)
        expect(tab.get_by_text("Extra time: 15:00")).to_be_visible()
        composer.reload()
        expect(tab.get_by_role("timer")).to_have_text(re.compile(r"^2[1-4]:"))
        expect(composer.board).to_contain_text("Plant <i>trees</i>")
        composer.stop_collecting()
        # A page at which nothing happens still shows that it is there.
        alive = "SELECT 1 FROM experiments_event WHERE type = 'alive' AND stream = 4"
        eventually(lambda: tab.clock.fast_forward(5000) or execute(site, alive))
        composer.end_phase("Finish")
        expect(row).to_contain_text("Task: compose, 2 of 2")

        row.locator("summary").click()
        expect(row).to_contain_text("Was given 900 s more for collect.")
        assert violations(page) == []
        page.get_by_label("Search").fill("<B>lab")
        expect(page.locator("#participants th a")).to_have_text(["P001"])
        page.get_by_role("button", name="1 Flagged").click()
        expect(page.locator("#participants th a")).to_have_text(["P002"])

        row.get_by_role("link", name="P002", exact=True).click()
        page.get_by_role("button", name="Exclude").press("Enter")
        page.keyboard.type("  \n")
        expect(page.get_by_role("alert")).to_contain_text("needs a reason")
        page.get_by_label("Reason").fill("Left the <room>")
        page.keyboard.press("Enter")
        expect(page.get_by_role("button", name="Readmit")).to_be_focused()
        expect(page.locator("#reasons")).to_contain_text("excluded Left the <room>")
        expect(page.locator("#trials .stage")).to_contain_text("Plant <i>trees</i>")
        assert violations(page) == []

        # Whoever withdraws leaves the screen.
        page.get_by_role("link", name="Watch compose 2").click()
        expect(page.locator(".stage")).to_be_visible()
        token = tab.url.rpartition("/")[2]
        assert tab.request.post(f"{site.url}/api/v1/run/{token}/withdraw", data={"erase": True}).ok
        expect(page.get_by_role("alert")).to_contain_text("may have withdrawn")
        expect(page.locator(".stage")).to_have_count(0)


def test_where_sockets_are_blocked_an_analyst_still_watches(site, page):
    log_in(page.context, site, site.sessions["analyst"])
    page.route_web_socket("**/ws/**", lambda socket: socket.close())
    page.goto(f"{site.url}/studies/live/monitor/")
    page.locator("[data-ready]").wait_for()
    before = page.locator("#participants tr").count()
    enrol(site, "live", recruiter_id="secret-id").raise_for_status()
    expect(page.locator("#participants tr")).to_have_count(before + 1)
    expect(page.locator("#participants button")).to_have_count(0)
    assert "secret-id" not in page.content()

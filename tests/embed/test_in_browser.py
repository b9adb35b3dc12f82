"""Embedded pages in Chromium: the example, the sandbox, pages that fail, and jsPsych."""

import json
import re
import shutil
import threading
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer

import pytest
from playwright.sync_api import expect

from tests import studies
from tests.browser.driver import Driver
from tests.embed import pages
from tests.embed.support import EXAMPLE, delay_finish, fill, npm_package, study, task
from tests.export.support import check_scripts
from tests.running.client import Person, eventually
from tests.support.axe import violations
from tests.support.database import execute
from tests.support.requirements import CHECKOUT, Missing
from tests.support.site import open_site
from tests.watching.team import log_in, prepare

STUDIES = [
    study("plain", task(measures=["score"], values={"a": [1]}, width=800, height=600)),
    study("failing", task(page="throws.html"), task("hang", page="hangs.html"), task("last")),
    study("timed", task(page="throws.html", limit="2s") | {"finish_early": False}),
    study("closing", task(limit="10s")),
]
JSPSYCH = task(folder="jspsych", values={"words": ["red", "blue"]}, measures=["rt"])


@pytest.fixture(scope="module")
def site():
    with open_site() as site:
        site.serve()
        folder, site.lacking, more = site.home / "studies", None, [study("jspsych", JSPSYCH)]
        fill(folder / "site", pages.site())
        fill(folder / "jspsych", {"index.html": pages.JSPSYCH})
        try:
            modules = folder / "jspsych" / "node_modules"
            shutil.copytree(npm_package("jspsych"), modules / "jspsych")
            plugin = npm_package("@jspsych/plugin-html-keyboard-response")
            shutil.copytree(plugin, modules / "plugin")
        except Missing as missing:
            site.lacking, more = missing, []
        files = [EXAMPLE, *(studies.write(folder, each) for each in STUDIES + more)]
        manual = (CHECKOUT / "docs" / "embed.md").read_text(encoding="utf-8")
        fill(folder, dict(re.findall(r"`([\w/.]+)`:\n\n```\w+\n(.*?)```", manual, re.DOTALL)))
        files.append(folder / "study.yaml")
        first = f"""
            for file in {list(map(str, files))!r}:
                call_command("loadstudy", file)
        """
        site.sessions = prepare(site, "plain", first)
        yield site


@pytest.fixture
def tab(browser):
    """Unlike `page`, it lets a page throw."""
    expect.set_options(timeout=40_000)
    with browser.new_context(viewport={"width": 1440, "height": 900}, has_touch=True) as context:
        yield context.new_page()


@pytest.fixture
def elsewhere():
    """Another origin on this machine, which notes what it is asked for."""

    class Noting(BaseHTTPRequestHandler):
        def do_GET(self):
            server.asked.append(self.path)
            self.send_error(404)

        do_POST = do_GET

    with ThreadingHTTPServer(("127.0.0.1", 0), Noting) as server:
        server.asked, server.url = [], f"http://127.0.0.1:{server.server_port}"
        threading.Thread(target=server.serve_forever, daemon=True).start()
        yield server
        server.shutdown()


def join(tab, site, slug):
    person = Person(site, slug)
    tab.goto(f"{site.url}/run/{person.token}")
    return person, begin(tab, person)


def begin(tab, person):
    tab.get_by_role("button", name="Start", exact=True).wait_for()
    trial = person.step["trial"]
    Driver(tab, tab.locator(".stage.embed")).start()
    return trial


def inner(tab):
    frame = tab.wait_for_selector(".stage iframe").content_frame()
    frame.wait_for_function("() => window.study?.seed")
    return frame


def logged(site, trial, type="%"):
    where = f"trial_id = {trial} AND type LIKE '{type}' ORDER BY stream, seq"
    found = execute(site, f"SELECT type, data, patch FROM experiments_event WHERE {where}")
    return [(type, json.loads(data), json.loads(patch or "{}")) for type, data, patch in found]


def flags(site, trial):
    return json.loads(
        execute(site, f"SELECT flags FROM experiments_trial WHERE id = {trial}")[0][0]
    )


def measured(site, trial):
    query = f'SELECT "values", flags FROM analysis_measurement WHERE trial_id = {trial}'
    return tuple(map(json.loads, eventually(lambda: execute(site, query))[0]))


def replay(tab, site, slug, trial):
    log_in(tab.context, site, site.sessions["superuser"])
    tab.goto(f"{site.url}/studies/{slug}/trials/{trial}/replay/")
    tab.locator("#replay[data-ready]").wait_for()
    tab.keyboard.press("End")


def test_a_simulated_effect_reaches_the_report_and_both_scripts(site, tmp_path):
    export, effect = tmp_path / "export", "cursor=bubble:0.5"
    site.run("simulate", "pointing-demo", "--participants=6", "--effect", effect, "--url", site.url)
    site.run("export", "pointing-demo", export, "--simulated")
    trials = studies.read_table(export, "trials")
    times = {
        level: [float(row["movement_time"]) for row in trials if row["cursor"] == level]
        for level in ("point", "bubble")
    }
    assert sum(times["bubble"]) / sum(times["point"]) == pytest.approx(0.5, rel=0.2)
    assert len(trials) == 18
    assert all(row["misses"].isdigit() and not row["flags"] for row in trials)
    assert "movement_time_bubble" in studies.read_table(export, "wide")[0]
    tests = studies.read_table(export, "tests")
    assert {row["measure"] for row in tests if row["test"] == "log_t"} == {
        "movement_time",
        "seconds",
    }
    assert "Movement time (ms)" in (export / "report.html").read_text(encoding="utf-8")
    assert {row["measure"] for row in check_scripts(export)} >= {"movement_time", "misses"}


def test_the_example_by_keys_mouse_and_touch_with_a_reload_and_its_replay(site, tab):
    def star():
        box = tab.locator(".stage").bounding_box()
        x, y = (int(inner(tab).locator(".target").get_attribute(axis)) for axis in ("cx", "cy"))
        return box["x"] + x * box["width"] / 1280, box["y"] + y * box["height"] / 720

    def shows(text):
        expect(inner(tab).locator("#status")).to_have_text(text)

    person, _ = join(tab, site, "pointing-demo")
    shows("Select the star to begin")
    assert violations(tab) == []
    cursor = [640, 335]
    delay_finish(inner(tab))
    for circle in inner(tab).evaluate("() => study.state.circles.slice(0, 5)"):
        for axis, keys in enumerate([("Left", "Right"), ("Up", "Down")]):
            steps = round((circle["xy"[axis]] - cursor[axis]) / 16)
            cursor[axis] += 16 * steps
            for _ in range(abs(steps)):
                tab.keyboard.press(f"Arrow{keys[steps > 0]}")
        tab.keyboard.press("Space")

    trial = begin(tab, person)
    shows("Select the star to begin")
    # A new frame gets the pointer only once it has been painted.
    eventually(lambda: tab.mouse.move(*star()) or inner(tab).locator(".target.aimed").count())
    layout = inner(tab).evaluate("() => study.state.circles")
    for number in range(15):
        (tab.touchscreen.tap if number % 2 else tab.mouse.click)(*star())
        shows(f"{number} of 15")
        if number == 3:
            tab.mouse.click(star()[0] + (600 if star()[0] < 720 else -600), star()[1])
            eventually(lambda: logged(site, trial, "page.miss"))
            tab.reload()
            shows("3 of 15")
            assert inner(tab).evaluate("() => study.state.circles") == layout
            eventually(
                lambda: tab.mouse.move(*star()) or inner(tab).locator(".target.aimed").count()
            )
    # Chromium never acknowledges a driven click if that takes the frame away.
    last = """({ x, y }) => void setTimeout(() => field.dispatchEvent(
        new PointerEvent("pointerdown", { clientX: x, clientY: y, pointerType: "mouse" })), 200)"""
    inner(tab).evaluate(last, layout[15])
    tab.get_by_text("Task 2 of 3").wait_for()

    hits = [data for _, data, _ in logged(site, trial, "page.hit")]
    times = [hit["ms"] for hit in hits if hit["ms"] is not None]
    assert (len(hits), len(times), {hit["device"] for hit in hits}) == (16, 14, {"mouse", "touch"})
    values, faults = measured(site, trial)
    assert values["movement_time"] == pytest.approx(sum(times) / 14)
    assert (values["misses"], values["keyboard_share"], faults) == (1, 0, {})
    assert flags(site, trial) == {}

    replay(tab, site, "pointing-demo", trial)
    shows("15 of 15")
    expect(tab.locator("svg.pointer")).not_to_contain_class("absent")
    seek = "async (t) => (await import('/static/replay/main.js')).player.seek(t)"
    where = f"trial_id = {trial} AND type = 'page.hit' ORDER BY t"
    tab.evaluate(seek, execute(site, f"SELECT t FROM experiments_event WHERE {where}")[2][0])
    shows("2 of 15")


def test_the_manuals_first_page_works_as_printed(site, page):
    person, trial = join(page, site, "buttons")
    size = person.step["config"]["values"]["size"]
    button = inner(page).get_by_role("button")
    expect(button).to_have_css("font-size", f"{size}px")
    button.focus()
    delay_finish(inner(page))
    for _ in range(5):
        page.keyboard.press("Enter")
    values, faults = measured(site, trial)
    assert 0 < values["time"] < 1000 * values["seconds"]
    assert (len(logged(site, trial, "page.press")), faults) == (5, {})


def test_a_page_has_its_own_files_and_nothing_else(site, tab, elsewhere):
    log_in(tab.context, site, site.sessions["superuser"])
    tab.context.add_cookies([{"name": "readable", "value": "secret", "url": site.url}])
    requests = []
    tab.on("request", lambda it: "/embed/" in it.url and requests.append(it))
    person, trial = join(tab, site, "plain")
    tab.evaluate("() => localStorage.setItem('kept', 'secret')")
    frame = inner(tab)
    own = frame.url
    expect(frame.locator("output")).to_have_text('[6,"later",["grün"],"loaded",7]')
    assert frame.evaluate("() => [study.values, innerWidth]") == [{"a": [1]}, 800]
    assert flags(site, trial) == {}
    assert len(requests) >= 9
    assert not any(person.token in f"{it.url} {it.all_headers()}" for it in requests)

    seen = """() => JSON.stringify([location.href, document.referrer, document.baseURI, name, study,
        [...location.ancestorOrigins], performance.getEntries(), document.cookie,
        localStorage.getItem("kept")])"""
    assert person.token not in frame.evaluate(seen)
    assert "secret" not in frame.evaluate(seen)
    tries = """async (addresses) => {
        const cookie = Object.getOwnPropertyDescriptor(Document.prototype, "cookie").get;
        const attempts = [
            () => cookie.call(document),
            () => indexedDB.databases(),
            ...addresses.map((address) => () => fetch(address, { mode: "no-cors" })),
            ...(parent === window ? [] : [
                () => parent.location.href, () => parent.document, () => parent.localStorage,
                () => (top.location = addresses[0]),
            ]),
        ];
        const outcomes = await Promise.allSettled(attempts.map(async (attempt) => attempt()));
        return [origin, ...new Set(outcomes.map((it) => it.status))];
    }"""
    addresses = [elsewhere.url, f"{site.url}/api/v1/studies", person.url]
    assert frame.evaluate(tries, addresses) == ["null", "rejected"]
    frame.evaluate(
        """(url) => {
            new Image().src = `${url}/picture`;
            navigator.sendBeacon(`${url}/beacon`);
            open(`${url}/window`);
            new WebSocket(url.replace("http", "ws"));
            document.body.innerHTML = `<iframe src=${url}/frame></iframe>`;
        }""",
        elsewhere.url,
    )
    assert elsewhere.url in eventually(lambda: flags(site, trial).get("page_blocked"))

    alone = tab.context.new_page()
    alone.goto(f"{own}?size=3")
    expect(alone.locator("output")).to_contain_text("loaded")
    assert alone.evaluate("() => study.values") == {"size": 3}
    assert alone.evaluate(tries, addresses) == ["null", "rejected"]
    alone.close()

    for address in addresses[:2]:
        with tab.expect_console_message(lambda it: "frame-src" in it.text):
            inner(tab).evaluate("(address) => { location = address; }", address)
        tab.reload()
    tab.evaluate("(url) => { location = `${url}/control`; }", elsewhere.url)
    eventually(lambda: "/control" in elsewhere.asked)
    assert set(elsewhere.asked) <= {"/control", "/favicon.ico"}


def test_a_flooding_page_catches_up_more_often_as_time_runs_out(site, tab):
    _, trial = join(tab, site, "closing")
    inner(tab).evaluate("""() => {
        let n = 0;
        const flood = (count) => Array.from({ length: count }, () => study.patch({ n: n++ }));
        flood(6000);
        setInterval(flood, 10, 20);
    }""")
    eventually(lambda: logged(site, trial, "finish"))
    query = f"SELECT t FROM experiments_event WHERE trial_id = {trial} AND type = 'catch_up'"
    assert sum(t > 9000 for (t,) in execute(site, query)) > 2


def test_a_page_cannot_forge_the_runtimes_events_or_drown_the_log(site, tab):
    _, trial = join(tab, site, "plain")
    flood = """() => {
        study.log("finish", { timed_out: true }, { finished: true, measures: { score: 9 } });
        for (let n = 1; n <= 30000; n++) study.patch({ n });
        study.measure({ score: 1 });
    }"""
    inner(tab).evaluate(flood)
    [(_, notice, patch)] = eventually(lambda: logged(site, trial, "catch_up"))
    kept = logged(site, trial, "page.patch")
    assert (patch, len(kept) + notice["dropped"]) == ({"page": {"n": 30_000}}, 30_000)
    assert 4000 < len(kept) < 10_000
    assert "some were dropped" in flags(site, trial)["page_flood"]
    own = {"page": {"finished": True, "measures": {"score": 9}}}
    assert logged(site, trial, "%finish") == [("page.finish", {"timed_out": True}, own)]
    eventually(lambda: logged(site, trial, "measure"))

    forging = """() => {
        const { port1, port2 } = new MessageChannel();
        parent.postMessage("study:hello", "*", [port2]);
        const say = (message) => port1.postMessage(JSON.stringify(message));
        const data = { forged: true };
        for (const type of ["finish", "visibility", "phase", "connection", "pointer"]) {
            for (const kind of ["emit", "sense"]) say({ kind, type, data });
        }
        say({ kind: "trouble", name: "late_events", reason: "forged" });
        const deep = JSON.parse('{"a":'.repeat(40) + 1 + "}".repeat(40));
        say({ kind: "log", type: "deep", data: deep });
        for (let n = 0; n < 20; n++) port1.postMessage(" ".repeat(1e6));
    }"""
    inner(tab).evaluate(forging)
    expect(tab.get_by_role("alert").last).to_contain_text("Something went wrong")
    expect(tab.locator("iframe")).to_have_count(0)
    tab.get_by_role("button", name="Try again").click()
    tab.get_by_role("button", name="Skip it").wait_for(state="detached")
    assert inner(tab).evaluate("() => study.state.n") == 30_000
    inner(tab).evaluate("() => void setTimeout(() => study.finish(), 300)")
    values, faults = measured(site, trial)
    assert (values["score"], faults) == (1, {})
    assert [type for type, data, _ in logged(site, trial) if "forged" in data] == ["frame_pointer"]
    assert flags(site, trial).keys() == {"page_flood", "page_refused"}


def test_a_page_that_throws_hangs_or_never_loads_is_flagged_and_can_be_left(site, tab):
    alert = tab.locator(".embed-notice")
    person, thrown = join(tab, site, "failing")
    expect(alert).to_contain_text("Something went wrong")
    assert violations(tab) == []
    cause = "Uncaught ReferenceError: missing is not defined (throws.js, line 2)"
    assert eventually(lambda: flags(site, thrown)) == {"page_error": cause}
    monitor = tab.context.new_page()
    log_in(tab.context, site, site.sessions["superuser"])
    [(who,)] = execute(site, f"SELECT participant_id FROM experiments_trial WHERE id = {thrown}")
    monitor.goto(f"{site.url}/studies/failing/participants/{who}/")
    expect(monitor.locator("main")).to_contain_text(cause)
    monitor.close()
    tab.get_by_role("button", name="Skip it").click()

    hung = begin(tab, person)
    eventually(lambda: logged(site, hung, "draws"))
    inner(tab).evaluate("() => void setTimeout(() => dispatchEvent(new Event('keydown')), 100)")
    expect(alert).to_contain_text("stopped responding")
    tab.reload()
    expect(tab.get_by_role("button", name="Try again")).to_be_focused()
    expect(tab.locator("iframe")).to_have_count(0)
    tab.keyboard.press("Enter")
    assert inner(tab).evaluate("() => study.state") == {"kept": 1}
    assert "did not answer" in flags(site, hung)["page_hung"]
    Driver(tab, alert).end_phase("Skip this task")

    tab.route("**/embed/**", lambda route: route.abort())
    unloaded = begin(tab, person)
    expect(alert).to_contain_text("has not loaded")
    tab.get_by_role("button", name="Skip it").click()
    eventually(lambda: person.place()["status"] == "finished")
    assert "did not load" in flags(site, unloaded)["page_unloaded"]
    for trial in (thrown, hung, unloaded):
        values, faults = measured(site, trial)
        assert (values, list(faults)) == ({"seconds": None}, ["skipped"])


def test_a_task_of_fixed_length_ends_by_the_clock_whatever_its_page_does(site, tab):
    person = Person(site, "timed")
    trial = person.step["trial"]
    tab.goto(f"{site.url}/run/{person.token}")
    tab.get_by_role("button", name="Start", exact=True).click()
    eventually(lambda: person.place()["status"] == "finished")
    assert measured(site, trial) == ({"seconds": 2}, {})


def test_jspsych_runs_resumes_and_reports(site, page):
    if site.lacking:
        raise site.lacking
    _, trial = join(page, site, "jspsych")
    expect(inner(page).locator("#jspsych-content")).to_have_text("red")
    page.keyboard.press("f")
    eventually(lambda: logged(site, trial, "page.response"))
    page.reload()
    expect(inner(page).locator("#jspsych-content")).to_have_text("blue")
    delay_finish(inner(page))
    page.keyboard.press("j")
    values, faults = measured(site, trial)
    first, second = (data for _, data, _ in logged(site, trial, "page.response"))
    assert [first["response"], second["response"], faults, flags(site, trial)] == ["f", "j", {}, {}]
    assert values["rt"] == (first["rt"] + second["rt"]) / 2

    replay(page, site, "jspsych", trial)
    listed = json.loads(page.locator(".stage pre").text_content())
    assert listed["state"] == {"rts": [first["rt"], second["rt"]]}
    expect(page.locator("#events")).to_contain_text("page.response")
    expect(page.locator("iframe")).to_have_count(0)

"""The participant's runtime in Chromium. Presses on the top bar stand for any interaction."""

import json
import random
import re
from functools import reduce

import pytest
from playwright.sync_api import expect

from experiments.eventlog.fold import fold, merge_patch
from tests.running.browsing import button, finish, join, start
from tests.running.client import eventually, stored, trial_row
from tests.studies import read_table
from tests.support.database import execute

BLOCK_STORAGE = """
for (const name of ["localStorage", "sessionStorage", "indexedDB"]) {
  Object.defineProperty(window, name, { get() { throw new DOMException("", "SecurityError"); } });
}
Object.defineProperty(document, "cookie", { get: () => "", set() {} });
"""
HIDE = """hidden => {
  Object.defineProperty(document, "hidden", { value: hidden, configurable: true });
  document.dispatchEvent(new Event("visibilitychange"));
}"""


def press(page, *places):
    for x in places:
        page.mouse.click(x, 20)


def logged(site, trial, kind):
    found = stored(site, trial, "type, data, folded")
    return [json.loads(data) for name, data, folded in found if name == kind and folded]


def presses(site, trial):
    return [round(data["x"]) for data in logged(site, trial, "press") if data["x"] < 500]


def test_s11_s14_a_whole_study_with_reloads_double_clicks_and_no_storage(embedded, page):
    page.add_init_script(BLOCK_STORAGE)
    origins = set()
    page.on("request", lambda request: origins.add(request.url.split("/")[2]))
    person = join(page, embedded, "plain")
    page.reload()
    expect(page.get_by_text("Read <b>this</b> first.")).to_be_visible()
    button(page, "Continue").dblclick(delay=150)
    for number in (1, 2):
        expect(page.get_by_text(f"Task {number} of 2")).to_be_visible()
        question = page.locator("h1").inner_text()
        assert question in ("Why <i>shade</i>?", "Why water?")
        page.reload()
        trial = start(page, person)
        deadline = trial_row(embedded, trial, "deadline")
        page.reload()
        expect(page.locator(".bar h1")).to_have_text(question)
        assert trial_row(embedded, trial, "deadline") == deadline
        finish(page)
    page.reload()
    expect(page.locator(".pictures .stage")).to_have_count(2)
    page.get_by_role("radiogroup", name="Which was easier?").get_by_label("The second").check()
    button(page, "Continue").click()
    expect(page.get_by_role("alert")).to_contain_text("1 to go")
    page.get_by_role("radiogroup", name="More fun?").get_by_label("Both the same").check()
    button(page, "Continue").dblclick()
    code = page.get_by_label("Completion code").inner_text()
    page.reload()
    expect(page.get_by_label("Completion code")).to_have_text(code)
    assert person.place()["status"] == "finished"
    assert page.context.cookies() == []
    assert origins == {embedded.url.split("/")[2]}


def test_s5_s21_the_link_resumes_unless_someone_else_sits_down(embedded, page):
    first = join(page, embedded, "wait")
    button(page, "Continue").click()
    expect(page.get_by_label("Your return link")).to_have_text(page.url)
    page.goto(f"{embedded.url}/s/wait/")
    button(page, "Go on where I left off").click()
    page.wait_for_url(f"**/run/{first.token}")
    page.goto(f"{embedded.url}/s/wait/")
    button(page, "That was someone else").click()
    assert join(page, embedded, "wait").token != first.token


def test_s12_a_second_tab_takes_over_and_the_first_says_so(embedded, page):
    trial = start(page, join(page, embedded, "task"))
    second = page.context.new_page()
    second.goto(page.url)
    expect(second.locator(".workspace")).to_be_visible()
    expect(page.get_by_text("This task is open in another tab")).to_be_visible()
    button(page, "Go on here instead").click()
    expect(second.get_by_text("This task is open in another tab")).to_be_visible()
    finish(page)
    assert trial_row(embedded, trial, "stream, timed_out") == (3, False)


def test_s15_hidden_time_is_exported_whatever_the_computers_date(embedded, page, tmp_path):
    page.add_init_script("let day = 0; Date.now = () => 864e5 * day++")
    trial = start(page, join(page, embedded, "strict"))
    expect(page.locator(".bar .button")).to_have_count(0)
    page.evaluate(HIDE, True)
    expect(page.get_by_text("Time is up. Your work is saved.")).to_be_visible()
    (since,) = [t for t, data in stored(embedded, trial, "t, data") if data == '{"hidden":true}']
    embedded.run("export", "strict", tmp_path / "out", "--tables-only")
    (row,) = [row for row in read_table(tmp_path / "out", "trials") if row["trial"] == str(trial)]
    assert (float(row["seconds"]), row["timed_out"].lower()) == (2, "true")
    assert float(row["hidden_seconds"]) == pytest.approx(2 - since / 1000, abs=0.001)


def test_s18_a_small_window_gets_a_prompt_and_logs_the_same_positions(embedded, page):
    person = join(page, embedded, "task")
    expect(button(page, "Start")).to_be_visible()
    expect(page.get_by_text("This window is small")).to_be_hidden()
    page.set_viewport_size({"width": 960, "height": 600})
    expect(page.get_by_text("This window is small")).to_be_visible()
    trial = start(page, person)
    for width, height in ((960, 600), (1920, 1200)):
        page.set_viewport_size({"width": width, "height": height})
        expect(page.locator(".frame")).to_have_css("width", f"{width}px")
        box = page.locator(".stage").bounding_box()
        page.mouse.click(box["x"] + box["width"] / 2, box["y"] + box["height"] / 2)
    eventually(lambda: len(logged(embedded, trial, "press")) == 2)
    for data in logged(embedded, trial, "press"):
        assert (data["x"], data["y"]) == pytest.approx((720, 390), abs=1)


def test_s1_thirty_seconds_offline_and_a_crash_lose_nothing(embedded, page):
    trial = start(page, join(page, embedded, "task"))
    press(page, 10)
    page.context.set_offline(True)
    expect(page.locator(".saved")).to_contain_text("Offline")
    embedded.restart(kill=True)
    for x in range(20, 320, 10):
        press(page, x)
        page.wait_for_timeout(1000)
    assert presses(embedded, trial) in ([], [10])
    page.context.set_offline(False)
    expect(page.locator("[data-saved=true]")).to_be_visible()
    finish(page)
    assert presses(embedded, trial) == list(range(10, 320, 10))
    marks = [data["online"] for data in logged(embedded, trial, "connection")]
    assert marks == [True, False, True]


def test_s1_a_lost_acknowledgement_doubles_nothing(embedded, page):
    swallowed = []

    def relay(socket):
        def answer(message):
            if '"ack"' in message and len(swallowed) < 2:
                swallowed.append(message)
                socket.close()
            else:
                socket.send(message)

        socket.connect_to_server().on_message(answer)

    page.route_web_socket("**/ws/**", relay)
    trial = start(page, join(page, embedded, "task"))
    press(page, 10, 20, 30)
    finish(page)
    assert len(swallowed) == 2
    assert presses(embedded, trial) == [10, 20, 30]


def test_a_reload_delivers_the_events_that_were_unsent(embedded, page):
    cut = []

    def relay(socket):
        server = socket.connect_to_server()
        socket.on_message(lambda message: None if cut else server.send(message))

    page.route_web_socket("**/ws/**", relay)
    page.add_init_script("navigator.sendBeacon = () => false")
    trial = start(page, join(page, embedded, "task"))
    cut.append(True)
    press(page, 10, 20, 30)
    address = page.url
    page.goto("about:blank")
    assert presses(embedded, trial) == []
    cut.clear()
    page.goto(address)
    expect(page.locator(".workspace")).to_be_visible()
    press(page, 40)
    finish(page)
    assert presses(embedded, trial) == [10, 20, 30, 40]
    assert trial_row(embedded, trial, "stream, flags") == (2, "{}")


def test_time_asleep_counts_as_hidden(embedded, page):
    trial = start(page, join(page, embedded, "task"))
    # As after a sleep in which the page's clock stood still: the server is 300 s further on.
    moved = "started_at = datetime(started_at, '-300 seconds')"
    execute(embedded, f"UPDATE experiments_trial SET {moved} WHERE id = {trial}")
    expect(page.get_by_role("timer")).to_have_text(re.compile("^4:"))
    eventually(lambda: len(logged(embedded, trial, "visibility")) == 3)
    marks = [t for t, kind in stored(embedded, trial, "t, type") if kind == "visibility"]
    assert logged(embedded, trial, "visibility")[1:] == [
        {"hidden": True, "slept": True},
        {"hidden": False},
    ]
    assert marks[2] - marks[1] == pytest.approx(300_000, abs=15_000)


def test_blocked_websockets_lose_nothing(embedded, page):
    page.add_init_script(
        "WebSocket = class extends WebSocket { constructor(url) { super(url + '/blocked'); } }"
    )
    trial = start(page, join(page, embedded, "task"))
    press(page, 10, 20, 30)
    expect(page.locator(".stage img").first).to_be_visible()
    finish(page)
    assert presses(embedded, trial) == [10, 20, 30]
    last = f"SELECT type FROM experiments_event WHERE trial_id = {trial} ORDER BY seq DESC LIMIT 1"
    assert execute(embedded, last) == [("finish",)]


def test_a_participant_erases_their_own_data(embedded, page):
    trial = start(page, join(page, embedded, "task"))
    finish(page)
    assert stored(embedded, trial)
    button(page, "Leave the study and erase my data").click()
    button(page, "Erase my data").click()
    expect(page.get_by_text("You have left the study")).to_be_visible()
    assert stored(embedded, trial) == []


def test_merge_patch_worked_by_hand():
    state = {"a": {"x": 1, "y": [1, 2]}, "b": 1, "c": "text"}
    patch = {"a": {"x": None, "y": [None]}, "b": None, "c": {"d": {"e": None}}, "f": None}
    assert merge_patch(state, patch) == {"a": {"y": [None]}, "c": {"d": {}}}
    assert state == {"a": {"x": 1, "y": [1, 2]}, "b": 1, "c": "text"}


def test_the_python_and_javascript_folds_agree(embedded, page):
    chance = random.Random(7386)
    keys = ["a", "b", "0", "10", "", "__proto__", "constructor", "toString", "é😀"]

    def record(depth):
        return {key: value(depth + 1) for key in chance.sample(keys, chance.randint(0, 4))}

    def value(depth):
        if depth < 4 and chance.random() < 0.5:
            return record(depth)
        return chance.choice([None, None, 0, -1.5, "", "text", False, [], [None, {"a": None}]])

    logs = [[record(0) for _ in range(chance.randint(1, 12))] for _ in range(500)]
    page.goto(f"{embedded.url}/s/plain/")
    folded = page.evaluate(
        """async logs => {
          const { mergePatch } = await import("/static/runtime/fold.js");
          return JSON.stringify(JSON.parse(logs).map((patches) => patches.reduce(mergePatch, {})));
        }""",
        json.dumps(logs),
    )
    assert json.loads(folded) == [fold(patches) for patches in logs]
    assert json.loads(folded) == [reduce(merge_patch, patches, {}) for patches in logs]

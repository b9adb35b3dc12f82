"""The steps between tasks in Chromium, by keyboard where a participant could use one."""

import json

import pytest
from playwright.sync_api import expect

from tests import studies
from tests.running.browsing import button, end_phase, join, start
from tests.running.client import eventually, trial_row
from tests.steps.support import CHECK, EVERY_TYPE, write
from tests.support import axe
from tests.support.database import execute
from tests.support.site import open_site

WINDOW = {"window": {"width": 1000, "height": 600}}
VIDEO = {"video": "clip.webm", "captions": "clip.vtt", "text": "# How it works"}
CODES = {"completion_code": "DONE", "screen_out_code": "OUT", "no_consent_code": "NO"}
SLEEP = "() => { const now = Date.now; Date.now = () => now() + 200000; }"


@pytest.fixture(scope="module")
def live():
    with open_site("embedded") as site:
        folder = site.home / "studies"
        steps = WINDOW, VIDEO, CHECK, EVERY_TYPE, {"break": "1h"}, {"debrief": "It was *grass*."}
        lenient, firm = (WINDOW | {"screen_out": it} for it in (False, True))
        files = [
            str(write(folder, lenient, VIDEO, firm, slug="cramped", **CODES)),
            str(write(folder, *steps, slug="all", **CODES)),
            str(write(folder, CHECK | {"attempts": 1}, studies.PAGE, slug="strict", **CODES)),
            str(studies.write(folder, studies.study("task", studies.task()))),
        ]
        site.run_all(*(("loadstudy", file) for file in files))
        site.serve()
        yield site


def reach(page, target, *keys):
    """Tab until `target` has the focus, and then press these keys."""
    expect(target).to_be_enabled()
    for _ in range(40):
        if target.evaluate("element => element === document.activeElement"):
            break
        page.keyboard.press("Tab")
    expect(target).to_be_focused()
    for key in keys:
        page.keyboard.press(key)


def shows(page, text):
    expect(page.get_by_text(text).filter(visible=True).first).to_be_visible()
    assert axe.violations(page) == []


def own(site, person, table, columns):
    mine = f"(SELECT id FROM experiments_participant WHERE token = '{person.token}')"
    key = "id" if table == "participant" else "participant_id"
    return execute(
        site, f"SELECT {columns} FROM experiments_{table} WHERE {key} = {mine} ORDER BY id"
    )


def test_every_step_by_keyboard_with_a_reload_and_an_outage(live, page):
    page.context.grant_permissions(["clipboard-read", "clipboard-write"])
    go_on = button(page, "Continue")
    # S18: a 1440 by 900 window at 150%.
    page.set_viewport_size({"width": 960, "height": 600})
    person = join(page, live, "all")
    shows(page, "Your window is too small")
    expect(go_on).to_be_disabled()
    page.set_viewport_size({"width": 1200, "height": 800})
    reach(page, go_on, "Enter")

    shows(page, "Please watch the whole video")
    expect(go_on).to_be_disabled()
    reach(page, page.locator("video"), "Space")
    expect(go_on).to_be_enabled()
    caption = page.locator("video").evaluate("video => video.textTracks[0].cues[0].text")
    assert caption == "The bar grows – slowly."
    page.reload()
    reach(page, go_on, "Enter")

    reach(page, page.get_by_label("Green"), "ArrowDown")
    reach(page, go_on, "Enter")
    shows(page, "You have one more attempt")
    reach(page, page.get_by_label("Red"), "ArrowUp")
    reach(page, go_on, "Enter")

    expect(page.get_by_role("heading", level=1)).to_have_text("About <b>you</b>")
    reach(page, go_on, "Enter")
    shows(page, "6 questions need your attention")
    expect(page.get_by_label("-2, Never")).to_be_focused()
    page.keyboard.press("ArrowRight")
    reach(page, page.get_by_label("Left"), "Space")
    reach(page, button(page, "Clear this answer"), "Enter")
    reach(page, page.get_by_label("Dog"), "Space")
    reach(page, button(page, "Lunch"), "Enter", "Tab", "Enter", "Shift+Tab", "Enter", "Enter")
    reach(page, button(page, "Tea"), "Enter")
    reach(page, page.get_by_role("textbox", name="Sleep? hours"), *"1,000")
    expect(page.get_by_text("Please write a number in digits")).to_be_visible()
    page.keyboard.press("ControlOrMeta+a")
    page.keyboard.type("7,5")
    page.evaluate("() => navigator.clipboard.writeText('Because 😀')")
    reach(page, page.get_by_role("textbox", name="Why?"), "ControlOrMeta+v")
    for pair in page.get_by_role("radiogroup").all():
        pair.get_by_role("radio").first.evaluate("radio => radio.click()")
    page.reload()
    shows(page, "Meals?")
    page.context.set_offline(True)
    reach(page, go_on, "Enter")
    expect(page.get_by_text("No connection")).to_be_visible()
    page.context.set_offline(False)

    shows(page, "Take a break")
    expect(go_on).to_be_disabled()
    stored = dict(own(live, person, "response", "question, answer"))
    assert len(stored.pop("aims").split(";")) == 3
    assert stored == {
        **{"window_width": "1200", "window_height": "800", "colour": "secret_right"},
        **{"often": "-1", "hand": "", "pets": "Dog", "meals": "Supper;Lunch;Tea"},
        **{"hours": "7.5", "why": "Because 😀"},
    }
    # S24. The keyboard is interaction, and a script's click is none.
    flags = json.loads(own(live, person, "participant", "flags")[0][0])
    assert flags["pasted"] == "Pasted text into why in about."
    assert flags["no_interaction"] == "Answered aims in about with no pointer, touch or key."
    assert "video_unwatched" not in flags
    execute(
        live,
        "UPDATE experiments_participant SET opens_at = datetime('now', '+2 seconds') "
        f"WHERE token = '{person.token}'",
    )
    page.reload()
    reach(page, go_on, "Enter")
    shows(page, "you can erase your data")
    reach(page, go_on, "Enter")
    shows(page, "DONE")
    page.reload()
    expect(page.get_by_label("Completion code")).to_have_text("DONE")
    reach(page, button(page, "What I agreed to"), "Enter")
    shows(page, "We record what you do.")


def test_s5_s13_declining_and_failing_have_their_codes_and_erasing_still_works(live, page):
    page.goto(f"{live.url}/s/strict/")
    expect(button(page, "I agree")).to_be_enabled()
    reach(page, button(page, "No, thanks"), "Enter")
    shows(page, "Nothing has been recorded")
    expect(page.get_by_label("Your code")).to_have_text("NO")

    person = join(page, live, "strict")
    page.get_by_label("Red").check()
    # The reply never reaches the page, whose reload is then just after the failure.
    page.route("**/next", lambda route: route.fetch())
    button(page, "Continue").click()
    eventually(lambda: page.wait_for_timeout(20) or person.place()["status"] == "screened_out")
    page.reload()
    shows(page, "The study ends here")
    expect(page.get_by_label("Your code")).to_have_text("OUT")
    reach(page, button(page, "Leave the study and erase my data"), "Enter")
    reach(page, button(page, "Erase my data"), "Enter")
    expect(page.get_by_text("You have left the study")).to_be_visible()
    assert own(live, person, "response", "answer") == []
    assert person.token not in page.evaluate("() => Object.keys(localStorage).join()")


def test_a_small_window_and_a_video_that_never_loads(live, page):
    page.set_viewport_size({"width": 800, "height": 600})
    page.clock.install()
    page.add_init_script("addEventListener('stalled', () => { window.stalled = true; }, true)")
    held = []
    page.route("**/*.webm", lambda route: held.append(route))
    person, unable = join(page, live, "cramped"), button(page, "I cannot make it larger")
    unable.click()

    expect(page.get_by_text("Please watch the whole video")).to_be_visible()
    page.wait_for_function("() => window.stalled")
    page.clock.fast_forward(20_000)
    expect(page.get_by_text("The video is not playing")).to_be_visible()
    held[0].abort()
    button(page, "Continue").click()

    unable.click()
    shows(page, "The study would end here")
    assert own(live, person, "participant", "status") == [("active",)]
    button(page, "End the study").click()
    expect(page.get_by_text("OUT", exact=True)).to_be_visible()
    [(flags,)] = own(live, person, "participant", "flags")
    assert set(json.loads(flags)) == {"small_window", "video_unwatched", "screened_out"}


def test_withdrawing_in_the_middle_of_a_task(live, page):
    person = join(page, live, "task")
    start(page, person)
    enrolment = "token => localStorage['studyplatform:enrolment:task:'] = JSON.stringify({token})"
    page.evaluate(enrolment, person.token)
    button(page, "Withdraw").click()
    shows(page, "Erase your data?")
    button(page, "Erase my data").click()
    expect(page.get_by_text("You have left the study")).to_be_visible()
    assert own(live, person, "trial", "id") == []
    assert person.token not in page.evaluate("() => JSON.stringify(localStorage)")


def test_a_finish_just_after_sleep_has_the_servers_time(live, page):
    # No heartbeat may correct the clock first.
    page.add_init_script(
        "const later = setTimeout; window.setTimeout = (f, ms) => later(f, ms === 5000 ? 1e8 : ms);"
    )
    trial = start(page, join(page, live, "task"))
    end_phase(page)
    moved = "started_at = datetime(started_at, '-200 seconds')"
    execute(live, f"UPDATE experiments_trial SET {moved} WHERE id = {trial}")
    page.evaluate(SLEEP)
    end_phase(page)
    expect(page.get_by_text("Your work is saved.")).to_be_visible()
    assert trial_row(live, trial, "finish_t")[0] > 200_000

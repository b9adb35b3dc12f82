"""The pages between tasks on a tablet, and that the checks can fail.

tests/steps takes the same steps by keyboard.
"""

import pytest
from playwright.sync_api import expect

from tests.reach.support import audit, button, end_phase, join
from tests.support.focus import reach, unseen_focus
from tests.support.touch import Finger, cramped_targets

FAULTY = """<meta name="viewport" content="width=device-width"><style>
    button { display: block; margin: 20px; height: 30px; }
    [id] { outline: none; }
    #pale:focus { outline: 3px solid #ddd; }
    #clipped:focus { outline: 3px solid; outline-offset: 2px; clip-path: inset(0); }
    #away { position: fixed; top: -90px; }
    p button { display: inline; margin: 0; width: 18px; }
</style><button>Fine</button><button id="bare">A</button><button id="pale">B</button>
<button id="clipped">C</button><button id="away">D</button><input id="caret">
<p><button>1</button><button>2</button></p><p style="height: 2000px">"""


def test_the_checks_find_faults(tablet):
    tablet.set_content(FAULTY)
    unseen = [html.split('"')[1] for html in unseen_focus(tablet)]
    assert unseen == ["bare", "pale", "clipped", "away", "caret"]
    assert cramped_targets(tablet) == [f"18 by 30: <button>{n}</button>" for n in (1, 2)]
    with pytest.raises(AssertionError, match="pointercancel"):
        Finger(tablet).drag((600, 600), (600, 300))


def test_every_step_shows_its_focus_and_takes_a_finger(served, tablet):
    page, finger = tablet, Finger(tablet)
    go_on = button(page, "Continue")

    def check(text):
        expect(page.get_by_text(text).filter(visible=True).first).to_be_visible()
        audit(page)

    page.goto(f"{served.url}/s/steps/")
    expect(button(page, "I agree")).to_be_enabled()
    check("Before you begin")
    finger.tap(button(page, "I agree"))
    check("Your window is large enough")
    finger.tap(go_on)
    check("Please watch the whole video")
    video = page.locator("video").bounding_box()
    finger.tap((video["x"] + 22, video["y"] + video["height"] - 48))  # Chromium's play button.
    finger.tap(go_on, page.get_by_text("Red", exact=True), go_on)
    check("You have one more attempt")
    finger.tap(page.get_by_text("Green"), go_on)

    page.get_by_text("Meals?").wait_for()
    finger.tap(page.get_by_label("-2, Never"), page.get_by_label("Left"), page.get_by_label("Dog"))
    finger.tap(*(button(page, meal) for meal in ("Tea", "Lunch", "Supper")), go_on)
    check("3 questions need your attention")
    for name, text in {"Sleep? hours": "7", "Why?": "Because"}.items():
        finger.tap(page.get_by_role("textbox", name=name))
        page.keyboard.insert_text(text)
    finger.tap(*(it.get_by_role("radio").first for it in page.get_by_role("radiogroup").all()))
    finger.tap(go_on)
    check("Go on when you are ready.")
    finger.tap(go_on)
    page.get_by_label("Your return link").wait_for()
    audit(page)

    finger.tap(button(page, "What I agreed to"))
    check("What you agreed to")
    finger.tap(button(page, "Close"), button(page, "Leave the study and erase my data"))
    check("Erase your data?")
    finger.tap(button(page, "Erase my data"))
    expect(page.get_by_text("You have left the study")).to_be_visible()


def test_declining_being_screened_out_and_waiting_for_a_pool(served, tablet):
    page = tablet
    page.goto(f"{served.url}/s/screens/")
    reach(page, button(page, "No, thanks"), "Enter")
    expect(page.locator("#declined")).to_be_visible()
    audit(page)

    page.reload()
    reach(page, button(page, "I agree"), "Enter")
    for outcome in ("You have one more attempt", "The study ends here"):
        page.get_by_text("Red", exact=True).click()
        reach(page, button(page, "Continue"), "Enter")
        expect(page.get_by_text(outcome)).to_be_visible()
    audit(page)

    join(page, served, "waits")
    end_phase(page)
    expect(page.get_by_role("heading", name="Waiting for the others")).to_be_visible()
    audit(page)

"""From an empty site to a team and paid participants, in Chromium."""

import json
import re

from playwright.sync_api import expect

from tests.dashboard import brief
from tests.dashboard.services import open_services
from tests.dashboard.world import SONA_TOKEN
from tests.running.client import eventually
from tests.support.accounts import fill_account, set_up_link
from tests.support.axe import violations


def look(page, name):
    assert (name, violations(page)) == (name, [])


def press(page, name):
    page.get_by_role("button", name=name, exact=True).click()


def follow(page, name):
    page.get_by_role("link", name=name).first.click()


def take_part(page, link, colour="blue"):
    page.goto(link)
    press(page, "I agree")
    page.get_by_label(colour).check()
    press(page, "Continue")
    expect(page.get_by_role("heading", name=re.compile("Thank you|ends here"))).to_be_visible()


def test_a_team_recruits_and_pays(site, page, browser, tmp_path):
    (tmp_path / "study.json").write_text(json.dumps(brief.definition()))
    with open_services() as services, browser.new_context() as visitors:
        site.env["STUDYPLATFORM_PROLIFIC_URL"] = services.url
        site.env["STUDYPLATFORM_PRIVATE_HOSTS"] = "127.0.0.1"
        site.env["STUDYPLATFORM_LOG_LEVEL"] = "INFO"
        site.run("loadstudy", tmp_path / "study.json")
        site.serve()
        guest, asked = visitors.new_page(), []
        page.on("request", lambda request: asked.append(request.url))

        page.goto(set_up_link(site))
        look(page, "set-up")
        fill_account(page, "lead")
        look(page, "studies")
        recruit(page, guest, services)
        invite(page, guest)
        for link, name in (("Your account", "account"), ("Accounts", "accounts"), ("API", "api")):
            follow(page, link)
            look(page, name)

    assert all(url.startswith((site.url, "data:")) for url in asked)
    assert SONA_TOKEN not in site.logs()["serve"]


def recruit(page, guest, services):
    follow(page, "A <brief> synthetic study")
    follow(page, "Recruitment")
    look(page, "recruitment-empty")
    page.get_by_label("Server-side completion URL").fill(services.completion_url)
    press(page, "Save")
    press(page, "Turn the open link off")
    press(page, "Make a lab code")
    page.get_by_label("Names or email addresses").fill("first@example.org\nsecond@example.org")
    press(page, "Make links")
    with page.expect_download() as saving:
        follow(page, "Download CSV")
    take_part(guest, re.search(r"http[^,]+", saving.value.path().read_text())[0])

    def link(label):
        return page.get_by_role("textbox", name=label).input_value()

    services.faults = [(503, "Prolific is away")]
    prolific = link("Study link for Prolific")
    take_part(guest, re.sub("{{%.*?%}}", "abc", prolific))
    follow(guest, "Return to Prolific")
    expect(guest.get_by_text("Prolific is away")).to_be_visible()
    guest.goto(re.sub("{{%.*?%}}", "abc", prolific))
    press(guest, "Go on where I left off")
    follow(guest, "Return to Prolific")
    take_part(guest, re.sub("{{%.*?%}}", "def", prolific), "red")
    follow(guest, "Return to Prolific")
    guest.goto(re.sub("{{%.*?%}}", "ghi", prolific))
    press(guest, "No, thanks")
    follow(guest, "Return to Prolific")
    expect(guest.get_by_text("Submission recorded")).to_be_visible()
    assert services.returned == [("DONE1", None), ("OUT1", None), ("NO1", None)]

    services.faults = ["lose"]
    for code in ("1234", "9999"):
        take_part(guest, link("Study URL for SONA").replace("%SURVEY_CODE%", code))
    code = page.locator(".lab-code").inner_text()
    guest.goto(page.url.partition("/studies/")[0] + "/join/")
    look(guest, "join")
    guest.keyboard.type(code.lower() + "\n")
    expect(guest.get_by_role("button", name="I agree")).to_be_visible()
    take_part(guest, guest.url)

    page.get_by_label("Label, recruiter id or name").fill("first@example.org")
    press(page, "Reissue")
    guest.goto(link("Reissued link"))
    expect(guest.get_by_role("heading", name="Thank you")).to_be_visible()
    look(page, "recruitment")
    follow(page, "Show it large")
    look(page, "lab")
    page.goto(page.url.replace("/lab/", "/payments/"))
    settled = page.get_by_text(re.compile("credit (granted|failed)"))
    eventually(lambda: page.reload() and settled.count() == 2)
    assert services.credited == ["1234"]
    expect(page.get_by_text("Invalid survey_code")).to_be_visible()
    look(page, "payments")
    page.get_by_label("Choose everyone on this page").check()
    press(page, "Mark as paid")
    expect(page.get_by_text("6 people are now marked as paid")).to_be_visible()


def invite(page, guest):
    follow(page, "Team")
    page.get_by_label("Who it is for").fill("The statistician")
    press(page, "Make a link")
    guest.goto(page.get_by_role("textbox", name="Invitation link").input_value())
    look(guest, "invitation")
    fill_account(guest, "statistician")
    follow(guest, "Results")
    expect(guest.get_by_role("link", name="Exports")).to_be_visible()
    expect(guest.get_by_role("link", name="Recruitment")).to_have_count(0)
    follow(page, "Team")
    press(page, "Make a link")
    look(page, "team")
    follow(page, "Audit log")
    expect(page.get_by_role("row", name="statistician Accepted an invitation")).to_be_visible()
    look(page, "audit")

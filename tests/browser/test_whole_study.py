"""A researcher who never opens a terminal: no command runs once the server has started."""

import csv
import io
import zipfile

import pytest
from playwright.sync_api import expect

from tests.browser.sorter import Sorter
from tests.support.accounts import PASSWORD, USERNAME, first_login
from tests.support.axe import violations
from tests.support.site import open_site

PATIENCE = 90_000


@pytest.fixture(scope="module")
def served():
    with open_site("embedded") as site:
        site.serve()
        yield site


@pytest.fixture(scope="module")
def accounts():
    return set()


@pytest.fixture
def researcher(served, accounts, page):
    page.context.set_default_timeout(PATIENCE)
    expect.set_options(timeout=PATIENCE)
    if accounts:
        page.goto(served.url)
        page.get_by_label("Username").fill(USERNAME)
        page.get_by_label("Password").fill(PASSWORD)
        page.get_by_role("button", name="Log in").click()
    else:
        first_login(page, served)
        accounts.add(USERNAME)
    return page


def button(page, name):
    return page.get_by_role("button", name=name, exact=True)


def tab(page, name):
    page.get_by_role("navigation", name="Study").get_by_role("link", name=name).click()


def editor(page):
    return page.get_by_role("textbox", name="Study file")


def retype(page, old, new):
    """Select some text, and type over it."""
    select = """(box, old) => {
        const at = box.value.indexOf(old);
        box.focus();
        box.setSelectionRange(at, at + old.length);
        return at;
    }"""
    assert editor(page).evaluate(select, old) >= 0
    page.keyboard.insert_text(new)


def start_study(page, example, slug):
    page.get_by_role("link", name="New study").first.click()
    page.locator(f'[value="{example}"]').check()
    page.get_by_label("Address, as in").fill(slug)
    button(page, "Start from the example").click()
    expect(page.locator("#verdict")).to_have_text("No errors")


def table(archive, name):
    [member] = [path for path in archive.namelist() if path.split("/")[-1] == f"{name}.csv"]
    return list(csv.DictReader(io.StringIO(archive.read(member).decode(), newline="")))


def test_from_first_login_to_the_export(served, researcher, browser, shared_data):
    page = researcher
    polis = shared_data / "comments" / "polis" / "15-per-hour-seattle" / "comments.csv"
    with polis.open(encoding="utf-8", newline="") as file:
        accepted = {row["comment-id"] for row in csv.DictReader(file) if row["moderated"] == "1"}
    start_study(page, "sorting/within", "wages")

    tab(page, "Corpora")
    page.get_by_label("File or zip").set_input_files(polis)
    page.get_by_label("Name in the study file").fill("town")
    button(page, "Upload and import").click()
    card = page.get_by_role("article", name="town")
    expect(card).to_contain_text(f"{len(accepted)} documents (short documents) · corpora/town/")
    card.get_by_text("skipped").click()
    expect(card).to_contain_text("The moderators rejected it.")
    card.get_by_text("Choose the columns").click()
    card.get_by_label("Column of documents").select_option("comment-body")
    card.get_by_label("Keep only rows whose").select_option("moderated")
    card.get_by_label("is one of").fill("1")
    assert violations(page) == []
    button(card, "Import with these choices").click()
    expect(card).to_contain_text(f"keeps {len(accepted)} of")
    card.get_by_role("link", name="Browse").click()
    expect(page.locator(".items li")).to_have_count(len(accepted))

    tab(page, "Design")
    expect(page.locator("#verdict")).to_have_text("No errors")
    retype(page, "documents: 25", "documnts: 4")
    faulty = page.locator("#copy [data-fault]")
    expect(faulty).to_contain_text("documnts: 4")
    expect(page.get_by_role("list", name="Errors")).to_contain_text("Did you mean 'documents'?")
    retype(page, "documnts", "documents")
    retype(page, "what should our town change?", "what of a $15 wage?")
    retype(page, "participants: 32", "participants: 8")
    expect(page.locator("#curves")).to_contain_text("8 planned")
    expect(faulty).to_have_count(0)
    expect(page.locator("#sequences tbody tr")).to_have_count(4)
    assert violations(page) == []

    with page.context.expect_page() as opened:
        page.get_by_role("link", name="random town").last.click()
    with opened.value as preview:
        assert len(Sorter(preview).start().dots()) == 4
        expect(preview.locator(".workspace")).to_contain_text("what of a $15 wage?")
        expect(preview.get_by_role("complementary", name="Preview")).to_be_visible()
    assert page.request.get(f"{served.url}/s/wages/").status == 404

    button(page, "Publish…").click()
    expect(page.locator(".diff ins").filter(has_text="documents: 4")).to_be_visible()
    button(page, "Publish version 1").click()
    expect(page.get_by_role("form", name="Enrolment")).to_contain_text("Version 1 is open")
    tab(page, "Monitor")
    expect(page.get_by_role("heading", name="Nobody has joined yet")).to_be_visible()

    with browser.new_context(viewport={"width": 1440, "height": 900}) as elsewhere:
        elsewhere.set_default_timeout(PATIENCE)
        sorter = Sorter(elsewhere.new_page()).join(served.url, "wages", pages=1)
        page.get_by_role("link", name="Watch: P001").click()
        screen, made = page.locator("#screen"), {}
        for name in ("For <b>it</b>", "Against"):
            made[name] = sorter.dots()
            sorter.select_all()
            sorter.make(name)
            if len(made) == 1:
                # The researcher sees the category while the trial still runs.
                expect(screen).to_contain_text(name)
            sorter.finish()
            if len(made) == 1:
                sorter.start()
        button(sorter.page, "Continue").wait_for()
        for choice in sorter.page.get_by_label("Both the same").all():
            choice.check()
        button(sorter.page, "Continue").click()
        sorter.page.locator(".code").wait_for()

        tab(page, "Design")
        button(page, "Close").click()
        expect(page.get_by_role("form", name="Enrolment")).to_contain_text("The study is closed.")
        sorter.page.goto(f"{served.url}/s/wages/")
        button(sorter.page, "That was someone else").click()
        expect(sorter.page.get_by_text("This study has ended.")).to_be_visible()
        expect(button(sorter.page, "I agree")).to_be_hidden()

    tab(page, "Monitor")
    page.get_by_role("link", name="P001", exact=True).click()
    page.get_by_role("link", name="Replay").first.click()
    scrubber = page.get_by_label("Time in the trial")
    expect(page.locator("#loading")).to_be_hidden()
    scrubber.press("End")
    expect(screen).to_contain_text("For <b>it</b>")
    scrubber.press("Home")
    expect(screen).not_to_contain_text("For <b>it</b>")

    tab(page, "Exports")
    button(page, "Make an export").click()
    with page.expect_download() as download:
        page.get_by_role("link", name="Download", exact=True).click()
    with zipfile.ZipFile(download.value.path()) as export:
        people, trials, rows = (table(export, n) for n in ("participants", "trials", "categories"))
    assert [(row["participant"], row["status"]) for row in people] == [("P001", "finished")]
    assert {(row["category_name"], row["dot"]) for row in rows} == {
        (name, dot) for name, dots in made.items() for dot in dots
    }
    [town] = [trial["trial"] for trial in trials if trial["topic"] == "town"]
    sorted_there = {row["document"] for row in rows if row["trial"] == town}
    assert len(sorted_there) == 4
    assert sorted_there <= accepted


def test_no_edit_is_lost_and_the_draft_can_be_rehearsed(served, researcher):
    page, context = researcher, researcher.context
    draft = f"{served.url}/api/v1/studies/edits/draft"
    start_study(page, "sorting/within", "edits")

    def saved(page):
        expect(page.locator("#saved")).to_have_text("Saved")
        return page.request.get(draft).json()["source"]

    # A tab is closed while the server refuses to save, and another edits meanwhile.
    with context.new_page() as other:
        other.goto(page.url)
        # Not `route`, which would let through what the tab sends as it closes.
        other.evaluate("() => { window.fetch = async () => new Response('', { status: 503 }) }")
        expect(other.locator("#verdict")).to_have_text("No errors")
        retype(other, "documents: 25", "documents: 4")
        expect(other.get_by_role("alert").filter(has_text="kept in this browser")).to_be_visible()
    retype(page, "limit: 8m", "limit: 7m")
    assert "documents: 25" in saved(page)
    page.reload()
    expect(page.locator("#news")).to_contain_text("merged")
    source = saved(page)
    assert ("documents: 4" in source, "limit: 7m" in source) == (True, True)
    assert editor(page).input_value() == source

    # Two change the same line.
    with context.new_page() as other:
        other.goto(page.url)
        other.route(draft, lambda route: route.abort())
        expect(other.locator("#verdict")).to_have_text("No errors")
        retype(other, "seed: 1999", "seed: 1")
        retype(page, "seed: 1999", "seed: 2")
        saved(page)
        other.unroute(draft)
        button(other, "Keep mine").wait_for()
        assert {"seed: 1", "seed: 2"} <= {
            line[:7] for line in editor(other).input_value().splitlines()
        }
        assert "<<<" not in page.request.get(draft).json()["source"]
        button(other, "Keep mine").click()
        assert saved(other) == source.replace("seed: 1999", "seed: 1")

    page.get_by_label("Participants", exact=True).fill("3")
    page.get_by_label("Effect of a level").select_option("display=random")
    button(page, "Rehearse").click()
    page.get_by_role("link", name="See the rehearsal’s results").click()
    expect(page.get_by_text("3 simulated participants of 32 planned")).to_be_visible()
    assert page.request.get(f"{served.url}/s/edits/").status == 404

"""A participant's way into and out of a task, in a browser."""

import re

from playwright.sync_api import expect

from tests.running.client import Person

expect.set_options(timeout=30_000)


def button(page, name):
    return page.get_by_role("button", name=name, exact=True)


def join(page, site, slug):
    page.goto(f"{site.url}/s/{slug}/")
    button(page, "I agree").click()
    page.wait_for_url(re.compile("/run/"))
    return Person(site, token=page.url.rpartition("/")[2])


def start(page, person):
    trial = person.step["trial"]
    button(page, "Start").click()
    expect(page.locator(".workspace .stage")).to_be_visible()
    return trial


def end_phase(page):
    action = page.locator(".bar .button")
    words = action.inner_text()
    action.click()
    button(page, "Yes, go on").click()
    expect(action.filter(has_text=words)).to_have_count(0)


def finish(page):
    end_phase(page)
    end_phase(page)
    expect(page.get_by_text("Your work is saved.")).to_be_visible()

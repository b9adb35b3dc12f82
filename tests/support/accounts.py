"""Getting into a fresh site as its first researcher does, with no command."""

import re

from playwright.sync_api import Page

from tests.support.site import Site

USERNAME = "researcher"
PASSWORD = "only for this test"


def set_up_link(site: Site) -> str:
    """The newest link that `serve` printed."""
    return str(re.findall(r"http\S+/set-up/\S+", site.logs()["serve"])[-1])


def fill_account(page: Page, username: str) -> None:
    page.get_by_label("Username").fill(username)
    page.get_by_label("Password", exact=True).fill(PASSWORD)
    page.get_by_label("Password confirmation").fill(PASSWORD)
    page.get_by_role("button", name="Create the account").click()
    page.get_by_role("heading", name="Studies", exact=True).wait_for()


def first_login(page: Page, site: Site) -> None:
    """Leave `page` on the list of studies, logged in as an administrator."""
    page.goto(set_up_link(site))
    fill_account(page, USERNAME)

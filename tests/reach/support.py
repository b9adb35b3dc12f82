"""A participant with only a keyboard, and the checks that every page must pass."""

from tests.support.axe import every_violation
from tests.support.focus import reach, unseen_focus
from tests.support.touch import cramped_targets


def button(page, name):
    return page.get_by_role("button", name=name, exact=True)


def audit(page, exempt=":not(*)"):
    """Every tab stop shows its focus, no target is cramped, and axe finds nothing."""
    assert every_violation(page) + cramped_targets(page, exempt) + unseen_focus(page) == []


def join(page, site, slug):
    """Consent and start the first task, by keyboard."""
    page.goto(f"{site.url}/s/{slug}/")
    reach(page, button(page, "I agree"), "Enter")
    start(page)


def start(page):
    reach(page, button(page, "Start"), "Enter")
    page.locator(".workspace .stage").wait_for()


def end_phase(page):
    """By keyboard."""
    reach(page, page.locator(".bar .button"), "Enter")
    reach(page, button(page, "Yes, go on"), "Enter")

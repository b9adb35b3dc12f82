"""Accessibility checks by axe-core."""

from typing import Any

from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import Frame, Page

_RUN = """async () =>
    (await window.axe.run({ resultTypes: ["violations"], iframes: false })).violations"""


def violations(page: Page) -> list[str]:
    """Describe each serious or critical fault on the page, with the elements that have it."""
    found = Axe().run(page).response["violations"]
    return [_described(fault) for fault in found if fault["impact"] in ("serious", "critical")]


def every_violation(frame: Page | Frame) -> list[str]:
    """The same for faults of any weight, in this document alone."""
    if not frame.evaluate("() => 'axe' in window"):
        frame.evaluate(Axe().axe_script)
    return [_described(fault) for fault in frame.evaluate(_RUN)]


def _described(fault: dict[str, Any]) -> str:
    return f"{fault['id']}: {fault['help']}: {[node['html'] for node in fault['nodes'][:3]]}"

"""Drives the insights apparatus as a participant does."""

from playwright.sync_api import Locator, Page, expect

from tests.browser.driver import Driver


class Analyst(Driver):
    def __init__(self, page: Page) -> None:
        super().__init__(page, page.locator(".insights:not([inert])"))
        self.stage = page.locator(".insights")

    def button(self, name: str) -> Locator:
        return self.stage.get_by_role("button", name=name, exact=True)

    def open(self, view: str) -> None:
        self.stage.locator(".top").get_by_role("button", name=view, exact=True).click()

    def side(self, panel: str) -> None:
        self.stage.locator(".right .tabs").get_by_role("button", name=panel).click()

    def on_screen(self, surface: str, x: float, y: float) -> tuple[float, float]:
        """From a chart's own units, in which each is 806 wide."""
        box = self.stage.locator(surface).bounding_box()
        assert box is not None
        return box["x"] + x * box["width"] / 806, box["y"] + y * box["width"] / 806

    def drag(self, surface: str, start: tuple[float, float], end: tuple[float, float]) -> None:
        self.page.mouse.move(*self.on_screen(surface, *start))
        self.page.mouse.down()
        self.page.mouse.move(*self.on_screen(surface, *end), steps=3)
        self.page.mouse.up()

    def plot(self, across: str, up: str) -> None:
        self.stage.locator('[data-act="plot"][data-arg="x"]').select_option(across)
        self.stage.locator('[data-act="plot"][data-arg="y"]').select_option(up)

    def pick(self, item: str) -> None:
        self.stage.locator('[data-scroll="items"]').get_by_text(item, exact=True).click()

    def annotate(
        self, template: str, tags: str = "", note: str = "", save: str = "Save insight"
    ) -> None:
        self.stage.locator(".templates").get_by_role("button", name=template).click()
        self.stage.get_by_label("Other tags").fill(tags)
        self.stage.get_by_label("Notes (optional)").fill(note)
        self.button(save).click()
        expect(self.stage.locator(".draft")).to_have_count(0)

    def group_by(self, kind: str) -> None:
        self.button(f"Group by this alone: {kind}").click()

    def captions(self) -> Locator:
        return self.stage.locator(".caption")

    def cards(self) -> Locator:
        return self.stage.locator(".right [data-card]")

    def hypothesise(self, claim: str) -> None:
        self.stage.get_by_label("Your hypothesis").fill(claim)
        self.button("Save hypothesis").click()

    def finish(self) -> None:
        self.end_phase("Finish")
        expect(self.stage).to_have_count(0)

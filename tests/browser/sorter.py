"""A participant's hands and eyes on the sorting task: real mouse and keys."""

from playwright.sync_api import Locator, Page, expect

from tests.browser.driver import Driver

Point = tuple[float, float]

_PLACES = """(map) => {
    const field = map.getBoundingClientRect();
    return [...map.querySelectorAll("[data-dot]")].map((dot) => {
        const { x, y, width, height } = dot.getBoundingClientRect();
        const place = [x + width / 2 - field.x, y + height / 2 - field.y];
        return [dot.dataset.dot, place.map((pixels) => (1000 * pixels) / field.width)];
    });
}"""


class Sorter(Driver):
    def __init__(self, page: Page) -> None:
        self.map = page.locator(".live").get_by_role("listbox")
        self.status = page.locator(".live").get_by_role("status")
        super().__init__(page, self.map)

    def places(self) -> dict[str, Point]:
        """Where each dot is drawn, in map units."""
        return {dot: (round(x, 2), round(y, 2)) for dot, (x, y) in self.map.evaluate(_PLACES)}

    def dots(self) -> list[str]:
        return list(self.places())

    def marks(self) -> dict[str, str]:
        """The mark on each dot that has one."""
        pairs = self.map.get_by_role("option").evaluate_all(
            "(dots) => dots.map((dot) => [dot.dataset.dot, dot.textContent])"
        )
        return {dot: mark for dot, mark in pairs if mark}

    def opened(self) -> list[str]:
        """The dots whose comments are in the reading pane."""
        cards = self.page.get_by_role("article")
        return list(cards.evaluate_all("(cards) => cards.map((card) => card.dataset.comment)"))

    def names(self) -> list[str]:
        fields = self.page.get_by_role("textbox")
        return list(fields.evaluate_all("(fields) => fields.map((field) => field.value)"))

    def dot(self, id: str) -> Locator:
        return self.map.locator(f'[data-dot="{id}"]')

    def card(self, id: str) -> Locator:
        return self.page.locator(f'[data-comment="{id}"]')

    def row(self, mark: int | str) -> Locator:
        name = self.page.get_by_role("textbox", name=f"Name of category {mark}", exact=True)
        return self.page.get_by_role("listitem").filter(has=name)

    def centre(self, target: str | Locator) -> Point:
        """On the screen."""
        box = (self.dot(target) if isinstance(target, str) else target).bounding_box()
        assert box
        return box["x"] + box["width"] / 2, box["y"] + box["height"] / 2

    def click(self, id: str) -> None:
        self.page.mouse.click(*self.centre(id))

    def drag(self, start: Point, end: Point, release: bool = True) -> None:
        self.page.mouse.move(*start)
        self.page.mouse.down()
        self.page.mouse.move(*end, steps=3)
        if release:
            self.page.mouse.up()

    def box(self, corner: Point, opposite: Point, release: bool = True) -> None:
        """Drag a rectangle, given in map units."""
        field = self.map.bounding_box()
        assert field
        unit = field["width"] / 1000
        start, end = ((field["x"] + x * unit, field["y"] + y * unit) for x, y in (corner, opposite))
        self.drag(start, end, release)

    def select_all(self) -> None:
        """Start at whichever corner has no dot, since a drag from a dot carries it."""
        corners = [(0, 0), (0, 1000), (1000, 0), (1000, 1000)]
        places = self.places().values()
        x, y = max(corners, key=lambda c: min(abs(c[0] - x) + abs(c[1] - y) for x, y in places))
        self.box((x, y), (1000 - x, 1000 - y))

    def make(self, name: str) -> None:
        self.page.get_by_role("button", name="+ New category").click()
        expect(self.page.locator("input:focus")).to_have_value("")
        self.page.keyboard.type(name)
        self.press("Enter")

    def finish(self) -> None:
        self.end_phase("Finish")

"""A finger on a tablet, through the DevTools protocol, so that Chromium makes the gestures."""

from playwright.sync_api import Locator, Page, expect

Point = tuple[float, float]

TABLET = {"viewport": {"width": 1180, "height": 820}, "has_touch": True, "is_mobile": True}
# No finger lands and lifts at one spot. This is less than a browser allows for a tap.
SLIP = 6
STEPS = 5
REST_MS = 120

_WATCH = """() => {
    window.stolen = [];
    window.watching?.abort();
    const options = { capture: true, signal: (window.watching = new AbortController()).signal };
    for (const type of ["pointercancel", "scroll"])
        addEventListener(type, () => window.stolen.push(type), options);
}"""
# WCAG 2.5.8: a target is 24 pixels each way, or a circle of that size on it touches no other.
_CRAMPED = """(exempt) => {
    const controls = "button, a[href], input, select, textarea, summary, [role=checkbox]";
    const targets = [...document.querySelectorAll(controls)].flatMap((control) => {
        const node = control.closest("label") ?? control;
        const box = node.getBoundingClientRect();
        const [x, y] = [box.x + box.width / 2, box.y + box.height / 2];
        if (node.matches(exempt) || !node.contains(document.elementFromPoint(x, y))) return [];
        return { node, box, x, y, small: Math.min(box.width, box.height) < 23.95 };
    });
    const touches = ({ x, y }, { box, small, ...other }) =>
        Math.hypot(Math.max(box.x - x, x - box.right, 0), Math.max(box.y - y, y - box.bottom, 0))
            < 11.95 || (small && Math.hypot(x - other.x, y - other.y) < 23.95);
    return targets
        .filter((it) => it.small && targets.some((to) => to.node !== it.node && touches(it, to)))
        .map(({ node, box }) =>
            `${box.width.toFixed()} by ${box.height.toFixed()}: ${node.outerHTML.slice(0, 120)}`);
}"""


def cramped_targets(page: Page, exempt: str = ":not(*)") -> list[str]:
    """Name each control in sight that is too small and too near another for a finger."""
    return list(page.evaluate(_CRAMPED, exempt))


class Finger:
    def __init__(self, page: Page) -> None:
        self.page = page
        self._session = page.context.new_cdp_session(page)

    def _touch(self, type: str, *points: Point) -> None:
        touches = [{"x": x, "y": y} for x, y in points]
        self._session.send("Input.dispatchTouchEvent", {"type": type, "touchPoints": touches})

    def at(self, target: Point | Locator) -> Point:
        """The middle of an element, once it is enabled and at rest."""
        if not isinstance(target, Locator):
            return target
        expect(target).to_be_enabled()
        target.scroll_into_view_if_needed()
        box = target.bounding_box()
        assert box
        return box["x"] + box["width"] / 2, box["y"] + box["height"] / 2

    def tap(self, *targets: Point | Locator) -> None:
        for target in targets:
            x, y = self.at(target)
            self._touch("touchStart", (x, y))
            self._touch("touchMove", (x + SLIP, y))
            self._touch("touchEnd")

    def swipe(self, start: Point | Locator, end: Point | Locator) -> None:
        (x, y), (to_x, to_y) = self.at(start), self.at(end)
        self._touch("touchStart", (x, y))
        for step in range(1, STEPS + 1):
            self._touch("touchMove", (x + (to_x - x) * step / STEPS, y + (to_y - y) * step / STEPS))
        # Lifted in motion, the finger would start a fling, which the next tap only stops.
        self.page.wait_for_timeout(REST_MS)
        self._touch("touchMove", (to_x + 1, to_y))
        self._touch("touchEnd")

    def drag(self, start: Point | Locator, end: Point | Locator) -> None:
        """Swipe, and fail if the browser takes that for scrolling."""
        start, end = self.at(start), self.at(end)
        self.page.evaluate(_WATCH)
        self.swipe(start, end)
        stolen = self.page.evaluate("() => window.stolen")
        assert not stolen, f"The browser took the drag: {stolen}"

"""A participant's hands and eyes on the composition task, in board coordinates."""

import json
from collections.abc import Iterable
from pathlib import Path
from typing import Any, NamedTuple

from playwright.sync_api import Locator, Page, expect

from tests.browser.driver import Driver
from tests.support.requirements import CHECKOUT

Point = tuple[float, float]

BOARD_WIDTH = 1440
ENERGY = {
    "prompt": "How should a region get its energy in thirty years, and what would it give up?",
    "queries": [
        "fossil fuels",
        "nuclear power",
        "electric vehicles",
        "climate change",
        "oil spill",
    ],
}
BUNDLED = CHECKOUT / "experiments" / "examples" / "ideation" / "pages" / "index.csv"
HEAT = {
    "prompt": "How could a town stay cool?",
    "queries": ["shade trees", "water", "wind", "roofs", "gardens", "streets"],
}

# The newest clipping that is not yet the participant's and whose middle nothing covers.
_FRESH = """(board, kind) => [...board.querySelectorAll("[data-element]:not(.own)")]
    .findLast((node) => {
        const { x, y, width, height } = node.getBoundingClientRect();
        const seen = board.ownerDocument.elementFromPoint(x + width / 2, y + height / 2) === node;
        return seen && (!kind || node.dataset.kind === kind);
    })?.dataset.element"""


class Box(NamedTuple):
    x: float
    y: float
    width: float
    height: float

    @property
    def centre(self) -> Point:
        return self.at(0.5, 0.5)

    def at(self, across: float, down: float) -> Point:
        return self.x + self.width * across, self.y + self.height * down

    def overlaps(self, other: "Box") -> bool:
        wide = min(self.x + self.width, other.x + other.width) - max(self.x, other.x)
        tall = min(self.y + self.height, other.y + other.height) - max(self.y, other.y)
        return wide > 0 and tall > 0


def write_study(folder: Path, slug: str, pages: Path, *tasks: dict[str, Any]) -> Path:
    """Write a study with one composition task for each set of settings."""
    steps = [
        {"task": "composition", "name": f"task{n}", "settings": {"corpus": "pages", **settings}}
        for n, settings in enumerate(tasks, 1)
    ]
    study = {
        "format": 1,
        "slug": slug,
        "title": "Developing ideas",
        "seed": 1,
        "participants": 100,
        "consent": "This is a test.",
        "corpora": {"pages": {"path": str(pages)}},
        "sessions": [{"name": "main", "steps": steps}],
    }
    path = folder / f"{slug}.json"
    path.write_text(json.dumps(study))
    return path


class Composer(Driver):
    def __init__(self, page: Page) -> None:
        self.board = page.locator(".live .board")
        super().__init__(page, self.board)

    def stop_collecting(self) -> None:
        self.end_phase("Stop collecting")
        self.page.get_by_role("button", name="Finish").wait_for()

    def record(self, id: str) -> dict[str, Any]:
        record: dict[str, Any] = self.state()["elements"][id]
        return record

    def element(self, id: str) -> Locator:
        return self.board.locator(f'[data-element="{id}"]')

    def wait_for_clippings(self, count: int) -> None:
        """Wait until the stream has shown that many."""
        self.page.wait_for_function(
            """(count) => [...document.querySelectorAll('[data-element^="c"]')]
                .some((node) => node.dataset.element.slice(1) >= count - 1)""",
            arg=count,
            timeout=120_000,
        )

    def fresh(self, kind: str | None = None) -> str:
        """A clipping of the stream that can be grabbed by its middle."""
        for _ in range(300):
            if id := self.board.evaluate(_FRESH, kind):
                return str(id)
            self.page.wait_for_timeout(100)
        raise AssertionError(f"No {kind or 'clipping'} appeared.")

    def box(self, target: str | Locator) -> Box:
        """Where an element, or any part of the page, is drawn."""
        locator = self.element(target) if isinstance(target, str) else target
        found, board = locator.bounding_box(), self.board.bounding_box()
        assert found
        assert board
        scale = board["width"] / BOARD_WIDTH
        sides = found["x"] - board["x"], found["y"] - board["y"], found["width"], found["height"]
        return Box(*(round(side / scale, 1) for side in sides))

    @property
    def cool(self) -> Box:
        return self.box(self.board.locator(".cool"))

    def on_screen(self, point: Point) -> Point:
        board = self.board.bounding_box()
        assert board
        scale = board["width"] / BOARD_WIDTH
        return board["x"] + point[0] * scale, board["y"] + point[1] * scale

    def point_at(self, point: Point, steps: int = 1) -> None:
        self.page.mouse.move(*self.on_screen(point), steps=steps)

    def drag(self, start: Point, end: Point, release: bool = True) -> None:
        self.point_at(start)
        self.page.mouse.down()
        self.point_at(end, steps=4)
        if release:
            self.page.mouse.up()

    def move(self, id: str, to: Point) -> None:
        self.drag(self.box(id).centre, to)

    def pull(self, handle: str, by: Point) -> None:
        """Drag a handle of the selection or the border, given as a CSS selector."""
        x, y = self.box(self.board.locator(handle)).centre
        self.drag((x, y), (x + by[0], y + by[1]))

    def collect(self, to: Point, kind: str | None = None) -> str:
        """Drag a clipping's middle to a point. Pressing comes first, since the stream runs on."""
        pressed = self.box(self.fresh(kind)).centre
        self.point_at(pressed)
        self.page.mouse.down()
        id = str(self.board.locator(".element.selected").get_attribute("data-element"))
        # A newer clipping may have come under the pointer, and is then not held by its middle.
        x, y = self.box(id).centre
        self.point_at((to[0] + pressed[0] - x, to[1] + pressed[1] - y), steps=4)
        self.page.mouse.up()
        return id

    def select(self, ids: Iterable[str]) -> None:
        for count, id in enumerate(ids):
            self.element(id).click(modifiers=["Shift"] if count else [])

    def write(self, at: Point, text: str, finish: bool = True) -> str:
        self.page.mouse.dblclick(*self.on_screen(at))
        expect(self.page.get_by_role("textbox", name="Note")).to_be_focused()
        self.page.keyboard.type(text)
        id = self.board.locator('[data-kind="annotation"]').last.get_attribute("data-element")
        if finish:
            self.press("Escape")
        return str(id)

    def use(self, tool: str) -> None:
        self.page.get_by_role("group", name="Tools").get_by_role(
            "button", name=tool, exact=True
        ).click()

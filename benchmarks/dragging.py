"""Frames a second while dragging on a board of 150 elements from the real pages.

Run `python -m benchmarks.dragging`. A real trial is filled by keyboard, then dragged on with the
mouse in headless Chromium, which draws without a graphics card.
"""

import sys
import tempfile
import time
from pathlib import Path
from typing import NamedTuple

import numpy as np

from tests.browser.composer import ENERGY, Composer, write_study
from tests.support.browser import open_browser
from tests.support.requirements import Missing, shared_data
from tests.support.site import open_site

ELEMENTS = 150
NOTES = 10
SECONDS = 6
# The display gives 60 frames a second at most, so this allows one in fifty to be late.
LEAST_RATE = 58.8

RECORD_FRAMES = """() => {
    const frames = (window.frameTimes = []);
    const note = (time) => frames === window.frameTimes && frames.push(time)
        && requestAnimationFrame(note);
    requestAnimationFrame(note);
}"""
TAKE_FRAMES = "() => { const frames = window.frameTimes; window.frameTimes = null; return frames; }"


class Figures(NamedTuple):
    frames: float
    moves: float
    slow_frame_ms: float
    work_ms: float


def fill(composer: Composer) -> None:
    """Collect and write until the board is full, with each note connected to a clipping."""
    for _ in range(NOTES):
        composer.fresh()
        composer.press("Escape", "n", "Enter")
        clipping = composer.board.locator(".element.selected").get_attribute("data-element")
        composer.press("t")
        composer.page.keyboard.insert_text("A note on what these have in common")
        composer.press("Escape")
        composer.element(str(clipping)).click(modifiers=["Shift"], force=True)
        composer.press("c")
    while composer.board.locator("[data-element]").count() < ELEMENTS:
        composer.fresh()
        composer.press("Escape", "n", "Enter")
    composer.press("Escape")


def measure(composer: Composer) -> Figures:
    """Drag whatever lies in the middle of the board to and fro."""
    page, (x, y) = composer.page, composer.on_screen(composer.cool.centre)
    session = page.context.new_cdp_session(page)
    session.send("Performance.enable", {"timeDomain": "threadTicks"})

    def work() -> float:
        metrics = session.send("Performance.getMetrics")["metrics"]
        return float(next(m["value"] for m in metrics if m["name"] == "TaskDuration"))

    page.mouse.move(x, y)
    page.mouse.down()
    page.mouse.move(x + 10, y, steps=3)
    if composer.board.get_attribute("data-gesture") != "drag":
        raise RuntimeError("Nothing was under the pointer.")
    page.evaluate(RECORD_FRAMES)
    began, worked, moves = time.monotonic(), work(), 0
    while time.monotonic() - began < SECONDS:
        for dx, dy in [(250, 120), (-250, 120), (-250, -120), (250, -120)]:
            page.mouse.move(x + dx, y + dy, steps=30)
            moves += 30
    seconds, worked = time.monotonic() - began, work() - worked
    gaps = np.diff(page.evaluate(TAKE_FRAMES))
    composer.press("Escape")
    page.mouse.up()
    slow = float(np.percentile(gaps, 99))
    return Figures(1000 / gaps.mean(), moves / seconds, slow, 1000 * worked / moves)


def main() -> int:
    pages = shared_data() / "pages" / "index.csv"
    results = {}
    with tempfile.TemporaryDirectory() as folder, open_site() as site, open_browser() as browser:
        settings = ENERGY | {"pace": "0.4s", "collect": "5m"}
        site.run("loadstudy", write_study(Path(folder), "dragging", pages, settings))
        page = browser.new_page(viewport={"width": 1440, "height": 900})
        composer = Composer(page).join(site.serve(), "dragging")
        fill(composer)
        results["one element, stream running at 0.4 s"] = measure(composer)
        composer.stop_collecting()
        results["one element, stream stopped"] = measure(composer)
        composer.board.focus()
        composer.press("Control+a")
        many = composer.board.locator(".element.selected").count()
        results[f"{many} elements at once"] = measure(composer)
        print(f"{composer.board.locator('[data-element]').count()} elements on the board")

    for name, figures in results.items():
        print(
            f"{name}: {figures.frames:.1f} frames/s with {figures.moves:.1f} moves/s, "
            f"99th percentile frame {figures.slow_frame_ms:.1f} ms, "
            f"{figures.work_ms:.1f} ms of main-thread work a move"
        )
    held = all(figures.frames >= LEAST_RATE for figures in list(results.values())[:2])
    print(
        f"Target: 60 frames/s (at least {LEAST_RATE}) for one element:", "met" if held else "MISSED"
    )
    return 0 if held else 1


if __name__ == "__main__":
    try:
        sys.exit(main())
    except Missing as missing:
        sys.exit(str(missing))

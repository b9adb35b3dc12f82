"""How quickly the clustering answers a change of weight, and how smoothly the timeline plays.

Run `python -m benchmarks.insights`. A real trial reviews an imported pool on the real fast-food
table, in headless Chromium, which draws without a graphics card.
"""

import csv
import json
import random
import shutil
import sys
import tempfile
from pathlib import Path
from typing import NamedTuple

import numpy as np
from playwright.sync_api import Page

from benchmarks.dragging import LEAST_RATE, RECORD_FRAMES, TAKE_FRAMES
from experiments.corpus.datasets.reading import read_datasets
from tests import studies
from tests.browser.analyst import Analyst
from tests.support.browser import open_browser
from tests.support.requirements import Missing, shared_data
from tests.support.site import open_site

# The size of the pool, and the most milliseconds that a change of weight may take in it.
TARGETS = {250: 100, 2500: 1000}
CHANGES = [
    *((name, 0.5) for name in ("item", "type", "hypothesis", "author", "data")),
    *((name, 0) for name in ("tag", "type", "hypothesis", "author", "dimension", "data")),
    ("tag", 1),
]
SIZES = {"cluster": (4, 30), "outlier": (1, 1), "rank": (1, 5), "correlation": (0, 0)}
SIZES |= {"difference": (2, 2)}

# From the slider's event to the end of the first frame that has the new groups.
CHANGE = """async ([name, value]) => {
    const slider = document.querySelector(`[data-act="weigh"][data-arg="${name}"]`);
    const began = performance.now();
    await new Promise((resolve) => {
        const watcher = new MutationObserver(() => resolve(watcher.disconnect()));
        const all = { subtree: true, childList: true, attributes: true, characterData: true };
        slider.value = value;
        slider.dispatchEvent(new Event("input", { bubbles: true }));
        watcher.observe(document.querySelector(".captions"), all);
    });
    await new Promise((resolve) => requestAnimationFrame(() => setTimeout(resolve)));
    return performance.now() - began;
}"""


class Figures(NamedTuple):
    changes: list[float]
    change_work: list[float]
    frames: float
    frame_work: float


def write_corpus(folder: Path, count: int) -> None:
    """Random insights, ten to an author, with 30 tags and 20 hypotheses among them."""
    folder.mkdir()
    shutil.copy(shared_data() / "tables" / "fastfood.csv", folder)
    table, chance = read_datasets(folder).content.documents[0], random.Random(count)
    whole = [name for name, values in table.dimensions.items() if None not in values]
    with (folder / "insights.csv").open("w", encoding="utf-8", newline="") as file:
        writer = csv.writer(file)
        writer.writerow(["author", "type", "dimensions", "items", "tags", "hypothesis"])
        for number in range(count):
            type = chance.choice(list(SIZES))
            dimensions = chance.sample(whole, 2 if type in ("cluster", "correlation") else 1)
            items = chance.sample(table.items, chance.randint(*SIZES[type]))
            tags = [f"tag {chance.randrange(30)}" for _ in range(chance.randint(1, 2))]
            hypothesis = f"hypothesis {chance.randrange(20)}" if chance.random() < 0.3 else ""
            lists = map(json.dumps, (dimensions, items, tags))
            writer.writerow([number // 10, type, *lists, hypothesis])


def measure(page: Page) -> Figures:
    session = page.context.new_cdp_session(page)
    session.send("Performance.enable", {"timeDomain": "threadTicks"})

    def work() -> float:
        metrics = session.send("Performance.getMetrics")["metrics"]
        return 1000 * float(next(m["value"] for m in metrics if m["name"] == "TaskDuration"))

    def rest() -> None:
        """Until the glide is over, and the similarities are worked out."""
        while True:
            before = work()
            page.wait_for_timeout(300)
            if work() - before < 15:
                return

    changes, change_work = [], []
    for change in CHANGES:
        rest()
        before = work()
        changes.append(page.evaluate(CHANGE, change))
        change_work.append(work() - before)
    rest()
    page.get_by_role("button", name="Play").click()
    page.evaluate(RECORD_FRAMES)
    before = work()
    page.wait_for_timeout(8000)
    worked, gaps = work() - before, np.diff(page.evaluate(TAKE_FRAMES))
    return Figures(changes, change_work, 1000 / gaps.mean(), worked / len(gaps))


def measure_early(page: Page) -> tuple[float, float]:
    """The wait, and the longest freeze, of someone who weights Data before it is worked out."""
    page.evaluate(RECORD_FRAMES)
    wait = page.evaluate(CHANGE, ("data", 0.5))
    return wait, np.diff(page.evaluate(TAKE_FRAMES)).max(initial=0)


def main() -> int:
    met = []
    with tempfile.TemporaryDirectory() as name, open_site() as site, open_browser() as browser:
        for count in TARGETS:
            write_corpus(folder := Path(name) / str(count), count)
            settings = {"corpus": "food", "review": "full"}
            task = {"task": "insights", "name": "review", "settings": settings}
            corpora = {"food": {"path": str(folder)}}
            study = studies.study(f"pool-{count}", task, corpora=corpora, factors={})
            site.run("loadstudy", studies.write(Path(name), study))
        url = site.serve()
        for count, most in TARGETS.items():
            page = browser.new_page(viewport={"width": 1440, "height": 900})
            Analyst(page).join(url, f"pool-{count}")
            shown, figures = page.locator(".total").inner_text(), measure(page)
            page.close()
            print(
                f"{shown}: a change of weight shows in {np.median(figures.changes):.0f} ms, at "
                f"worst {max(figures.changes):.0f} ({max(figures.change_work):.0f} ms of "
                f"main-thread work); the timeline plays at {figures.frames:.1f} frames/s "
                f"({figures.frame_work:.1f} ms of work a frame)"
            )
            page = browser.new_page(viewport={"width": 1440, "height": 900})
            Analyst(page).join(url, f"pool-{count}")
            wait, freeze = measure_early(page)
            page.close()
            print(f"  Data, weighted at once, shows in {wait:.0f} ms; frames {freeze:.0f} ms apart")
            met.append((f"a change of weight in under {most} ms", max(figures.changes) < most))
            if count == min(TARGETS):
                met.append((f"60 frames/s (at least {LEAST_RATE})", figures.frames >= LEAST_RATE))
    for target, held in met:
        print(f"Target: {target}:", "Met" if held else "Missed")
    return 0 if all(held for _, held in met) else 1


if __name__ == "__main__":
    try:
        sys.exit(main())
    except Missing as missing:
        sys.exit(str(missing))

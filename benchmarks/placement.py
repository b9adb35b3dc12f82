"""How near, how tidy and how quick MessyOrganizer is, on the real pages.

Run `python -m benchmarks.placement`. Each clipping is asked for with a call of its own, so a time
includes reading the arguments and rebuilding the layout. Every tenth clipping is collected.
"""

import math
import random
import sys
import time
from dataclasses import dataclass, field

import numpy as np
from numpy.typing import NDArray

from experiments.apparatus.base import Record
from experiments.apparatus.composition.apparatus import CompositionApparatus
from experiments.apparatus.composition.settings import CompositionSettings
from experiments.apparatus.composition.spaces import SPACES, Rect, Spaces
from experiments.corpus.pages import read_pages
from tests.support.requirements import Missing, shared_data

QUESTIONS = (
    ("fossil fuels", "nuclear power", "electric vehicles", "climate change", "oil spill"),
    ("stem cells", "gene therapy", "global health", "nutrition and diet", "immune system"),
)
SEEDS = (1, 2, 3)
MOST_RATIO = 0.5
MOST_MILLISECONDS = 10
FIELDS = ("clipping", "x", "y", "width", "height", "born", "touched", "collected")


@dataclass
class Figures:
    milliseconds: list[float] = field(default_factory=list)
    processor_milliseconds: list[float] = field(default_factory=list)
    placed: list[float] = field(default_factory=list)
    random: list[float] = field(default_factory=list)
    overlap: list[float] = field(default_factory=list)
    showing: list[int] = field(default_factory=list)

    @property
    def ratio(self) -> float:
        return sum(self.placed) / sum(self.random)


def rect(element: Record) -> Rect:
    return Rect(element["x"], element["y"], element["width"], element["height"])


def free_centres(new: Rect, spaces: Spaces, others: list[Rect]) -> NDArray[np.float64]:
    """The centre of each place in the hot space, 4 pixels apart, where it would cover nothing."""
    x, y = np.meshgrid(
        np.arange(spaces.hot.x, spaces.hot.right - new.width, 4),
        np.arange(spaces.hot.y, spaces.hot.bottom - new.height, 4),
    )
    free = np.ones(x.shape, dtype=bool)
    for o in (spaces.cool, *others):
        free &= (x + new.width <= o.x) | (x >= o.right) | (y + new.height <= o.y) | (y >= o.bottom)
    return np.column_stack([x[free] + new.width / 2, y[free] + new.height / 2])


def measure(
    apparatus: CompositionApparatus, new: Record, board: list[Record], figures: Figures
) -> None:
    """Compare centre to centre, with the most related clipping that the organizer may follow."""
    spaces, numbers = SPACES[apparatus.settings.space], apparatus.material.numbers
    others = [rect(element) for element in board]
    figures.showing.append(1 + sum(not element["collected"] for element in board))
    covered = sum(rect(new).overlap(other) for other in others)
    figures.overlap.append(covered / (new["width"] * new["height"]))
    followed = [element for element in board if spaces.joined or not element["collected"]]
    related = apparatus.material.similarity.between(
        [numbers[new["clipping"]]], [numbers[element["clipping"]] for element in followed]
    )[0]
    free = free_centres(rect(new), spaces, others)
    if related.any() and len(free):
        target = rect(followed[related.argmax()]).centre
        figures.placed.append(math.dist(rect(new).centre, target))
        figures.random.append(float(np.linalg.norm(free - target, axis=1).mean()))


def run(apparatus: CompositionApparatus, figures: Figures) -> None:
    place, cool = apparatus.calls()["place"], SPACES[apparatus.settings.space].cool
    chance = random.Random(apparatus.seed)
    board: dict[str, Record] = {}
    for shown in range(apparatus.config(0)["stream_length"]):
        elements = [{"id": id} | {key: e[key] for key in FIELDS} for id, e in board.items()]
        started, used = time.perf_counter(), time.thread_time()
        (placement,) = place({"shown": shown, "count": 1, "elements": elements})["placements"]
        figures.milliseconds.append(1000 * (time.perf_counter() - started))
        figures.processor_milliseconds.append(1000 * (time.thread_time() - used))
        for id in placement["remove"]:
            del board[id]
        new = placement["element"]
        measure(apparatus, new, list(board.values()), figures)
        if shown % 10 == 9:
            new["x"] = chance.uniform(cool.x, cool.right - new["width"])
            new["y"] = chance.uniform(cool.y, cool.bottom - new["height"])
            new["touched"] = new["collected"] = True
        board[placement["id"]] = new


def report(space: str, figures: Figures) -> bool:
    median, slow = np.percentile(figures.milliseconds, [50, 99])
    used = np.percentile(figures.processor_milliseconds, [50, 99])
    near, quick = figures.ratio <= MOST_RATIO, bool(slow < MOST_MILLISECONDS)
    print(
        f"{space}: {len(figures.milliseconds)} placements\n"
        f"  distance to the most related: {np.mean(figures.placed):.0f} px, against "
        f"{np.mean(figures.random):.0f} px in a random free place (n = {len(figures.placed)})\n"
        f"  ratio {figures.ratio:.2f}, target at most {MOST_RATIO}: {'met' if near else 'MISSED'}\n"
        f"  median {median:.1f} ms, 99th percentile {slow:.1f} ms, "
        f"target under {MOST_MILLISECONDS} ms: {'met' if quick else 'MISSED'}\n"
        f"  processor time alone: median {used[0]:.1f} ms, 99th percentile {used[1]:.1f} ms\n"
        f"  {np.mean(figures.showing):.1f} clippings in the hot space on average; "
        f"{np.mean(figures.overlap):.1%} of a new one lies on others"
    )
    return near and quick


def main() -> int:
    try:
        corpus = read_pages(shared_data() / "pages" / "index.csv").content
    except Missing as missing:
        print(missing, file=sys.stderr)
        return 2
    verdicts = []
    for space in SPACES:
        figures = Figures()
        for queries in QUESTIONS:
            settings = CompositionSettings.model_validate(
                {"corpus": "pages", "prompt": "Benchmark", "space": space, "queries": queries}
            )
            for seed in SEEDS:
                run(CompositionApparatus(settings, corpus, seed), figures)
        verdicts.append(report(space, figures))
    return 0 if all(verdicts) else 1


if __name__ == "__main__":
    sys.exit(main())

"""How long the server takes to answer a pivot, in a collection of the paper's size.

Usage: python -m benchmarks.pivoting
"""

import random
import sys
import time
from collections.abc import Callable
from typing import get_args

import numpy as np
import orjson

from benchmarks.facets import generate
from experiments.apparatus.base import Record
from experiments.apparatus.pivot_paths.apparatus import PivotPathsApparatus
from experiments.apparatus.pivot_paths.orderings import Order
from experiments.apparatus.pivot_paths.settings import PivotSettings
from experiments.corpus.faceted.index import Index

MOST_MILLISECONDS = 50
CALLS = 200
LARGEST = 5


def cases(index: Index, chance: random.Random) -> dict[str, Callable[[], list[Record]]]:
    """Each makes the anchors of one pivot."""
    sizes = {
        "person": index.people.counts,
        "concept": index.concepts.counts,
        "resource": index.references.lengths() + index.citations.lengths(),
    }
    ranked = {type: np.argsort(counts)[-LARGEST:].tolist() for type, counts in sizes.items()}
    print(", ".join(f"the largest {type} selects {it.max():,}" for type, it in sizes.items()))

    def largest(type: str, count: int = 1) -> list[Record]:
        return [{"type": type, "id": id} for id in chance.sample(ranked[type], count)]

    def met() -> list[Record]:
        """As in a stroll, where a value is met as often as it has resources."""
        type = chance.choice([*sizes])
        ids = range(index.size) if type == "resource" else index.facet(type).of.values
        return [{"type": type, "id": int(ids[chance.randrange(len(ids))])}]

    return {
        "anchors met on a stroll": met,
        "the largest people": lambda: largest("person"),
        "the largest concepts": lambda: largest("concept"),
        "the best connected resources": lambda: largest("resource"),
        "two of the largest concepts": lambda: largest("concept", 2),
        "a largest person and concept": lambda: largest("person") + largest("concept"),
    }


def main() -> int:
    settings, chance = PivotSettings(corpus="generated", prompt="Why?"), random.Random(2012)
    apparatus = PivotPathsApparatus(settings, generate(), 1)
    scene, missed = apparatus.calls()["scene"], False
    began = time.perf_counter()
    scene({"anchors": [{"type": "concept", "id": 0}], "order": "recent"})
    print(f"a process's first pivot: {1000 * (time.perf_counter() - began):.0f} ms")
    for name, anchors in cases(apparatus.index, chance).items():
        figures = []
        for _ in range(CALLS):
            place = {"anchors": anchors(), "order": chance.choice(get_args(Order))}
            place |= {"pages": [chance.choice([0, 0, 1, 1000])] * 3}
            began, used = time.perf_counter(), time.thread_time()
            size = len(orjson.dumps(scene(place)))
            figures.append((time.perf_counter() - began, time.thread_time() - used, size))
        clock, processor, sizes = np.transpose(figures)
        median, slow = 1000 * np.percentile(clock, [50, 95])
        met = bool(slow < MOST_MILLISECONDS)
        missed |= not met
        print(
            f"{name}: median {median:.1f} ms, 95th percentile {slow:.1f} ms (processor "
            f"{1000 * np.percentile(processor, 95):.1f} ms), at most {sizes.max() / 1000:.0f} kB; "
            f"target under {MOST_MILLISECONDS} ms: {'Met' if met else 'Missed'}"
        )
    return int(missed)


if __name__ == "__main__":
    sys.exit(main())

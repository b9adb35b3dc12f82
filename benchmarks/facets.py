"""The index of a collection of the paper's size: its memory, and the time to suggest and search.

Usage: python -m benchmarks.facets
"""

import random
import sys
import time
from collections.abc import Callable

import numpy as np
import orjson
import psutil

from benchmarks.collection import generate
from experiments.apparatus.base import Record
from experiments.apparatus.result_list.apparatus import ListSettings, ResultListApparatus
from experiments.corpus.faceted.index import Index

__all__ = ["generate", "queries"]

MOST_MEGABYTES = 500
MOST_KILOBYTES = 50
SUGGESTION_MS, SEARCH_MS = 50, 100
CALLS = 200


def queries(index: Index, chance: random.Random) -> dict[str, Callable[[], str]]:
    """Their words are drawn from titles, so that each is asked for as often as it is used."""

    def words(count: int = 1) -> str:
        title = index.titles[chance.randrange(index.size)].lower().split()
        title = ["the" if word == "and" else word for word in title]
        start = chance.randrange(len(title) - count + 1)
        return " ".join(title[start : start + count])

    return {
        "one to three words": lambda: words(chance.randint(1, 3)),
        "a Boolean query": lambda: f"({words()} OR {words()}) {words()} NOT {words()}",
        "a phrase": lambda: f'"{words(chance.randint(2, 3))}"',
        "words near each other": lambda: f'"{words(2)}"~5',
        "the start of a word": lambda: f"{(words() + 'a')[:3]}*",
        "like a resource": lambda: f"like:{index.keys[chance.randrange(index.size)]}",
    }


def timed(
    name: str, call: Callable[[Record], Record], args: Callable[[], Record], most: int
) -> bool:
    figures = []
    for _ in range(CALLS):
        asked, began, used = args(), time.perf_counter(), time.thread_time()
        reply = call(asked)
        assert "problem" not in reply, (asked, reply)
        size = len(orjson.dumps(reply))
        figures.append((time.perf_counter() - began, time.thread_time() - used, size))
    clock, processor, sizes = np.transpose(figures)
    median, slow = 1000 * np.percentile(clock, [50, 95])
    met = bool(slow < most and sizes.max() < 1000 * MOST_KILOBYTES)
    print(
        f"{name}: median {median:.1f} ms, 95th percentile {slow:.1f} ms (processor "
        f"{1000 * np.percentile(processor, 95):.1f} ms), at most {sizes.max() / 1000:.1f} kB; "
        f"target under {most} ms and {MOST_KILOBYTES} kB: {'Met' if met else 'Missed'}"
    )
    return met


def main() -> int:
    generate()
    process, chance = psutil.Process(), random.Random(2012)
    before, began = process.memory_info().rss, time.perf_counter()
    apparatus = ResultListApparatus(ListSettings(corpus="big", prompt="Why?"), generate(), 1)
    index, calls = apparatus.index, apparatus.calls()
    print(
        f"{index.size:,} resources, {len(index.people):,} people, {len(index.concepts):,} concepts "
        f"and {len(index.references.values):,} citations open in "
        f"{time.perf_counter() - began:.2f} s"
    )

    def typed() -> Record:
        names = chance.choice([index.people.names, index.concepts.names, index.titles])
        return {"text": names[chance.randrange(len(names))][: chance.choice([1, 2, 3, 5, 9, 14])]}

    def searching(query: Callable[[], str]) -> Callable[[], Record]:
        return lambda: {"anchors": [{"type": "query", "text": query()}]}

    verdicts = [timed("a suggestion", calls["suggest"], typed, SUGGESTION_MS)]
    for name, query in queries(index, chance).items():
        verdicts.append(timed(f"a list for {name}", calls["search"], searching(query), SEARCH_MS))
    np.frombuffer(index.packed, np.uint8)[::1024].sum()
    megabytes = max(process.memory_info().rss - before, len(index.packed)) / 1e6
    verdicts.append(megabytes < MOST_MEGABYTES)
    print(
        f"the index: {len(index.packed) / 1e6:.0f} MB stored, {megabytes:.0f} MB resident with "
        f"every page touched; target under {MOST_MEGABYTES} MB: "
        f"{'Met' if verdicts[-1] else 'Missed'}"
    )
    return int(not all(verdicts))


if __name__ == "__main__":
    sys.exit(main())

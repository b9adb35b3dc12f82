"""Whether one participant's acknowledgements wait while others search the paper-sized collection.

Usage: python -m benchmarks.searching
"""

import csv
import json
import os
import random
import sys
import threading
import time
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import Any

import httpx
import numpy as np
from websockets.sync.client import connect

from benchmarks.collection import generate, records
from benchmarks.facets import queries
from benchmarks.load import describe_machine
from tests.support.requirements import CHECKOUT
from tests.support.site import Site, open_site

SEARCHERS, SECONDS, IMPORTED = 4, 15, 10_000
MOST_MS, WORST_MS = 50, 250
_STORE = """
from benchmarks.collection import generate
from experiments.corpora import store_corpus
from experiments.corpus.documents import Imported
from experiments.models import CorpusName
CorpusName.objects.create(name="big", corpus=store_corpus(Imported(generate(), {}, ())))
"""


class Seat:
    """A participant in a running trial."""

    def __init__(self, site: Site, slug: str) -> None:
        with httpx.Client(base_url=f"{site.url}/api/v1", trust_env=False, timeout=60) as http:
            token = http.post(f"/studies/{slug}/enrol", json={"consent": True}).json()["token"]
            trial = http.get(f"/run/{token}").json()["step"]["trial"]
        address = f"{site.url.replace('http', 'ws')}/ws/v1/run/{token}"
        self.socket = connect(address, proxy=None).__enter__()
        self.seq = 0
        self.ask({"type": "open", "trial": trial, "stream": None}, "opened")

    def ask(self, message: dict[str, Any], expected: str) -> None:
        self.socket.send(json.dumps(message))
        reply = json.loads(self.socket.recv(60))
        assert reply["type"] == expected, reply

    def search(self, text: str) -> None:
        args = {"anchors": [{"type": "query", "text": text}]}
        self.ask({"type": "call", "id": 1, "name": "search", "args": args}, "result")

    def acknowledgements_during(self, work: Callable[[], object]) -> list[float]:
        """Milliseconds for each of the events that it sends, 50 a second."""
        waits = []
        with ThreadPoolExecutor(1) as pool:
            working = pool.submit(work)
            while not working.done():
                self.seq += 1
                event, began = {"seq": self.seq, "t": 0, "type": "test", "data": {}}, time.time()
                self.ask({"type": "events", "events": [event]}, "ack")
                waits.append(1000 * (time.time() - began))
                time.sleep(0.02)
            working.result()
        return waits


def load(site: Site, slug: str, corpus: dict[str, str]) -> None:
    settings = {"corpus": "papers", "prompt": "Why?", "limit": "1h"}
    steps = [{"task": "result_list", "name": "search", "settings": settings}]
    study = {
        "format": 1,
        "slug": slug,
        "title": slug,
        "seed": 1,
        "participants": 20,
        "consent": "?",
    }
    rest = {"corpora": {"papers": corpus}, "sessions": [{"name": "main", "steps": steps}]}
    (path := site.home / f"{slug}.json").write_text(json.dumps(study | rest))
    site.run("loadstudy", path)


def write_table(path: Path) -> Path:
    with path.open("w", encoding="utf-8", newline="") as file:
        rows = (
            (it.title, "; ".join(it.people[:5]), "; ".join(it.concepts[:7]), it.abstract)
            for it in records(IMPORTED)
        )
        csv.writer(file).writerows([("title", "authors", "keywords", "abstract"), *rows])
    return path


def forget_cached(home: Path) -> None:
    """So that the first opening has to read the disk."""
    for path in home.rglob("*.index") if hasattr(os, "posix_fadvise") else ():
        with path.open("rb") as file:
            os.fsync(file.fileno())
            os.posix_fadvise(file.fileno(), 0, 0, os.POSIX_FADV_DONTNEED)


def main() -> int:
    print(describe_machine())
    chance = random.Random(2012)
    kinds = list(queries(generate().index, chance).values())
    texts = [chance.choice(kinds)() for _ in range(500)]
    searched, missed = [], False

    def search_for(seat: Seat, stop: threading.Event) -> None:
        while not stop.is_set():
            seat.search(text := chance.choice(texts))
            searched.append(text)

    def crowd() -> None:
        stop = threading.Event()
        threading.Timer(SECONDS, stop.set).start()
        with ThreadPoolExecutor(SEARCHERS) as pool:
            list(pool.map(lambda _: search_for(Seat(site, "big"), stop), range(SEARCHERS)))

    with open_site("embedded") as site:
        site.serve()
        site.run("shell", "-c", _STORE)
        load(site, "small", {"path": str(CHECKOUT / "experiments/examples/collection/papers.csv")})
        load(site, "big", {"name": "big"})
        table, other = write_table(site.home / "more.csv"), Seat(site, "small")
        forget_cached(site.home)
        phases: dict[str, Callable[[], object]] = {
            "nothing else happens": lambda: time.sleep(3),
            "the index is opened and first searched": lambda: Seat(site, "big").search(texts[0]),
            f"{SEARCHERS} people search without pause": crowd,
            f"{IMPORTED:,} resources are imported and indexed": lambda: site.run(
                "importcorpus", table, "--name", "more"
            ),
        }
        for name, work in phases.items():
            waits = other.acknowledgements_during(work)
            median, slow, worst = np.percentile(waits, [50, 95, 100])
            met = slow < MOST_MS and worst < WORST_MS
            missed |= not met
            print(
                f"while {name}: {len(waits)} acknowledgements, median {median:.1f} ms, 95th "
                f"percentile {slow:.1f} ms, slowest {worst:.0f} ms; target under {MOST_MS} and "
                f"{WORST_MS} ms: {'Met' if met else 'Missed'}"
            )
    print(f"{len(searched) / SECONDS:.0f} searches a second were answered.")
    return int(missed)


if __name__ == "__main__":
    sys.exit(main())

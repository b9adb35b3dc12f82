"""How quickly events are acknowledged while many participants collect clippings at once.

Run `python -m benchmarks.capacity`. Simulated participants join over 20 s, on the real pages. Each
then sends a batch of 10 events every second, changes the board now and then, and asks for
placements as a browser does. The clients run on the same machine.
"""

import asyncio
import random
import sys
import time
from argparse import ArgumentParser, Namespace
from contextlib import suppress

import numpy as np
import psutil
import uvloop

from benchmarks.collector import Collector, Tally
from benchmarks.load import Seat, cpu_seconds, describe_machine, enrol
from tests import studies
from tests.support.database import execute
from tests.support.requirements import Missing, shared_data
from tests.support.site import STACKS, Site, open_site

JOINING_SECONDS = 20
MOST_ACK_MS = 250
MOST_MEGABYTES = 1000
QUERIES = ["fossil fuels", "nuclear power", "electric vehicles", "climate change", "oil spill"]


def load_study(site: Site, participants: int) -> None:
    task = studies.task("18m", "10m")
    task["settings"]["queries"] = QUERIES
    corpora = {"pages": {"path": str(shared_data() / "pages" / "index.csv")}}
    definition = studies.study("load", task, corpora=corpora, participants=4 * participants)
    site.run("loadstudy", studies.write(site.home, definition))


def megabytes(processes: list[psutil.Process]) -> float:
    """Resident memory, in which shared libraries count once for each process."""
    total = 0
    for process in processes:
        with suppress(psutil.NoSuchProcess):
            total += process.memory_info().rss
    return total / 1e6


def spread(pairs: list[tuple[float, float]]) -> str:
    if not pairs:
        return "none"
    median, high, most = np.percentile([1000 * wait for _, wait in pairs], [50, 99, 100])
    return f"{len(pairs):,}; median {median:.0f} ms, 99th percentile {high:.0f}, longest {most:.0f}"


async def measure(site: Site, seats: list[Seat], options: Namespace) -> bool:
    tally, server, start = Tally(), site.processes["serve"], time.monotonic()
    all_in = start + JOINING_SECONDS
    collectors = [
        Collector(seat, tally, random.Random(number), options.change_every)
        for number, seat in enumerate(seats)
    ]
    work = asyncio.gather(
        *(
            collector.work(start + JOINING_SECONDS * number / len(seats), all_in + options.seconds)
            for number, collector in enumerate(collectors)
        )
    )
    await asyncio.wait([work], timeout=JOINING_SECONDS)
    family, memory = server.family(), 0.0
    used, own = cpu_seconds(family), time.process_time()
    while not work.done():
        memory = max(memory, megabytes(family))
        await asyncio.wait([work], timeout=1)
    await work
    seconds = time.monotonic() - all_in
    cores = (cpu_seconds(server.family()) - used) / seconds, (time.process_time() - own) / seconds

    acks = [pair for pair in tally.acks if pair[0] >= all_in]
    print("  acknowledgements:", spread(acks))
    print("  and while joining:", spread([pair for pair in tally.acks if pair[0] < all_in]))
    print("  calls:", spread([pair for pair in tally.calls if pair[0] >= all_in]))
    print("  clippings after their time:", spread([p for p in tally.clippings if p[0] >= all_in]))
    print("  and while joining:", spread([p for p in tally.clippings if p[0] < all_in]))
    print(f"  cores: {cores[0]:.2f} for the server, {cores[1]:.2f} for the clients")
    high = 1000 * np.percentile([wait for _, wait in acks], 99)
    verdicts = {
        f"99th percentile {high:.0f} ms, target under {MOST_ACK_MS}": high < MOST_ACK_MS,
        f"{memory:.0f} MB in {len(family)} processes, target under {MOST_MEGABYTES}": (
            memory < MOST_MEGABYTES
        ),
        f"{sum(c.acknowledged for c in collectors):,} events, target none lost": (
            all_stored(site, collectors)
        ),
    }
    for claim, held in verdicts.items():
        print(f"  {claim}: {'met' if held else 'MISSED'}")
    return all(verdicts.values())


def all_stored(site: Site, collectors: list[Collector]) -> bool:
    query = "SELECT trial_id, count(*), max(seq) FROM experiments_event GROUP BY trial_id"
    stored = {trial: (rows, last) for trial, rows, last in execute(site, query)}
    return all(stored.get(c.seat.step["trial"]) == (c.acknowledged,) * 2 for c in collectors)


def main() -> int:
    parser = ArgumentParser(description=__doc__)
    parser.add_argument("--stack", choices=STACKS, default="full")
    parser.add_argument("--participants", type=int, nargs="+", default=[500], help="a run for each")
    parser.add_argument("--seconds", type=float, default=120, help="once all have joined")
    parser.add_argument("--workers", type=int, default=1, help="web processes")
    parser.add_argument("--change-every", type=float, default=20, help="mean seconds")
    options = parser.parse_args()
    print(describe_machine())
    held = []
    with open_site(options.stack) as site:
        load_study(site, sum(options.participants))
        for participants in options.participants:
            print(f"{participants} participants, {options.stack} stack, {options.seconds:g} s")
            site.serve("--workers", options.workers)
            held.append(uvloop.run(measure(site, enrol(site, "load", participants), options)))
            site.stop()
    return 0 if all(held) else 1


if __name__ == "__main__":
    try:
        sys.exit(main())
    except Missing as missing:
        sys.exit(str(missing))

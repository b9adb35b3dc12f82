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
from tests.support.victims import running_with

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


def cpu_use(site: Site) -> dict[str, float]:
    helpers = cpu_seconds(running_with(site, "answercalls"))
    server = cpu_seconds(site.processes["serve"].family())
    return {"server": server - helpers, "helpers": helpers, "clients": time.process_time()}


def spread(pairs: list[tuple[float, float]]) -> str:
    if not pairs:
        return "none"
    median, high, most = np.percentile([1000 * wait for _, wait in pairs], [50, 99, 100])
    return f"{len(pairs):,}; median {median:.0f} ms, 99th percentile {high:.0f}, longest {most:.0f}"


async def measure(site: Site, seats: list[Seat], options: Namespace) -> bool:
    """The measured time begins when the last trial has opened, however long that takes."""
    tally, server, start = Tally(), site.processes["serve"], time.monotonic()
    collectors = [
        Collector(seat, tally, random.Random(number), options.change_every)
        for number, seat in enumerate(seats)
    ]
    gap = JOINING_SECONDS / len(seats)
    work = asyncio.gather(*(each.work(start + n * gap) for n, each in enumerate(collectors)))
    while len(tally.openings) < len(seats) and not work.done():
        await asyncio.sleep(0.1)
    all_in, memory = time.monotonic(), 0.0
    tally.end = all_in + options.seconds
    before = cpu_use(site)
    while not work.done():
        memory = max(memory, megabytes(await asyncio.to_thread(server.family)))
        await asyncio.wait([work], timeout=2)
    await work
    seconds = time.monotonic() - all_in
    cores = (f"{(used - before[who]) / seconds:.2f} {who}" for who, used in cpu_use(site).items())
    describe(tally, all_in)
    print("  cores:", ", ".join(cores))

    high = 1000 * np.percentile([wait for due, wait in tally.acks if due >= all_in], 99)
    events = sum(collector.acknowledged for collector in collectors)
    verdicts = {
        f"99th percentile {high:.0f} ms, target under {MOST_ACK_MS}": high < MOST_ACK_MS,
        f"{memory:.0f} MB, target under {MOST_MEGABYTES}": memory < MOST_MEGABYTES,
        f"{events:,} events, target none lost": all_stored(site, collectors),
    }
    for claim, held in verdicts.items():
        print(f"  {claim}: {'met' if held else 'MISSED'}")
    return all(verdicts.values())


def describe(tally: Tally, all_in: float) -> None:
    print("  trials opened:", spread(tally.openings))
    waits = {"acknowledgements": tally.acks, "calls": tally.calls, "clippings": tally.clippings}
    for name, pairs in waits.items():
        print(f"  {name}:", spread([pair for pair in pairs if pair[0] >= all_in]))
        print("    while joining:", spread([pair for pair in pairs if pair[0] < all_in]))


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

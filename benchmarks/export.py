"""The time and memory of a whole export, by the command and by the page's job, on both databases.

Usage: python -m benchmarks.export [--events N] [--stack embedded|full]

The data are copies of four simulated participants of the ideation example. Each trial's log is
played over until it has about 5,000 events, half of them pointer movements, so a million events
are about 100 people. Products and tests exist before the clock starts, as in a running study.
"""

import argparse
import json
import os
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from datetime import timedelta
from pathlib import Path
from typing import Any, NamedTuple

from tests.support.requirements import CHECKOUT
from tests.support.site import STACKS, STUDYPLATFORM, Site, Stack, open_site

SLUG = "ideation-demo"
TARGET_SECONDS, TARGET_MEGABYTES = 30, 300
MOST_TIME_RATIO, MOST_MEMORY_RATIO = 12, 1.25
ORIGINALS, REPLAYS, EVENTS_PER_BATCH = 4, 12, 10
THIS = [sys.executable, "-m", "benchmarks.export"]


class Cost(NamedTuple):
    seconds: float
    cpu_seconds: float
    megabytes: float


def cost_of(site: Site, *command: object) -> Cost:
    with tempfile.TemporaryFile() as log:
        start = time.perf_counter()
        words = [str(word) for word in command]
        process = subprocess.Popen(words, env=site.env, cwd=CHECKOUT, stdout=log, stderr=log)
        _, status, usage = os.wait4(process.pid, 0)
        seconds = time.perf_counter() - start
        process.returncode = os.waitstatus_to_exitcode(status)
        if process.returncode:
            log.seek(0)
            raise SystemExit(log.read().decode())
    peak = usage.ru_maxrss * (1 if sys.platform == "darwin" else 1024)
    return Cost(seconds, usage.ru_utime + usage.ru_stime, peak / 1e6)


def lengthened(events: list[Any], trial_id: int) -> Iterator[tuple[object, ...]]:
    seq = 0
    for replay in range(REPLAYS):
        for event in events:
            place = {"x": 300.5 + seq % 800, "y": 200.5 + seq % 499, "buttons": 0}
            pointer = "pointer", json.dumps(place, separators=(",", ":")), ""
            for kind, data, patch in (pointer, (event.type, event.data, event.patch)):
                seq += 1
                t = round((replay * events[-1].t + event.t) / REPLAYS, 1)
                received = event.received_at + timedelta(seconds=seq // EVENTS_PER_BATCH)
                at = received.replace(tzinfo=None).isoformat(" ")
                yield trial_id, 1, seq, t, kind, data, patch, True, False, at


def fill(wanted: int) -> None:
    """Copy participants until the log has this many events."""
    from django.db import connection, transaction

    from experiments.models import Event, Participant

    columns = "trial_id, stream, seq, t, type, data, patch, folded, altered, received_at"
    insert = f"INSERT INTO experiments_event ({columns}) VALUES ({', '.join(['%s'] * 10)})"
    count = Event.objects.count()
    while count < wanted:
        number = Participant.objects.count() + 1
        person = Participant.objects.get(number=number % ORIGINALS + 1)
        trials, responses = list(person.trials.all()), list(person.responses.all())
        logs = [list(trial.events.order_by("stream", "seq")) for trial in trials]
        with transaction.atomic(), connection.cursor() as cursor:
            person.number, person.token, person.retry_hash = number, f"copy-{number}", ""
            save_copy(person)
            for row in (*trials, *responses):
                save_copy(row, participant=person)
            for trial, log in zip(trials, logs, strict=True):
                rows: list[Any] = list(lengthened(log, trial.pk))
                cursor.executemany(insert, rows)
                count += len(rows)


def save_copy(row: Any, **changes: object) -> None:
    for name, value in {"pk": None, **changes}.items():
        setattr(row, name, value)
    row.save(force_insert=True)


def run_job() -> None:
    from analysis.export.archive import build
    from analysis.export.models import Export
    from experiments.models import Study

    export = Export.objects.create(study=Study.objects.get(), cohort="simulated")
    build(export, lambda share: None)


def measure(site: Site, events: int) -> dict[str, Cost]:
    cost_of(site, *THIS, "--fill", "--events", events)
    site.run("analyze", SLUG, "--simulated")
    with tempfile.TemporaryDirectory() as folder:
        costs = {"command": cost_of(site, *STUDYPLATFORM, "export", SLUG, folder, "--simulated")}
        logs = [Path(folder, f"{name}.csv") for name in ("events", "layouts")]
        rows = [count_lines(path) - 1 for path in logs]
        size = sum(path.stat().st_size for path in logs) / 1e6
    costs["job"] = cost_of(site, *THIS, "--job")
    print(f"{site.stack}: {rows[0]:,} events and {rows[1]:,} layout changes, {size:.0f} MB of CSV")
    for name, (seconds, cpu, megabytes) in costs.items():
        print(f"  {name}: {seconds:.1f} s ({cpu:.1f} s of CPU), {megabytes:.0f} MB", flush=True)
    return costs


def count_lines(path: Path) -> int:
    with path.open("rb") as file:
        return sum(1 for _ in file)


def meets_targets(stack: Stack, events: int) -> bool:
    with open_site(stack) as site:
        site.run("loadstudy", "experiments/examples/ideation/study.yaml")
        site.run("simulate", SLUG, "--participants", ORIGINALS)
        small, large = measure(site, events // 10), measure(site, events)
    met = True
    for name, cost in large.items():
        slower, larger = cost.seconds / small[name].seconds, cost.megabytes / small[name].megabytes
        print(f"  {name}, ten times the events: {slower:.1f} x the time, {larger:.2f} x the memory")
        met &= cost.seconds < TARGET_SECONDS * max(1, events / 1e6) and slower < MOST_TIME_RATIO
        met &= cost.megabytes < TARGET_MEGABYTES and larger < MOST_MEMORY_RATIO
    return met


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--events", type=int, default=1_000_000)
    parser.add_argument("--stack", choices=STACKS)
    parser.add_argument("--fill", action="store_true", help=argparse.SUPPRESS)
    parser.add_argument("--job", action="store_true", help=argparse.SUPPRESS)
    options = parser.parse_args()
    if options.fill or options.job:
        import django

        os.environ["DJANGO_SETTINGS_MODULE"] = "studyplatform.settings"
        django.setup()
        fill(options.events) if options.fill else run_job()
        return 0
    stacks = [options.stack] if options.stack else STACKS
    verdicts = [meets_targets(stack, options.events) for stack in stacks]
    print(f"Target: a million events in under {TARGET_SECONDS} s and {TARGET_MEGABYTES} MB; ten")
    print(f"times the events in under {MOST_TIME_RATIO} x the time and {MOST_MEMORY_RATIO} x the")
    print(f"memory. {'Met' if all(verdicts) else 'Missed'}.")
    return 0 if all(verdicts) else 1


if __name__ == "__main__":
    sys.exit(main())

"""How soon the monitor shows 1,000 participants, and how long a seek in a 30-minute replay takes.

Usage: python -m benchmarks.watching [--participants N] [--stack embedded|full]

The participants are copies of a simulated one of the ideation example. Half have finished, half
are in a running trial with a log of its own, and every tenth is flagged. The replayed trial has
that participant's events twelve times over, and ten pointer positions in every second.
"""

import argparse
import json
import os
import random
import sys
from datetime import timedelta
from pathlib import Path
from statistics import median
from typing import Any

from playwright.sync_api import Page

from benchmarks.export import SLUG, cost_of, save_copy
from tests.support.browser import open_browser
from tests.support.site import STACKS, Stack, open_site

LOAD_TARGET_MS, SEEK_TARGET_MS = 1000, 100
LOADS, SEEKS, REPEATS, LOGGED, LENGTH_MS = 5, 100, 12, 40, 30 * 60_000

# From the start of the navigation until the frame that has the content is painted.
_NOTE_READY = """new MutationObserver((_, observer) => {
    observer.disconnect();
    requestAnimationFrame(() => setTimeout(() => (window.readyAt = performance.now())));
}).observe(document, { subtree: true, attributeFilter: ["data-ready"] })"""

_SEEK = """async (time) => {
    const [scrubber, began] = [document.getElementById("scrubber"), performance.now()];
    scrubber.value = time;
    scrubber.dispatchEvent(new Event("input"));
    await new Promise((painted) => requestAnimationFrame(() => setTimeout(painted)));
    return performance.now() - began;
}"""


def fill(wanted: int) -> dict[str, Any]:
    from django.contrib.auth.models import User
    from django.db import transaction
    from django.test import Client
    from django.utils import timezone

    from experiments.models import Event, Participant, Stream, Trial

    now = timezone.now()

    def write(trial: Trial, events: list[tuple[float, str, str, str]]) -> None:
        trial.events.all().delete()
        fields = {"seq": len(events), "opened_at": now}
        Stream.objects.update_or_create(trial=trial, number=1, defaults=fields)
        fixed = {"trial": trial, "stream": 1, "folded": True, "altered": False, "received_at": now}
        Event.objects.bulk_create(
            Event(seq=seq, t=t, type=kind, data=data, patch=patch, **fixed)
            for seq, (t, kind, data, patch) in enumerate(events, 1)
        )

    pointer = [
        (float(t), "pointer", json.dumps({"x": t / 70 % 1440, "y": t / 90 % 780, "buttons": 0}), "")
        for t in range(0, LENGTH_MS, 100)
    ]
    person, long = Participant.objects.get(), Trial.objects.latest("pk")
    trials = list(person.trials.order_by("pk"))
    with transaction.atomic():
        for number in range(2, wanted + 1):
            running = number % 2 == 0
            place = {"status": "active" if running else "finished", "sequence": number % 4 + 1}
            save_copy(person, number=number, token=f"copy-{number}", retry_hash="", **place)
            for trial in trials:
                flags = {} if number % 10 else {"late_events": "Synthetic, for a benchmark."}
                save_copy(trial, participant=person, flags=flags)
            if running:
                clock = {"started_at": now, "deadline": now + timedelta(hours=1)}
                Trial.objects.filter(pk=trials[-1].pk).update(closed_at=None, **clock)
                write(trials[-1], pointer[:LOGGED])
        work, share = list(long.events.order_by("seq")), LENGTH_MS / REPEATS
        repeated = [
            (share * (turn + it.t / work[-1].t), it.type, it.data, it.patch)
            for turn in range(REPEATS)
            for it in work
        ]
        write(long, sorted(repeated + pointer, key=lambda event: event[0]))
        long.finish_t = long.phases[-1]["ends"] = LENGTH_MS
        long.save()
    client = Client()
    client.force_login(User.objects.create_superuser("benchmark"))
    events = len(repeated + pointer)
    return {"session": client.session.session_key, "trial": long.pk, "events": events}


def load(page: Page, url: str) -> float:
    page.goto(url)
    return float(page.wait_for_function("() => window.readyAt", timeout=120_000).json_value())


def meets_targets(stack: Stack, participants: int) -> bool:
    with open_site(stack) as site:
        site.run("loadstudy", "experiments/examples/ideation/study.yaml")
        site.run("simulate", SLUG, "--participants", 1, "--url", site.serve())
        note, this = site.home / "filled.json", (sys.executable, "-m", "benchmarks.watching")
        cost_of(site, *this, "--fill", note, "--participants", participants)
        filled, study = json.loads(note.read_text()), f"{site.url}/studies/{SLUG}"
        with open_browser() as browser:
            page = browser.new_page(viewport={"width": 1440, "height": 900})
            session = filled["session"]
            page.context.add_cookies([{"name": "sessionid", "value": session, "url": site.url}])
            page.add_init_script(_NOTE_READY)
            loads = [load(page, f"{study}/monitor/") for _ in range(LOADS)]
            if (shown := page.locator("#matching").inner_text()) != str(participants):
                raise SystemExit(f"The monitor has {shown} participants.")
            opening = load(page, f"{study}/trials/{filled['trial']}/replay/")
            rng, frames, seeks = random.Random(1), set(), []
            for _ in range(SEEKS):
                seeks.append(page.evaluate(_SEEK, rng.randrange(LENGTH_MS)))
                frames.add(page.locator(".stage").inner_html())
            if len(frames) < SEEKS / 2:
                raise SystemExit(f"{SEEKS} seeks drew only {len(frames)} different frames.")
    print(
        f"{stack}: the monitor of {participants} loads in {median(loads):.0f} ms at the median and "
        f"{max(loads):.0f} at most. A replay of {filled['events']} events opens in {opening:.0f} "
        f"ms; a seek takes {median(seeks):.0f} ms at the median and {max(seeks):.0f} at most."
    )
    return max(loads) < LOAD_TARGET_MS and max(seeks) < SEEK_TARGET_MS


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--participants", type=int, default=1000)
    parser.add_argument("--stack", choices=STACKS)
    parser.add_argument("--fill", type=Path, help=argparse.SUPPRESS)
    options = parser.parse_args()
    if options.fill:
        import django

        os.environ["DJANGO_SETTINGS_MODULE"] = "studyplatform.settings"
        django.setup()
        options.fill.write_text(json.dumps(fill(options.participants)))
        return 0
    stacks = [options.stack] if options.stack else STACKS
    verdicts = [meets_targets(stack, options.participants) for stack in stacks]
    met = all(verdicts)
    targets = f"a load in under {LOAD_TARGET_MS} ms, a seek in under {SEEK_TARGET_MS} ms"
    print(f"Targets: {targets}. {'Met' if met else 'Missed'}.")
    return 0 if met else 1


if __name__ == "__main__":
    sys.exit(main())

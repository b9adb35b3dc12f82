"""How long `analyze` takes once products exist, from the command's start to its last line.

Usage: python -m benchmarks.analysis [--participants N] [--stack embedded|full]

Four simulated participants of the ideation example are copied, and each copy gets synthetic
compositions of its own: about 45 of 3,000 clippings, from 200 documents on 60 sites.
"""

import argparse
import json
import os
import random
import sys

from benchmarks.export import ORIGINALS, SLUG, cost_of, save_copy
from experiments.products import Composition, Element
from tests.support.site import STACKS, STUDYPLATFORM, Stack, open_site

TARGET_SECONDS, TARGET_PARTICIPANTS = 10, 500
CLIPPINGS, DOCUMENTS, SITES = 3000, 200, 60


def composition(rng: random.Random, amount: float) -> Composition:
    drawn = {int(CLIPPINGS * rng.random() ** 2) for _ in range(round(amount * rng.uniform(1, 2)))}
    elements = [
        Element(
            id=f"e{number}",
            kind="text" if number % 2 else "image",
            clipping=f"c{number}",
            document=f"d{number % DOCUMENTS}",
            site=f"s{number % DOCUMENTS % SITES}.example",
            text="A synthetic sentence of about the length that a clipping has. " * 2,
        )
        for number in sorted(drawn)
    ]
    notes = [Element(id=f"n{n}", kind="annotation", text="Note") for n in range(rng.randrange(6))]
    return Composition(elements=(*elements, *notes), clippings_shown=150)


def fill(wanted: int) -> None:
    from django.db import transaction

    from analysis.measures.kinds import measure_alone
    from experiments.models import Participant

    rng = random.Random(1)
    with transaction.atomic():
        for number in range(ORIGINALS + 1, wanted + 1):
            person = Participant.objects.get(number=number % ORIGINALS + 1)
            trials = [(trial, trial.measurement) for trial in person.trials.all()]
            responses, amount = list(person.responses.all()), rng.uniform(15, 45)
            save_copy(person, number=number, token=f"copy-{number}", retry_hash="")
            for response in responses:
                save_copy(response, participant=person)
            for trial, measurement in trials:
                save_copy(trial, participant=person, finish_t=amount * rng.uniform(3000, 4000))
                product = composition(rng, amount)
                stored = json.dumps(product.model_dump(mode="json"))
                values = measure_alone(product, trial.seconds)
                save_copy(measurement, trial=trial, product=stored, values=values)


def meets_target(stack: Stack, participants: int) -> bool:
    with open_site(stack) as site:
        site.run("loadstudy", "experiments/examples/ideation/study.yaml")
        site.run("simulate", SLUG, "--participants", ORIGINALS)
        site.run("analyze", SLUG, "--simulated")
        this = sys.executable, "-m", "benchmarks.analysis"
        cost_of(site, *this, "--fill", "--participants", participants)
        cost = cost_of(site, *STUDYPLATFORM, "analyze", SLUG, "--simulated")
        printed = site.run("analyze", SLUG, "--simulated").stdout
    if f"Mixed model: t({participants - 3})" not in printed:
        raise SystemExit(f"Not everyone was analysed:\n{printed}")
    # On the full stack a worker does the work, and its CPU time is not the command's.
    cpu = f" ({cost.cpu_seconds:.1f} s of CPU)" if stack == "embedded" else ""
    print(f"{stack}: {participants} participants in {cost.seconds:.1f} s{cpu}")
    return cost.seconds < TARGET_SECONDS * max(1, participants / TARGET_PARTICIPANTS)


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--participants", type=int, default=TARGET_PARTICIPANTS)
    parser.add_argument("--stack", choices=STACKS)
    parser.add_argument("--fill", action="store_true", help=argparse.SUPPRESS)
    options = parser.parse_args()
    if options.fill:
        import django

        os.environ["DJANGO_SETTINGS_MODULE"] = "studyplatform.settings"
        django.setup()
        fill(options.participants)
        return 0
    stacks = [options.stack] if options.stack else STACKS
    verdicts = [meets_target(stack, options.participants) for stack in stacks]
    verdict = "Met" if all(verdicts) else "Missed"
    print(f"Target: {TARGET_PARTICIPANTS} participants in under {TARGET_SECONDS} s. {verdict}.")
    return 0 if all(verdicts) else 1


if __name__ == "__main__":
    sys.exit(main())

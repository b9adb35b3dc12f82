import asyncio
from argparse import ArgumentParser
from contextlib import nullcontext
from typing import Any

import httpx

from experiments.errors import InputError
from experiments.management import base
from experiments.participation.enrolment import simulation_pass
from experiments.simulation.client import Simulation
from experiments.simulation.effects import read_effect
from experiments.simulation.server import own_server
from experiments.versions import find_study

AT_ONCE = 6


class Command(base.Command):
    help = "Play simulated participants through a study. They never mix with real ones."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("slug", help="a study that has been loaded")
        parser.add_argument("--participants", type=int, required=True, metavar="N")
        parser.add_argument(
            "--effect",
            action="append",
            default=[],
            metavar="FACTOR=LEVEL:RATIO",
            help="make players differ by this ratio in one level; may be repeated",
        )
        parser.add_argument("--url", help="a running server of this site; default: start one")

    def handle(self, *args: Any, **options: Any) -> None:
        slug, count = options["slug"], options["participants"]
        version = find_study(slug).current
        assert version is not None
        if count < 1:
            raise InputError("--participants must be at least 1.")
        effects = [read_effect(text, version.design) for text in options["effect"]]
        server = nullcontext(_reachable(options["url"])) if options["url"] else own_server()
        with self.progress(f"Simulating {count} participants") as progress, server as url:
            simulation = Simulation(url, slug, version.design.seed, simulation_pass(slug), effects)
            asyncio.run(simulation.run(count, AT_ONCE, progress))
        self.stdout.write(
            f"{count} simulated participants finished {slug}. "
            f"See their results with: studyplatform analyze {slug} --simulated"
        )


def _reachable(url: str) -> str:
    url = url.rstrip("/")
    try:
        httpx.get(f"{url}/healthz", trust_env=False, timeout=30).raise_for_status()
    except (httpx.HTTPError, httpx.InvalidURL) as error:
        cause = str(error).partition("\n")[0]
        raise InputError(f"--url: no studyplatform server answers at {url}: {cause}") from None
    return url

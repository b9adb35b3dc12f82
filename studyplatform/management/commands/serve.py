import signal
from argparse import SUPPRESS, ArgumentParser
from typing import Any

from django.conf import settings

from experiments.access.accounts import set_up_path
from experiments.apparatus.registry import OUTSIDE_APPARATUSES
from experiments.children import when_input_ends
from experiments.errors import InputError
from experiments.management import base
from experiments.outside_measures import OUTSIDE_MEASURES
from studyplatform.serving import address, listen, serve


class Command(base.Command):
    help = "Serve participants and researchers. Without REDIS_URL it runs the jobs too."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("--host", default="127.0.0.1", help="default: %(default)s")
        parser.add_argument("--port", type=int, default=8000, help="default: %(default)s")
        parser.add_argument("--workers", type=int, default=1, help="web processes; default: 1")
        parser.add_argument("--until-input-ends", action="store_true", help=SUPPRESS)

    def handle(self, *args: Any, **options: Any) -> None:
        if options["workers"] < 1:
            raise InputError("--workers must be at least 1.")
        listener = listen(options["host"], options["port"])
        if options["host"] not in ("127.0.0.1", "localhost", "::1") and not settings.PUBLIC_URL:
            self.note("Other machines are refused until STUDYPLATFORM_URL names this site.")
        for problem in (*OUTSIDE_APPARATUSES.problems(), *OUTSIDE_MEASURES.problems()):
            self.note(f"Warning: {problem}")
        self.stdout.write(f"Serving at {address(listener)}")
        if not options["until_input_ends"] and (path := set_up_path()):
            # Without a public address, only loopback names are served.
            local = address(listener).replace("0.0.0.0", "127.0.0.1").replace("[::]", "[::1]")
            site = settings.PUBLIC_URL or local
            self.stdout.write(f"There is no account yet. Make the first one at {site}{path}")
        self.stdout.flush()
        if options["until_input_ends"]:
            when_input_ends(lambda: signal.raise_signal(signal.SIGTERM))
        serve(listener, options["workers"])

import os
import secrets
import signal
from argparse import SUPPRESS, ArgumentParser
from io import StringIO
from typing import Any, NamedTuple

from django.conf import settings
from django.contrib.auth.models import User
from django.core.management import CommandError, call_command

from experiments import children
from experiments.bundled import EXAMPLES
from experiments.design.loading import read_design
from experiments.errors import InputError
from experiments.management import base
from experiments.models import Cohort, Participant, Version
from experiments.versions import find_study
from studyplatform.serving import address, listen, serve


class Shown(NamedTuple):
    """`effect` gives its simulated results something to show."""

    file: str
    about: str
    effect: str


SHOWN = (
    Shown("ideation/study.yaml", "Collect ideas in a composition", "space=integrated:1.4"),
    Shown("pointing/study.yaml", "Point in a web page of one's own", "cursor=bubble:0.75"),
    Shown("sorting/within.yaml", "Sort comments on a document map", "display=random:1.3"),
    Shown("strolling/study.yaml", "Browse papers with PivotPaths", "interface=pivot_paths:1.3"),
    Shown("crystal/study.yaml", "Build queries with InfoCrystal", "interface=result_list:1.3"),
    Shown("insights/study.yaml", "Find and review insights in data", "review=full:1.5"),
)
SIMULATED = 12
LOGIN = "demo"
USUAL_PORT = 8000


class Command(base.Command):
    help = "Serve the bundled examples to this machine only, and simulate participants for them."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("--port", type=int, help=f"default: {USUAL_PORT}, or else a free one")
        parser.add_argument("--fill", metavar="URL", help=SUPPRESS)

    def execute(self, *args: Any, **options: Any) -> Any:
        if settings.PUBLIC_URL:
            raise CommandError("The demo is not for a public site. Unset STUDYPLATFORM_URL.")
        return super().execute(*args, **options)

    def handle(self, *args: Any, **options: Any) -> None:
        if options["fill"]:
            self._fill(options["fill"])
            return
        try:
            listener = listen(
                "127.0.0.1", USUAL_PORT if options["port"] is None else options["port"]
            )
        except InputError:
            if options["port"] is not None:
                raise
            listener = listen("127.0.0.1", 0)
        url = address(listener)
        with self.progress(f"Loading {len(SHOWN)} examples") as progress:
            for done, shown in enumerate(SHOWN):
                progress(done, len(SHOWN))
                call_command("loadstudy", EXAMPLES / shown.file, **_quietly())
        empty = any(_lacking(_version(shown)) for shown in SHOWN)
        self.stdout.write(_welcome(url, empty))
        self.stdout.flush()
        if not empty:
            serve(listener)
            return
        with children.start("demo", "--fill", url):
            serve(listener)

    def _fill(self, url: str) -> None:
        """In a child, so that the links work while the results are being made."""
        # Ctrl-C reaches the whole process group; the parent decides when this one ends.
        signal.signal(signal.SIGINT, signal.SIG_IGN)
        children.when_input_ends(lambda: os._exit(0))
        for number, shown in enumerate(SHOWN, 1):
            version = _version(shown)
            slug, finished = version.design.slug, Participant.Status.FINISHED
            # Those of a demo that was stopped would hold their slots, and unbalance the rest.
            version.participants.filter(cohort=Cohort.SIMULATED).exclude(status=finished).delete()
            try:
                if lacking := _lacking(version):
                    asked = {"participants": lacking, "effect": [shown.effect], "url": url}
                    call_command("simulate", slug, **asked, **_quietly())
                call_command("analyze", slug, "--simulated", **_quietly())
            except CommandError as error:
                self.note(f"  {slug} has no simulated results: {error}")
            else:
                self.note(f"  Ready ({number} of {len(SHOWN)}): {shown.about}")


def _quietly() -> dict[str, StringIO]:
    return {"stdout": StringIO(), "stderr": StringIO()}


def _version(shown: Shown) -> Version:
    version = find_study(read_design(EXAMPLES / shown.file).study.slug).current
    assert version is not None
    return version


def _lacking(version: Version) -> int:
    simulated = version.participants.filter(cohort=Cohort.SIMULATED)
    return max(SIMULATED - simulated.filter(status=Participant.Status.FINISHED).count(), 0)


def _welcome(url: str, empty: bool) -> str:
    lines = []
    for shown in SHOWN:
        slug = _version(shown).design.slug
        lines += [
            "",
            shown.about,
            f"  Take part:  {url}/s/{slug}/",
            f"  Results:    {url}/studies/{slug}/results/?cohort=simulated",
        ]
    lines += ["", f"Researcher login, at {url}/ (new at each start)"]
    lines += [f"  Username:   {LOGIN}", f"  Password:   {_new_password()}"]
    lines += ["", f"The data is in {settings.DATA_FOLDER}. Ctrl-C stops the server."]
    lines += ["To begin a study of your own: studyplatform newstudy my-study"]
    if empty:
        lines += ["", "The links work now. Simulated participants are filling in the results:"]
    return "\n".join(lines)


def _new_password() -> str:
    password = secrets.token_urlsafe(12)
    user, _ = User.objects.get_or_create(username=LOGIN, defaults={"is_superuser": True})
    user.set_password(password)
    user.save()
    return password

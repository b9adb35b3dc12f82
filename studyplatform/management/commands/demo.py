import secrets
from argparse import ArgumentParser
from importlib.resources import files
from io import StringIO
from pathlib import Path
from typing import Any

from django.conf import settings
from django.contrib.auth.models import User
from django.core.management import CommandError, call_command

from experiments.design.loading import read_design
from experiments.errors import InputError
from experiments.management import base
from experiments.models import Cohort, Participant
from experiments.versions import find_study
from studyplatform.serving import address, listen, serve

# Each example's file, and an effect so that its results have something to show.
EXAMPLES = {
    "ideation/study.yaml": "space=integrated:1.4",
    "sorting/within.yaml": "display=random:1.3",
    "strolling/study.yaml": "interface=pivot_paths:1.3",
    "crystal/study.yaml": "interface=result_list:1.3",
    "insights/study.yaml": "review=full:1.5",
}
SIMULATED = 12
LOGIN = "demo"
USUAL_PORT = 8000


class Command(base.Command):
    help = "Load the bundled examples, simulate participants, and serve them to this machine only."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("--port", type=int, help=f"default: {USUAL_PORT}, or else a free one")

    def execute(self, *args: Any, **options: Any) -> Any:
        if settings.PUBLIC_URL:
            raise CommandError("The demo is not for a public site. Unset STUDYPLATFORM_URL.")
        return super().execute(*args, **options)

    def handle(self, *args: Any, **options: Any) -> None:
        try:
            listener = listen(
                "127.0.0.1", USUAL_PORT if options["port"] is None else options["port"]
            )
        except InputError:
            if options["port"] is not None:
                raise
            listener = listen("127.0.0.1", 0)
        url, folder = address(listener), Path(str(files("experiments") / "examples"))
        lines = []
        for file, effect in EXAMPLES.items():
            study = read_design(folder / file).study
            self._prepare(folder / file, study.slug, effect)
            lines += [
                "",
                study.title,
                f"  Take part:  {url}/s/{study.slug}/",
                f"  Results:    {url}/studies/{study.slug}/results/?cohort=simulated",
            ]
        lines += ["", "Researcher login (new at each start)"]
        lines += [f"  Username:   {LOGIN}", f"  Password:   {_new_password()}"]
        lines += ["", f"The data is in {settings.DATA_FOLDER}. Ctrl-C stops the server."]
        self.stdout.write("\n".join(lines))
        self.stdout.flush()
        serve(listener)

    def _prepare(self, file: Path, slug: str, effect: str) -> None:
        call_command("loadstudy", file, stdout=StringIO())
        finished = Participant.objects.filter(
            version=find_study(slug).current,
            cohort=Cohort.SIMULATED,
            status=Participant.Status.FINISHED,
        )
        if (missing := SIMULATED - finished.count()) > 0:
            call_command("simulate", slug, participants=missing, effect=[effect], stdout=StringIO())
        call_command("analyze", slug, simulated=True, stdout=StringIO())


def _new_password() -> str:
    password = secrets.token_urlsafe(12)
    user, _ = User.objects.get_or_create(username=LOGIN, defaults={"is_superuser": True})
    user.set_password(password)
    user.save()
    return password

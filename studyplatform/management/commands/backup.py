import signal
import sys
from argparse import ArgumentParser
from pathlib import Path
from typing import Any

from django.conf import settings

from experiments.errors import InputError
from experiments.management import base
from studyplatform.backup.saving import back_up
from studyplatform.backup.summary import summary


class Command(base.Command):
    help = "Write all data, files and logins to one file. A study may be running meanwhile."
    # A database from an earlier release is backed up as it is, before anything migrates it.
    needs_database = False

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("file", type=Path, metavar="FILE", help="such as backup.zip")
        parser.add_argument("--replace", action="store_true", help="replace FILE if it exists")

    def run_from_argv(self, argv: list[str]) -> None:
        # Being told to stop then removes the unfinished file, as Ctrl-C does.
        signal.signal(signal.SIGTERM, lambda *_: sys.exit(143))
        super().run_from_argv(argv)

    def handle(self, *args: Any, **options: Any) -> None:
        path = options["file"]
        try:
            _require_room(path, options["replace"])
            with self.progress("Backing up") as progress:
                manifest = back_up(path, progress)
        except OSError as error:
            raise InputError(f"{path}: no backup was written: {error}") from None
        self.stdout.write(f"Wrote {path}: {summary(manifest)}.")


def _require_room(path: Path, replace: bool) -> None:
    if not path.parent.is_dir():
        raise InputError(f"{path}: there is no folder {path.parent}. Make it first.")
    if path.resolve().is_relative_to(settings.MEDIA_ROOT):
        raise InputError(f"{path} is among the files that are backed up. Choose another folder.")
    if path.exists() and not path.is_file():
        raise InputError(f"{path} is not a file. Name one, such as backup.zip.")
    if path.exists() and path.stat().st_size and not replace:
        raise InputError(f"{path} exists. Choose another name, or add --replace.")

from argparse import ArgumentParser
from pathlib import Path
from typing import Any

from experiments.errors import InputError
from experiments.management import base
from studyplatform.backup.restoring import check, restore
from studyplatform.backup.summary import summary


class Command(base.Command):
    help = (
        "Fill an empty site from a backup, made on either database by this or an earlier release."
    )
    # The tables are built as the backup had them, and migrated afterwards.
    needs_database = False

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("file", type=Path, metavar="FILE", help="written by `backup`")
        parser.add_argument("--check", action="store_true", help="only say whether FILE is intact")

    def handle(self, *args: Any, **options: Any) -> None:
        path = options["file"]
        if options["check"]:
            self.stdout.write(f"{path} is intact: {summary(check(path))}.")
            return
        try:
            with self.progress("Restoring") as progress:
                manifest = restore(path, progress)
        except OSError as error:
            raise InputError(f"{path}: nothing was restored: {error}") from None
        self.stdout.write(f"Restored {summary(manifest)}.")

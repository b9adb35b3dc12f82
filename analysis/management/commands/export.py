import os
from pathlib import Path
from typing import Any

from django.core.management import CommandParser

from analysis.export.folder import staged
from analysis.export.package import write_package
from analysis.export.recruiters import recruiter_key
from analysis.management.base import ResultsCommand, explain_absence
from analysis.report.wording import SIMULATED
from experiments.errors import InputError
from experiments.models import Cohort
from experiments.versions import find_study


class Command(ResultsCommand):
    help = "Bring a study's results up to date and write its tables, codebook, report and scripts."

    def add_arguments(self, parser: CommandParser) -> None:
        super().add_arguments(parser)
        parser.add_argument("folder", metavar="DIR", type=Path, help="made if it is missing")
        parser.add_argument(
            "--tables-only",
            action="store_true",
            help="write only the CSV tables and what describes them, which is quicker",
        )
        parser.add_argument(
            "--recruiter-key",
            metavar="FILE",
            type=Path,
            dest="key",
            help="also write each participant's recruiter id to this new file, outside DIR",
        )

    def handle(
        self, slug: str, folder: Path, cohort: str, tables_only: bool, key: Path | None, **rest: Any
    ) -> None:
        study = find_study(slug)
        if key:
            _check_key_path(key, folder)
        # The bar for writing starts after the one for updating, so the first reading comes first.
        readings = [self.samples(study, cohort)]
        with staged(folder) as stage, self.progress("Writing the export") as progress:
            written = write_package(
                study,
                cohort,
                lambda: readings.pop() if readings else self.samples(study, cohort),
                stage,
                lambda share: progress(round(100 * share), 100),
                tables_only=tables_only,
            )
        if not written.counts["participants.csv"]:
            self.note(f"The tables are empty. {explain_absence(study, cohort)}")
        elif cohort == Cohort.SIMULATED:
            self.stdout.write(SIMULATED)
        self.stdout.write(f"Wrote {folder}:")
        for name, rows in written.counts.items():
            self.stdout.write(f"  {name:<18}{rows:>10,} row{'' if rows == 1 else 's'}")
        for name in written.others:
            self.stdout.write(f"  {name}")
        for note in written.notes:
            self.note(note)
        if key:
            _write_privately(key, recruiter_key(study, cohort))
            self.stdout.write(f"Wrote {key}. It identifies people, so keep it apart from the data.")


def _check_key_path(key: Path, folder: Path) -> None:
    if key.resolve().is_relative_to(folder.resolve()):
        raise InputError(f"{key} would be shared with the export. Name a file outside {folder}.")
    if key.exists():
        raise InputError(f"{key} exists already, so nothing was written. Name a new file.")
    if not key.parent.is_dir():
        raise InputError(f"There is no folder {key.parent} for the recruiter key. Make it first.")


def _write_privately(path: Path, content: bytes) -> None:
    try:
        with os.fdopen(os.open(path, os.O_WRONLY | os.O_CREAT | os.O_EXCL, 0o600), "wb") as file:
            file.write(content)
    except OSError as error:
        raise InputError(f"Cannot write {path}: {error.strerror}. Name another file.") from error

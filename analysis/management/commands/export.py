from pathlib import Path
from typing import Any

from django.core.management import CommandParser

from analysis.export.folder import staged
from analysis.export.package import write_package
from analysis.management.base import ResultsCommand, explain_absence
from analysis.report.wording import SIMULATED
from experiments.errors import InputError
from experiments.models import Cohort, Study
from experiments.versions import find_study

_ATTEMPTS = 3


class Command(ResultsCommand):
    help = "Bring a study's results up to date and write its data as CSV tables."

    def add_arguments(self, parser: CommandParser) -> None:
        super().add_arguments(parser)
        parser.add_argument("folder", metavar="DIR", type=Path, help="made if it is missing")

    def handle(self, slug: str, folder: Path, cohort: str, **options: Any) -> None:
        study = find_study(slug)
        with staged(folder) as stage:
            counts = self._write(study, cohort, stage)
        if not counts["participants.csv"]:
            self.note(f"The tables are empty. {explain_absence(study, cohort)}")
        elif cohort == Cohort.SIMULATED:
            self.stdout.write(SIMULATED)
        self.stdout.write(f"Wrote {folder}:")
        for name, rows in counts.items():
            self.stdout.write(f"  {name:<18}{rows:>10,} row{'' if rows == 1 else 's'}")

    def _write(self, study: Study, cohort: str, stage: Path) -> dict[str, int]:
        for _ in range(_ATTEMPTS):
            samples = self.samples(study, cohort)
            with self.progress("Writing tables") as progress:
                counts = write_package(study, cohort, samples, stage, progress)
            if not any(sample.revised() for sample in samples):
                return counts
            self.note("Late events changed a trial meanwhile, so the tables would disagree.")
        raise InputError("Late events keep arriving, so nothing was written. Try again shortly.")

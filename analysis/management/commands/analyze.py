from pathlib import Path
from typing import Any

from django.core.management import CommandParser

from analysis.management.base import ResultsCommand, explain_absence
from analysis.report.file import study_report, write_report
from analysis.report.text import report
from analysis.sample import Sample
from experiments.errors import InputError
from experiments.versions import find_study


class Command(ResultsCommand):
    help = "Bring a study's results up to date and print them."

    def add_arguments(self, parser: CommandParser) -> None:
        super().add_arguments(parser)
        parser.add_argument(
            "--report",
            type=Path,
            dest="report_path",
            metavar="FILE",
            help="also write the report, as one HTML file for each version",
        )

    def handle(self, slug: str, cohort: str, report_path: Path | None, **options: Any) -> None:
        study = find_study(slug)
        samples = self.samples(study, cohort)
        if report_path:
            if not samples:
                raise InputError(f"There is nothing to report. {explain_absence(study, cohort)}")
            self._write_reports(samples, report_path)
        reports = ["\n".join(report(sample)) for sample in samples]
        self.stdout.write("\n\n\n".join(reports) or explain_absence(study, cohort))

    def _write_reports(self, samples: list[Sample], path: Path) -> None:
        for sample in samples:
            own = path.parent / f"{path.stem}-version-{sample.version.number}{path.suffix}"
            target = own if len(samples) > 1 else path
            with self.progress("Writing the report"):
                write_report(target, study_report(sample))
            self.note(f"Wrote {target}.")

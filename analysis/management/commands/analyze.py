from typing import Any

from analysis.management.base import ResultsCommand, explain_absence
from analysis.report.text import report
from experiments.versions import find_study


class Command(ResultsCommand):
    help = "Bring a study's results up to date and print them."

    def handle(self, slug: str, cohort: str, **options: Any) -> None:
        study = find_study(slug)
        reports = ["\n".join(report(sample)) for sample in self.samples(study, cohort)]
        self.stdout.write("\n\n\n".join(reports) or explain_absence(study, cohort))

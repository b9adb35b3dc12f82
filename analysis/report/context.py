"""What the report's templates need. None of it depends on a request."""

from collections.abc import Collection
from typing import Any

from analysis.findings import TableFindings
from analysis.report import wording
from analysis.report.document import report_of_study, report_of_table
from analysis.report.drawings import sections
from analysis.report.participants import gallery
from analysis.sample import Sample
from experiments.models import Participant


def study_context(sample: Sample, shown: Collection[Participant] | None = None) -> dict[str, Any]:
    """The gallery has the people `shown`, or else everyone."""
    report = report_of_study(sample)
    omissions = wording.omissions(sample.findings) if report.headline else []
    warnings = list(dict.fromkeys(text for version in sample.versions for text in version.warnings))
    people = [person for person in gallery(sample) if shown is None or person.participant in shown]
    return {
        "report": report,
        "sample": sample,
        "simulated": report.simulated,
        "simulated_notice": wording.SIMULATED,
        "omissions": omissions,
        "warnings": warnings,
        "to_check": len(sample.flags) + len(warnings),
        "gallery": people,
        "drawings": sections(sample, people),
    }


def table_context(table: TableFindings) -> dict[str, Any]:
    report = report_of_table(table)
    return {
        "report": report,
        "table": table,
        "simulated": report.simulated,
        "simulated_notice": wording.SIMULATED,
    }

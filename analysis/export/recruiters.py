"""The key from participants to their recruiter ids. No export holds it."""

import io

from analysis.export.csvfiles import Writer
from analysis.export.table import PARTICIPANT, Column
from experiments.models import Study

_COLUMNS = (
    PARTICIPANT,
    Column("recruiter_id", "string", "Their id at the recruiter"),
    Column("status", "string", "As in participants.csv"),
    Column("completion_code", "string", "The code that they are shown at the end"),
)


def recruiter_key(study: Study, cohort: str) -> bytes:
    """CSV, with a row for each person who came with a recruiter id and has not withdrawn."""
    people = study.participants.filter(cohort=cohort).exclude(recruiter_id="").order_by("number")
    text = io.StringIO()
    rows = ((p.label, p.recruiter_id, p.status, p.completion_code) for p in people)
    Writer(text, _COLUMNS).write(rows)
    return text.getvalue().encode()

"""Writing a study's report file in a job. The file is a copy: it can always be made again."""

from datetime import datetime, timedelta

from django.core.files.base import ContentFile
from django.core.files.storage import default_storage
from django.db import transaction
from django.utils import timezone

from analysis.sample import read_sample
from analysis.vanishing import unless_deleted
from experiments.jobs.queue import Progress, enqueue, job
from experiments.models import Participant, Version

KEPT = timedelta(days=1)


def report_path(version: Version, token: str) -> str:
    """Complete only once its job is done."""
    return f"reports/{version.study_id}/{token}.html"


@job
def make_report(progress: Progress, version_id: int, cohort: str, token: str) -> None:
    """Bring one version's results up to date, and store its report."""
    subject = Version.objects.filter(pk=version_id)
    with unless_deleted(subject):
        _write(subject.get(), cohort, token, progress)


def _write(version: Version, cohort: str, token: str, progress: Progress) -> None:
    from analysis.computing import complete
    from analysis.report.file import study_report

    _erase(version.study_id, timezone.now() - KEPT)
    sample = read_sample(version, cohort)
    complete(sample)
    path, html = report_path(version, token), study_report(sample, progress)
    default_storage.delete(path)
    default_storage.save(path, ContentFile(html.encode()))
    # A withdrawal, or the study's deletion, found no file to erase meanwhile.
    included = {person.pk for person in sample.participants if not person.withdrawn}
    remaining = version.participants.exclude(status=Participant.Status.WITHDRAWN)
    if included - set(remaining.values_list("pk", flat=True)):
        default_storage.delete(path)


def follow_withdrawal(participant: Participant, **signal: object) -> None:
    if not participant.previewing:
        _erase_soon(participant.study_id)


def follow_deletion(study_id: int, **signal: object) -> None:
    _erase_soon(study_id)


def _erase_soon(study_id: int) -> None:
    # At once, and by a job in case this process dies or the storage fails.
    enqueue(erase_reports, study_id, timezone.now().isoformat())
    transaction.on_commit(lambda: _erase(study_id), robust=True)


@job
def erase_reports(progress: Progress, study_id: int, before: str) -> None:
    """Erase a study's reports but for those written since, which leave out whoever has gone."""
    _erase(study_id, datetime.fromisoformat(before))


def _erase(study_id: int, before: datetime | None = None) -> None:
    folder = f"reports/{study_id}"
    try:
        _, names = default_storage.listdir(folder)
    except FileNotFoundError:
        return
    for path in (f"{folder}/{name}" for name in names):
        if not before or default_storage.get_modified_time(path) <= before:
            default_storage.delete(path)

"""Asking for exports, and the jobs behind them. The web process imports this."""

from django.db import transaction

from analysis.export import storing
from analysis.export.models import Export
from experiments.jobs.queue import UNFINISHED, Progress, enqueue, job
from experiments.models import Participant, Study


@job
def build_export(progress: Progress, export_id: int) -> None:
    """Bring a study's results up to date, and store its export as a zip."""
    from analysis.export.archive import build

    if export := Export.objects.filter(pk=export_id, file="", discarded=False).first():
        build(export, progress)


@job
def purge_exports(progress: Progress) -> None:
    """Delete the files of exports that were discarded or deleted."""
    storing.purge()


@transaction.atomic
def request_export(study: Study, cohort: str, username: str) -> Export:
    """If one is under way already, that one serves: a double click makes one export."""
    Study.objects.select_for_update(no_key=True).get(pk=study.pk)
    under_way = Export.objects.filter(job__state__in=UNFINISHED, file="", discarded=False)
    if found := under_way.filter(study=study, cohort=cohort).first():
        return found
    export = Export.objects.create(study=study, cohort=cohort, requested_by=username)
    export.job_id = enqueue(build_export, export.pk)
    export.save()
    return export


@transaction.atomic
def delete_export(export: Export) -> None:
    export.delete()
    _purge_soon()


def follow_withdrawal(participant: Participant, **signal: object) -> None:
    """Discard every export that may hold this person, those still being written too."""
    exports = Export.objects.filter(study=participant.study_id, cohort=participant.cohort)
    if exports.filter(discarded=False).update(discarded=True, file=""):
        _purge_soon()


def follow_deletion(**signal: object) -> None:
    _purge_soon()


def _purge_soon() -> None:
    # At once, and by a job in case this process dies or the storage fails.
    enqueue(purge_exports)
    transaction.on_commit(storing.purge, robust=True)

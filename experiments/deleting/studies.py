"""A study's rows, and the files that are its alone."""

import json

from django.db import transaction

from experiments.access import audit
from experiments.access.roles import Caller
from experiments.drafting import shelf
from experiments.errors import InputError
from experiments.jobs.queue import UNFINISHED, Progress, enqueue, job
from experiments.material import discard_soon, material_of
from experiments.models import Cohort, Draft, Errand, Study, Trial, Version
from experiments.participation.refusal import RefusedError
from experiments.participation.slots import lock_study
from experiments.signals import study_deleted


@transaction.atomic
def delete_study(by: Caller, study: Study, confirm: str) -> None:
    """`confirm` must be the study's slug. Only an entry in the site's audit log remains."""
    if confirm.strip() != study.slug:
        raise InputError(f"To delete the study, confirm with its address: {study.slug}")
    # In the order in which the runtime locks, so that no event is stored behind the erasing.
    trials = Trial.objects.filter(participant__in=study.participants.all())
    for rows in (study.participants.all(), trials):
        list(rows.select_for_update().order_by("pk").values_list("pk"))
    study = lock_study(study.pk)
    if study.current_id is not None and study.state != Study.State.CLOSED:
        raise RefusedError("not_closed", f"The study is {study.state}. Close it first.")
    if Errand.objects.filter(draft__study=study, done=False, job__state__in=UNFINISHED).exists():
        raise RefusedError("not_ready", "A job is at work on the draft. Wait for it to end.")

    real = study.participants.filter(cohort=Cohort.REAL).count()
    who = "participant" if real == 1 else "participants"
    audit.record(by, None, "deleted a study", f"{study.slug}, with {real} real {who}")
    for files in Draft.objects.filter(study=study).values_list("files", flat=True):
        enqueue(erase_uploads, json.dumps(list(files.values())))
    errands = Errand.objects.filter(draft__study=study)
    discard_soon(material_of(Version.objects.filter(study=study), errands))
    study_id = study.pk
    Study.objects.filter(pk=study_id).update(current=None)
    study.participants.all().delete()
    Version.objects.filter(study=study).delete()
    study.delete()
    study_deleted.send(Study, study_id=study_id)


@job
def erase_uploads(progress: Progress, stored: str) -> None:
    """Erase the files of a deleted study's draft."""
    shelf.discard(map(shelf.Stored._make, json.loads(stored)))

"""After a withdrawal. The contributions went with their trials; this clears up what named them."""

from django.db import transaction

from experiments.jobs.queue import Progress, enqueue, job
from experiments.models import FrozenPool, Offering, Participant, Snapshot, Trial
from experiments.pools.reading import existing
from experiments.signals import trial_closed


def forget(participant: Participant) -> None:
    """Call it before their trials are erased, while holding those trials' locks.

    The rest is a job's: it locks other people's trials, and two withdrawals that did so at once
    could deadlock.
    """
    if Offering.objects.filter(trial__participant=participant).exists():
        enqueue(prune_snapshots, participant.study_id)


@job
def prune_snapshots(progress: Progress, study_id: int) -> None:
    """Take erased contributions off a study's snapshots, and measure again what drew on them."""
    for pk in FrozenPool.objects.filter(version__study=study_id).values_list("pk", flat=True):
        with transaction.atomic():
            if frozen := FrozenPool.objects.select_for_update().filter(pk=pk).first():
                _prune(frozen)
    drawn = Snapshot.objects.filter(trial__participant__study=study_id)
    trials = list(drawn.values_list("pk", flat=True))
    for done, pk in enumerate(trials):
        progress(done / len(trials))
        with transaction.atomic():
            trial = Trial.objects.select_for_update(no_key=True).filter(pk=pk).first()
            if trial and _prune(trial.snapshot) and trial.closed_at:
                trial.revision += 1
                trial.save()
                trial_closed.send(Trial, trial_id=pk)


def _prune(row: FrozenPool | Snapshot) -> bool:
    kept = [key for (key,) in existing(row.members, "key")]
    if kept == row.members:
        return False
    row.members = kept
    row.save()
    return True

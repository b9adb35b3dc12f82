"""What trials give to later ones. A snapshot lists keys, so erasing a trial empties them all."""

from django.db import models

from experiments.models.participant import Cohort
from experiments.models.study import Version
from experiments.models.trial import Trial


class Offering(models.Model):
    """What a closed trial offers to pools, as of one of its revisions."""

    trial = models.OneToOneField(Trial, models.CASCADE, primary_key=True, related_name="offering")
    revision = models.PositiveIntegerField()
    # The hash of the corpus that it worked on.
    corpus = models.CharField(max_length=64)
    author = models.CharField(max_length=16)

    def __str__(self) -> str:
        return f"offering of trial {self.trial_id}"


class Contribution(models.Model):
    """One piece of a product. It never changes: late events retire it and make another."""

    # Random. A counter could come round again after a restore, and mean another's in a snapshot.
    key = models.CharField(max_length=100, primary_key=True)
    offering = models.ForeignKey(Offering, models.CASCADE, related_name="contributions")
    piece = models.CharField(max_length=80)
    # JSON as text, which keeps its order and its numbers as they are.
    content = models.TextField()
    retired = models.BooleanField(default=False)

    def __str__(self) -> str:
        return self.key


class FrozenPool(models.Model):
    """The snapshot that all of a cohort get. `name` is the hash of what it draws on."""

    version = models.ForeignKey(Version, models.CASCADE, related_name="frozen_pools")
    cohort = models.CharField(max_length=12, choices=Cohort)
    name = models.CharField(max_length=64)
    members = models.JSONField()
    taken_at = models.DateTimeField()

    class Meta:
        constraints = [
            models.UniqueConstraint(
                fields=["version", "cohort", "name"], name="one_freeze_per_pool"
            )
        ]

    def __str__(self) -> str:
        return f"pool {self.name[:12]}"


class Snapshot(models.Model):
    """The keys of the contributions that one trial was given."""

    trial = models.OneToOneField(Trial, models.CASCADE, primary_key=True, related_name="snapshot")
    members = models.JSONField()
    taken_at = models.DateTimeField()

    def __str__(self) -> str:
        return f"snapshot of trial {self.trial_id}"

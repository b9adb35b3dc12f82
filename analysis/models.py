"""Stored results. All of them can be rebuilt from the event log, and are when they are missing."""

from functools import cached_property

from django.db import models

from analysis.findings import Findings
from experiments.models import Cohort, Trial, Version


class Measurement(models.Model):
    """A closed trial's product, and the measures that depend on no other trial."""

    trial = models.OneToOneField(
        Trial, models.CASCADE, primary_key=True, related_name="measurement"
    )
    # The trial's revision when its log was read. A lower one is stale.
    revision = models.PositiveIntegerField()
    # JSON as text: PostgreSQL's jsonb would turn 1.0 into 1, and refuses some strings. It is
    # empty if the product could not be computed, and `flags` then says why.
    product = models.TextField()
    values = models.JSONField()
    flags = models.JSONField()
    hidden_seconds = models.FloatField(null=True)
    offline_seconds = models.FloatField(null=True)

    def __str__(self) -> str:
        return f"measurement of trial {self.trial_id}"


class Analysis(models.Model):
    """The findings of one version and cohort."""

    version = models.ForeignKey(Version, models.CASCADE, related_name="analyses")
    cohort = models.CharField(max_length=12, choices=Cohort)
    # Names the finishers and trial revisions that went in: see `Sample.fingerprint`.
    fingerprint = models.CharField(max_length=64)
    # JSON as text, to keep the order of levels.
    content = models.TextField()
    computed_at = models.DateTimeField()

    class Meta:
        verbose_name_plural = "analyses"
        constraints = [
            models.UniqueConstraint(fields=["version", "cohort"], name="one_analysis_per_cohort")
        ]

    def __str__(self) -> str:
        return f"analysis of {self.version} ({self.cohort})"

    @cached_property
    def findings(self) -> Findings:
        return Findings.model_validate_json(self.content)

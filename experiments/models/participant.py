from django.db import models

from experiments.models.study import Study, Version


class Cohort(models.TextChoices):
    """Cohorts share no slots, statistics or exports."""

    REAL = "real"
    SIMULATED = "simulated"
    # Researchers who look at a draft. They are in no count, result or export.
    PREVIEW = "preview"


ANALYSED = (Cohort.REAL.value, Cohort.SIMULATED.value)
"""The cohorts that have results and exports."""


class Participant(models.Model):
    """One person's way through one version."""

    class Status(models.TextChoices):
        ACTIVE = "active"
        WAITING = "waiting"
        FINISHED = "finished"
        SCREENED_OUT = "screened_out"
        WITHDRAWN = "withdrawn"

    study = models.ForeignKey(Study, models.PROTECT, related_name="participants")
    version = models.ForeignKey(Version, models.PROTECT, related_name="participants")
    cohort = models.CharField(max_length=12, choices=Cohort)
    # Both count from 1: `number` within the study and cohort, `sequence` within the version.
    number = models.PositiveIntegerField()
    sequence = models.PositiveIntegerField()
    holds_slot = models.BooleanField(default=True)

    token = models.CharField(max_length=64, unique=True)
    retry_hash = models.CharField(max_length=64, blank=True)
    recruiter_id = models.CharField(max_length=200, blank=True)
    completion_code = models.CharField(max_length=100)

    status = models.CharField(max_length=12, choices=Status, default=Status.ACTIVE)
    step_index = models.PositiveIntegerField(default=0)
    # A short name for each thing that an analyst should look at, with its reason.
    flags = models.JSONField(default=dict)
    # Why the researcher left them out of the analysis. Empty for everyone else.
    exclusion = models.TextField(blank=True)

    consented_at = models.DateTimeField()
    step_entered_at = models.DateTimeField(null=True)
    # The end of a break, or of the wait for a session.
    opens_at = models.DateTimeField(null=True)
    slot_expires_at = models.DateTimeField(null=True)
    finished_at = models.DateTimeField(null=True)
    excluded_at = models.DateTimeField(null=True)

    class Meta:
        constraints = [
            models.UniqueConstraint(
                fields=["study", "cohort", "number"], name="one_participant_per_number"
            ),
            models.UniqueConstraint(
                fields=["study", "cohort", "recruiter_id"],
                condition=~models.Q(recruiter_id=""),
                name="one_participant_per_recruiter_id",
            ),
            models.UniqueConstraint(
                fields=["study", "cohort", "retry_hash"],
                condition=~models.Q(retry_hash=""),
                name="one_participant_per_retry_key",
            ),
        ]

    def __str__(self) -> str:
        return self.label

    @property
    def simulated(self) -> bool:
        return self.cohort == Cohort.SIMULATED

    @property
    def previewing(self) -> bool:
        return self.cohort == Cohort.PREVIEW

    @property
    def screened_out(self) -> bool:
        return self.status == self.Status.SCREENED_OUT

    @property
    def withdrawn(self) -> bool:
        return self.status == self.Status.WITHDRAWN

    @property
    def label(self) -> str:
        """The name in results and exports. It marks simulated participants wherever they go."""
        mark = "P" if self.cohort == Cohort.REAL else f"{self.cohort}-"
        return f"{mark}{self.number:03}"


UNDER_WAY = (Participant.Status.ACTIVE, Participant.Status.WAITING)
"""The statuses of those who have begun, and can still finish."""

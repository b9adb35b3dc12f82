from django.db import models

from experiments.models.participant import Participant


class Trial(models.Model):
    """One participant's go at one task in one condition.

    Times named `t`, and those in `phases`, are milliseconds since `started_at`.
    """

    participant = models.ForeignKey(Participant, models.CASCADE, related_name="trials")
    step = models.CharField(max_length=200)
    task = models.CharField(max_length=64)
    apparatus = models.CharField(max_length=64)
    practice = models.BooleanField()
    # From 1, among this participant's trials of this task.
    position = models.PositiveIntegerField()
    # The level of each factor that the task varies, and of each between factor.
    levels = models.JSONField()

    started_at = models.DateTimeField(null=True)
    # [{"name", "ends"}], in order. The last one ends at the deadline. A phase that a researcher
    # lengthened also has "extra".
    phases = models.JSONField(default=list)
    deadline = models.DateTimeField(null=True)
    # The number of the newest stream: only its events are folded.
    stream = models.PositiveIntegerField(default=0)

    closed_at = models.DateTimeField(null=True)
    finish_t = models.FloatField(null=True)
    timed_out = models.BooleanField(default=False)
    # A short name for each thing that an analyst should look at, with its reason.
    flags = models.JSONField(default=dict)
    # Rises when the trial closes and when late events count, so results can tell they are stale.
    revision = models.PositiveIntegerField(default=0)

    class Meta:
        constraints = [
            models.UniqueConstraint(fields=["participant", "step"], name="one_trial_per_step")
        ]
        indexes = [
            models.Index(
                fields=["deadline"], condition=models.Q(closed_at=None), name="open_deadlines"
            )
        ]

    def __str__(self) -> str:
        return f"trial {self.pk}"

    @property
    def seconds(self) -> float | None:
        return None if self.finish_t is None else self.finish_t / 1000

    @property
    def extra_seconds(self) -> float:
        return float(sum(phase.get("extra", 0) for phase in self.phases)) / 1000

    @property
    def phase_seconds(self) -> dict[str, float]:
        """How long each phase of a closed trial ran, less any extra time that it was given."""
        lengths, start = {}, 0.0
        for phase in self.phases:
            end = min(phase["ends"], self.finish_t or 0.0)
            lengths[phase["name"]] = max(end - start - phase.get("extra", 0), 0) / 1000
            start = end
        return lengths

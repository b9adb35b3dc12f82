from django.db import models

from experiments.models.trial import Trial


class Stream(models.Model):
    """One page load of a trial. `seq` is its last committed event."""

    trial = models.ForeignKey(Trial, models.CASCADE, related_name="streams", db_index=False)
    number = models.PositiveIntegerField()
    seq = models.PositiveIntegerField(default=0)
    # A key that the page chose, so that its `open` is safe to repeat.
    page = models.CharField(max_length=64, blank=True)
    opened_at = models.DateTimeField()

    class Meta:
        constraints = [
            models.UniqueConstraint(fields=["trial", "number"], name="one_stream_per_number")
        ]

    def __str__(self) -> str:
        return f"stream {self.number} of trial {self.trial_id}"


class Event(models.Model):
    """One line of the log. `data` and `patch` are JSON as text, keys in the browser's order."""

    pk = models.CompositePrimaryKey("trial_id", "stream", "seq")
    # The writer holds the trial's lock, and a check of each row is a third of PostgreSQL's work.
    trial = models.ForeignKey(
        Trial, models.CASCADE, related_name="events", db_index=False, db_constraint=False
    )
    stream = models.PositiveIntegerField()
    seq = models.PositiveIntegerField()
    t = models.FloatField()
    type = models.CharField(max_length=100)
    data = models.TextField()
    # Empty where the event changes no state.
    patch = models.TextField(blank=True)
    # False for what a replaced tab sent, and for what came too late to count.
    folded = models.BooleanField()
    # True where a NUL, a lone surrogate or a non-finite number had to be replaced.
    altered = models.BooleanField()
    received_at = models.DateTimeField()

    def __str__(self) -> str:
        return f"{self.type} at {self.t}"

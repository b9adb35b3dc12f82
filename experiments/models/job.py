from django.db import models

LONGEST_KEY = 300


class Job(models.Model):
    """Work for a Celery task. The row is the record; a broker's message is only a hint."""

    class State(models.TextChoices):
        QUEUED = "queued"
        RUNNING = "running"
        DONE = "done"
        FAILED = "failed"

    task = models.CharField(max_length=100)
    args = models.JSONField()
    # The task and its arguments. Asking twice for work that has not begun makes one job.
    key = models.CharField(max_length=LONGEST_KEY)
    state = models.CharField(max_length=10, choices=State, default=State.QUEUED)
    attempts = models.PositiveIntegerField(default=0)
    progress = models.FloatField(default=0)
    error = models.TextField(blank=True)
    worker = models.CharField(max_length=300, blank=True)

    created_at = models.DateTimeField(auto_now_add=True)
    run_after = models.DateTimeField()
    # When the sweep takes a queued job's message, or a running job's worker, for lost.
    stale_at = models.DateTimeField()
    finished_at = models.DateTimeField(null=True)

    class Meta:
        constraints = [
            models.UniqueConstraint(
                fields=["key"], condition=models.Q(state="queued"), name="one_queued_job_per_key"
            )
        ]
        indexes = [models.Index(fields=["state", "stale_at"]), models.Index(fields=["key"])]

    def __str__(self) -> str:
        return self.key

    @property
    def cause(self) -> str:
        """The last line of what it last failed with."""
        return self.error.strip().rpartition("\n")[2]

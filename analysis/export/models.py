from django.db import models

from experiments.models import Cohort, Job, Study


class Export(models.Model):
    """An export that was asked for on the page. `file` is set only once all of it is stored."""

    study = models.ForeignKey(Study, models.CASCADE, related_name="exports")
    cohort = models.CharField(max_length=12, choices=Cohort)
    requested_by = models.CharField(max_length=150)
    requested_at = models.DateTimeField(auto_now_add=True)
    # The sweep deletes jobs some days after they are done.
    job = models.ForeignKey(Job, models.SET_NULL, null=True, related_name="+")

    # The zip's name in the default storage.
    file = models.CharField(max_length=300, blank=True)
    size = models.PositiveBigIntegerField(default=0)
    participants = models.PositiveIntegerField(default=0)
    # Set when a participant withdraws. The row stays, so that the page can say where the file went.
    discarded = models.BooleanField(default=False)

    def __str__(self) -> str:
        return f"export {self.pk}"

    @property
    def name(self) -> str:
        """Of the zip, and of the folder in it."""
        simulated = "-simulated" if self.cohort == Cohort.SIMULATED else ""
        return f"{self.study.slug}{simulated}-{self.requested_at:%Y%m%d-%H%M%S}"

    @property
    def state(self) -> str:
        """discarded, ready, missing (from the storage), failed, running or queued."""
        if self.discarded:
            return "discarded"
        if self.file:
            return "ready"
        if self.job is None or self.job.state == Job.State.DONE:
            return "missing"
        return self.job.state

    @property
    def error(self) -> str:
        """The last line of what its job last failed with."""
        return self.job.cause if self.job else ""

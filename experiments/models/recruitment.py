from django.db import models

from experiments.models.participant import Participant
from experiments.models.study import Study


class Recruitment(models.Model):
    """How people may come to a study. It is no part of a version: it changes, and holds secrets."""

    study = models.OneToOneField(Study, models.CASCADE, primary_key=True)
    open_link = models.BooleanField(default=True)
    # In the links for Prolific and SONA, which it lets in while the open link is off.
    entry_key = models.CharField(max_length=32)
    lab_code = models.CharField(max_length=8, blank=True)
    # SONA's server-side completion URL without its query, and two values from that query.
    sona_address = models.CharField(max_length=500, blank=True)
    sona_experiment = models.CharField(max_length=20, blank=True)
    sona_token = models.CharField(max_length=100, blank=True)

    class Meta:
        constraints = [
            models.UniqueConstraint(
                fields=["lab_code"], condition=~models.Q(lab_code=""), name="one_study_per_lab_code"
            )
        ]

    def __str__(self) -> str:
        return f"recruitment for study {self.pk}"


class PersonalLink(models.Model):
    """A link that enrols one person, under a `recruiter_id` that nobody else could guess."""

    study = models.ForeignKey(Study, models.CASCADE, related_name="personal_links")
    key = models.CharField(max_length=32, unique=True)
    recruiter_id = models.CharField(max_length=32)
    name = models.CharField(max_length=200, blank=True)
    participant = models.OneToOneField(Participant, models.CASCADE, null=True, related_name="link")

    def __str__(self) -> str:
        return self.recruiter_id


class Channel(models.TextChoices):
    OPEN = "open", "Open link"
    PERSONAL = "personal", "Personal link"
    LAB = "lab", "Lab code"
    PROLIFIC = "prolific", "Prolific"
    SONA = "sona", "SONA"


class Recruit(models.Model):
    """How a participant came, and what they got. One who took the open link may have no row."""

    class Credit(models.TextChoices):
        PENDING = "pending"
        GRANTED = "granted"
        FAILED = "failed"

    participant = models.OneToOneField(Participant, models.CASCADE, primary_key=True)
    channel = models.CharField(max_length=10, choices=Channel, default=Channel.OPEN)
    # Prolific's SESSION_ID.
    submission = models.CharField(max_length=64, blank=True)
    paid_at = models.DateTimeField(null=True)

    credit = models.CharField(max_length=10, choices=Credit, blank=True)
    credit_error = models.CharField(max_length=300, blank=True)
    credit_failures = models.PositiveIntegerField(default=0)
    # Rises with each job that is asked for. Only the newest job acts.
    credit_ticket = models.PositiveIntegerField(default=0)

    def __str__(self) -> str:
        return f"recruit {self.pk}"
